package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/tracker"
)

// read returns the histories in some files and trackers.
func (j *job) read(s *session, names []string) (members []input.Member, err error) {
	if err := j.checkSources(s, names); err != nil {
		return nil, err
	}
	for _, name := range names {
		own, err := j.readOne(s, name)
		if err != nil {
			return nil, err
		}
		members = append(members, own...)
	}
	return members, nil
}

// readOrRefuse makes a failed download a member that could not be read.
func (j *job) readOrRefuse(s *session, name string) []input.Member {
	members, err := j.readOne(s, name)
	if err != nil {
		return []input.Member{{Source: name, Err: err}}
	}
	return members
}

func (j *job) readOne(s *session, name string) ([]input.Member, error) {
	options := s.config.Input
	if tracker.Kind(name) == "" {
		return input.ReadFile(name, s.stdin, options), nil
	}
	export, err := tracker.Fetch(s.ctx, name, tracker.Settings{
		URL: s.config.TrackerURL, JQL: options.JQL, Fields: slices.Concat(options.Where, options.Columns, []string{options.By}),
		Progress: func(status string) { s.bar.say(name + ": " + status) },
	})
	s.bar.clear()
	if s.ctx.Err() != nil {
		return nil, s.ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if j.save != "" {
		if err := replaceFile(j.save, export); err != nil {
			return nil, err
		}
		s.note("wrote " + j.save)
	}
	return input.Read(name, bytes.NewReader(export), options), nil
}

// checkSources refuses before anything is downloaded.
func (j *job) checkSources(s *session, names []string) error {
	var kinds []string
	for _, name := range names {
		if err := tracker.PastedAddress(name); err != nil {
			return err
		}
		if kind := tracker.Kind(name); kind != "" && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	switch {
	case len(kinds) > 1 && s.config.TrackerURL != "":
		return errors.New("--tracker-url is one address, and cannot have the tokens of several trackers; save each with `srgm data --save`")
	case j.save != "" && (len(names) > 1 || len(kinds) == 0):
		return errors.New("--save keeps the download from one tracker; for a file, use --format csv")
	case len(kinds) == 0 && s.flags.Changed("tracker-url"):
		s.note("note: --tracker-url has no effect: only files are read")
	}
	if s.config.Input.JQL != "" && !slices.Contains(kinds, "jira") {
		s.note("note: --jql has no effect: it chooses what is fetched from Jira")
	}
	if old, err := os.ReadFile(j.save); err == nil && len(old) > 0 && !gjson.GetBytes(old, "0.observed_until").Exists() {
		return fmt.Errorf("--save would overwrite %s, which is no earlier download", j.save)
	}
	return nil
}
