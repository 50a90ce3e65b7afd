package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/report"
)

// job is a command that takes files through the stages of an analysis.
type job struct {
	stage   analysis.Stage
	report  string
	save    string
	explain bool
	// These are for `srgm fit`.
	holdout, plot string
	fitted        bool
}

func (j *job) run(s *session, names []string) error {
	request, err := j.request(s, withWildcards(names))
	if err != nil {
		return err
	}
	j.noteUnheeded(s)
	if j.stage == analysis.Analyze && len(s.config.Criteria) > 0 {
		s.remark("the config's criteria are not judged here; they are for `srgm check`")
	}
	if len(names) == 0 {
		if err := checkPlanning(s); err != nil {
			return err
		}
	}
	p := newPrinter(s, j)
	var t tally
	var results []*result.Result
	err = s.engine.Run(s.ctx, request, func(o analysis.Outcome) error {
		t.add(o, j.stage)
		if j.report != "" {
			results = append(results, o.Result)
		}
		if j.plot != "" && o.Err == nil {
			if err := j.writePlot(s, o); err != nil {
				return err
			}
		}
		return p.print(o)
	})
	if err == nil {
		err = p.finish()
	}
	if err == nil && j.report != "" && t.read > 0 {
		err = j.writeReport(s, results)
	}
	if err != nil {
		return err
	}
	return t.status(s, j.stage)
}

// checkPlanning keeps a demonstration test whose file is forgotten from passing.
func checkPlanning(s *session) error {
	if flags := s.config.Given(config.InputFlags); len(flags) > 0 {
		return fmt.Errorf("--%s is about a file, and none is given; name the file of failures, which may be empty but for its headings", flags[0])
	}
	if s.config.Input.End != "" {
		s.remark("no file is given, so these are only plans, and no test has been judged")
	}
	return nil
}

// tally counts the results of a run, for its exit status.
type tally struct{ read, refused, lackedModel, answered, failedGate int }

func (t *tally) add(o analysis.Outcome, stage analysis.Stage) {
	r := o.Result
	if refusal, ok := errors.AsType[*analysis.Error](o.Err); ok && refusal.LacksModels {
		t.lackedModel++
		return
	}
	if r.Error != "" {
		t.refused++
		return
	}
	t.read++
	isAnswered := slices.ContainsFunc(r.Fits, func(f result.Fit) bool { return f.Usable() })
	if stage == analysis.Analyze {
		isAnswered = !slices.Contains(r.Decision.HeldBy, result.HasForecast)
	}
	if isAnswered {
		t.answered++
	}
	if r.Decision != nil && r.Decision.Fails {
		t.failedGate++
	}
}

func (t *tally) status(s *session, stage analysis.Stage) error {
	switch {
	case t.refused > 0:
		return exitBadInput
	case t.lackedModel > 0:
		return exitNoResult
	case stage >= analysis.Fit && t.answered == 0:
		s.note("srgm: no model gave a result")
		return exitNoResult
	case t.failedGate > 0:
		return exitCheckFailed
	}
	return nil
}

// checkReportPath refuses before the work is done, and never overwrites data.
func (j *job) checkReportPath(inputs []string) error {
	if j.report == "" {
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(j.report)); extension != ".html" && extension != ".htm" {
		return fmt.Errorf("--report %s must name an .html file", j.report)
	}
	if info, err := os.Stat(filepath.Dir(j.report)); err != nil || !info.IsDir() {
		return fmt.Errorf("--report %s: there is no directory %s", j.report, filepath.Dir(j.report))
	}
	target, err := os.Stat(j.report)
	for _, path := range inputs {
		if source, _ := os.Stat(path); err == nil && source != nil && os.SameFile(source, target) {
			return fmt.Errorf("--report %s would overwrite the data", j.report)
		}
	}
	return nil
}

func (j *job) writeReport(s *session, results []*result.Result) error {
	page, err := report.Page(results, &s.config.Config)
	if err != nil {
		return err
	}
	return s.write(j.report, page)
}

// write saves a file, and says so.
func (s *session) write(path string, content []byte) error {
	err := replaceFile(path, content)
	if err == nil {
		s.note("wrote " + path)
	}
	return err
}

// replaceFile leaves either the old content or the new, never a part.
func replaceFile(path string, content []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".srgm-")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(file.Name()) }() // gone already, if all went well
	_, err = file.Write(content)
	if err := errors.Join(err, file.Chmod(0o644), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
