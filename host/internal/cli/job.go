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
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/report"
)

// job is a command that takes files through the stages of an analysis.
type job struct {
	stage   analysis.Stage
	report  string
	save    string
	explain bool
}

func (j *job) run(s *session, paths []string) error {
	paths = withWildcards(paths)
	if err := j.checkReportPath(paths); err != nil {
		return err
	}
	j.noteUnheeded(s)
	if len(paths) == 0 {
		return j.plan(s)
	}
	models := func() resolved { return resolved{} }
	if j.stage >= analysis.Fit {
		models = s.resolveMeanwhile()
	}
	members, err := j.read(s, paths)
	found := models()
	if err != nil {
		return err
	}
	p := newPrinter(s, j, members)
	output := analysis.Output{Format: s.config.Format, Report: j.report != "", Explain: j.explain}
	run := analysis.Run{Stage: j.stage, Config: &s.config.Config, Detail: output.Detail(len(members)), Progress: s.bar.set}
	if j.stage >= analysis.Fit && slices.ContainsFunc(members, func(m input.Member) bool { return m.Err == nil }) {
		if run.Candidates, err = s.announce(found); err != nil {
			return err
		}
	}
	for _, note := range run.Unheeded(members) {
		s.note("note: " + note)
	}
	var o outcome
	var results []*result.Result
	err = run.Each(s.ctx, members, func(r *result.Result) error {
		o.add(r, j.stage)
		if j.report != "" {
			results = append(results, r)
		}
		return p.print(r)
	})
	if err == nil {
		err = p.finish()
	}
	if err == nil && j.report != "" && o.read > 0 {
		err = j.writeReport(s, results)
	}
	if err != nil {
		return err
	}
	return o.status(s, j.stage)
}

// plan is a demonstration test with no data.
func (j *job) plan(s *session) error {
	if flags := s.config.Given(config.InputFlags); len(flags) > 0 {
		return fmt.Errorf("--%s is about a file, and none is given; name the file of failures, which may be empty but for its headings", flags[0])
	}
	if s.config.Input.End != "" {
		s.note("note: no file is given, so these are only plans, and no test has been judged")
	}
	r, err := analysis.Plans(&s.config.Config)
	if err == nil {
		err = newPrinter(s, j, nil).print(r)
	}
	if err == nil && j.report != "" {
		err = j.writeReport(s, []*result.Result{r})
	}
	return err
}

// outcome tallies the results of a run, for its exit status.
type outcome struct{ read, refused, answered, failedGate int }

func (o *outcome) add(r *result.Result, stage analysis.Stage) {
	if r.Error != "" {
		o.refused++
		return
	}
	o.read++
	if r.Forecast != nil || stage != analysis.Analyze && slices.ContainsFunc(r.Fits, func(f result.Fit) bool { return f.Usable() }) {
		o.answered++
	}
	if r.Decision != nil && r.Decision.Fails {
		o.failedGate++
	}
}

func (o *outcome) status(s *session, stage analysis.Stage) error {
	switch {
	case o.refused > 0:
		return exitBadInput
	case stage >= analysis.Fit && o.answered == 0:
		s.note("srgm: no model gave a result")
		return exitNoResult
	case o.failedGate > 0:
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
	return j.saveReport(s, page)
}

func (j *job) saveReport(s *session, page []byte) error {
	err := replaceFile(j.report, page)
	if err == nil {
		s.note("wrote " + j.report)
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
