package analysis

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/read/tracker"
)

// readAll returns the histories in the request's sources.
func (c *call) readAll() (members []input.Member, err error) {
	if err := c.checkRequest(); err != nil {
		return nil, err
	}
	for _, source := range c.Sources {
		own, err := c.read(source, c.readRequest())
		if err != nil {
			return nil, err
		}
		members = append(members, own...)
	}
	if c.MostHistories > 0 && len(members) > c.MostHistories {
		return nil, fmt.Errorf("that makes %d histories, and up to %d can be shown here; use the command line for more", len(members), c.MostHistories)
	}
	return members, nil
}

// withoutLogs lets go of the tables, which take far more memory than their histories.
func withoutLogs(members []input.Member) []input.Member {
	for i := range members {
		members[i].Log = logbook.Log{}
		members[i].Release = logbook.Log{}
	}
	return members
}

func (c *call) readRequest() input.Request {
	return input.Request{
		Options:             c.Config.Input,
		Now:                 c.Now(),
		AllowsUnknownValues: slices.Contains(c.Config.Accept, string(config.UnknownValue)),
	}
}

// read fails only if a download does. A file that cannot be read is a member with an error.
func (c *call) read(source Source, request input.Request) ([]input.Member, error) {
	switch {
	case source.Content != nil:
		return input.Read(source.Name, source.Content, request), nil
	case source.tracker() == "":
		return input.ReadFile(source.Name, request), nil
	}
	export, err := tracker.Fetch(c.ctx, source.Name, tracker.Settings{
		URL:      c.trackerURL,
		JQL:      request.JQL,
		Fields:   slices.Concat(request.Where, request.Columns, request.Fields, []string{request.By}),
		Now:      c.Now,
		Progress: func(status string) { c.status(source.Name + ": " + status) },
	})
	if err != nil {
		return nil, cmp.Or(c.ctx.Err(), fmt.Errorf("%s: %w", source.Name, err))
	}
	if c.Downloaded != nil {
		if err := c.Downloaded(export); err != nil {
			return nil, err
		}
	}
	return input.Read(source.Name, bytes.NewReader(export), request), nil
}

// tracker returns the kind of tracker that the source is, or "".
func (s Source) tracker() string {
	if s.Content != nil {
		return ""
	}
	return tracker.Kind(s.Name)
}

// checkRequest refuses before anything is read or downloaded.
func (c *call) checkRequest() error {
	if err := cmp.Or(c.Config.Check(), input.Check(c.Config.Input)); err != nil {
		return err
	}
	var kinds []string
	for _, source := range c.Sources {
		if err := tracker.PastedAddress(source.Name); err != nil && source.Content == nil {
			return err
		}
		if kind := source.tracker(); kind != "" && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	if len(kinds) > 1 && c.trackerURL != "" {
		return config.Errorf("", "--tracker-url is one address, and cannot have the tokens of several trackers; save each with `srgm data --save`")
	}
	if c.Config.Input.JQL != "" && !slices.Contains(kinds, "jira") {
		c.note("--jql has no effect: it chooses what is fetched from Jira")
	}
	return nil
}
