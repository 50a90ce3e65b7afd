package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/srgm/srgm/examples"
	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/read/tracker"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/suggest"
)

// request returns what the engine is to do with some files and trackers.
func (j *job) request(s *session, names []string) (analysis.Request, error) {
	request := analysis.Request{
		Stage:    j.stage,
		Config:   &s.config.Config,
		Output:   analysis.Output{Format: s.config.Format, Report: j.report != "", Explain: j.explain, Plot: j.plot != "", Fitted: j.fitted},
		Holdout:  j.holdout,
		Origins:  s.config.Origins(),
		Note:     s.remark,
		Status:   s.bar.say,
		Progress: s.bar.set,
	}
	for _, name := range names {
		source, err := s.source(name)
		if err != nil {
			return request, err
		}
		request.Sources = append(request.Sources, source)
	}
	if j.save != "" {
		request.Downloaded = func(export []byte) error { return s.write(j.save, export) }
	}
	if s.flags.Changed("tracker-url") && !slices.ContainsFunc(names, isTracker) {
		s.remark("--tracker-url has no effect: only files are read")
	}
	return request, cmp.Or(j.checkReportPath(names), j.checkSavePath(names), j.checkFitOutputs(s.config.Format))
}

// source knows standard input, and the examples that srgm holds.
func (s *session) source(name string) (analysis.Source, error) {
	if name == "-" {
		return analysis.Source{Name: result.Piped, Content: s.stdin}, nil
	}
	example, isExample := strings.CutPrefix(name, "example:")
	if _, err := os.Lstat(name); !isExample || err == nil {
		return analysis.Source{Name: name}, nil
	}
	content, err := examples.Files.ReadFile(example)
	if err != nil {
		all, _ := fs.Glob(examples.Files, "*") // the pattern is sound
		return analysis.Source{}, fmt.Errorf("there is no example %q; %s", example, suggest.Hint(example, all))
	}
	return analysis.Source{Name: name, Content: bytes.NewReader(content)}, nil
}

func isTracker(name string) bool { return tracker.Kind(name) != "" }

// checkSavePath refuses before anything is downloaded.
func (j *job) checkSavePath(names []string) error {
	if j.save == "" {
		return nil
	}
	if len(names) > 1 || !isTracker(names[0]) {
		return cmp.Or(tracker.PastedAddress(names[0]), errors.New("--save keeps the download from one tracker; for a file, use --format csv"))
	}
	if old, err := os.ReadFile(j.save); err == nil && len(old) > 0 && !gjson.GetBytes(old, "0.observed_until").Exists() {
		return fmt.Errorf("--save would overwrite %s, which is no earlier download", j.save)
	}
	return nil
}
