package cli

import (
	"errors"
	"strings"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/view"
)

// printer writes a job's results as they come, or gathers them for a summary.
type printer struct {
	*session
	*job
	// histories counts those of the run, and read keeps them for `srgm data`.
	histories int
	read      []output.Named
	csv       *output.CSV
	summary   []*result.Result
	printed   int
	told      map[string]bool
}

func newPrinter(s *session, j *job) *printer {
	return &printer{session: s, job: j, csv: output.NewCSV(s.stdout), told: map[string]bool{}}
}

func (s *session) isForPeople() bool {
	return s.config.Format == "text" || s.config.Format == "markdown"
}

func (p *printer) print(o analysis.Outcome) error {
	r := o.Result
	p.histories = o.Histories
	if p.stage == analysis.Data && o.Err == nil {
		read := output.Named{Name: r.Data.Name(), History: o.Read.History}
		if o.Read.Calendar == nil { // closings are on the calendar, and use has no place for them
			read.Backlog = o.Read.Backlog
		}
		p.read = append(p.read, read)
	}
	p.bar.clear()
	p.tell(r)
	several := p.histories > 1
	switch {
	case r.Error != "" && !several:
		return nil
	case p.config.Format == "json":
		return output.JSON(p.stdout, r)
	case p.config.Format == "csv":
		return p.csv.Write(p.records(r)...)
	case several && !p.explain && (p.stage == analysis.Analyze || p.stage == analysis.Data):
		p.summary = append(p.summary, forSummary(r))
		return nil
	case r.Error != "":
		return nil
	case p.isPlain(r):
		return p.showPlain(r)
	}
	p.printed++
	if p.printed > 1 {
		if _, err := p.stdout.Write([]byte("\n")); err != nil {
			return err
		}
	}
	return p.show(p.page(r))
}

// forSummary keeps only the little of a result that a summary shows.
func forSummary(r *result.Result) *result.Result {
	brief := *r
	brief.Backtest, brief.Fits = nil, nil
	if r.Curves != nil {
		brief.Curves = &result.Curves{Periods: r.Curves.Periods}
	}
	for _, f := range r.Fits {
		if f.Status == result.Failed {
			brief.Fits = append(brief.Fits, f)
		}
	}
	return &brief
}

func (p *printer) once(text string) {
	if !p.told[text] {
		p.told[text] = true
		p.note(text)
	}
}

// tellReading gives the notes on how a file was read and, if asked, the doubts about it.
func (p *printer) tellReading(d result.Data, source string, doubts bool) {
	for _, note := range d.Notes {
		p.once("note: " + source + note)
	}
	if doubts {
		for _, doubt := range d.Objections() {
			p.once("warning: " + source + doubt)
		}
	}
}

// tell puts on standard error what the chosen format has no place for.
func (p *printer) tell(r *result.Result) {
	name := r.Data.Name()
	if r.Error != "" {
		p.noteLines("srgm: " + plain.Line(name) + ": " + r.Error)
	} else if p.config.Format == "csv" && p.histories == 1 {
		p.once(view.Reading(r.Data))
	}
	source, member := "", ""
	if p.histories > 1 {
		source, member = r.Data.Source+": ", name+": "
	}
	p.tellReading(r.Data, source, r.Decision == nil)
	if p.isForPeople() {
		return
	}
	warnings := view.Losses(r)
	if r.Decision != nil {
		warnings = r.Decision.Warnings
	}
	for _, warning := range warnings {
		p.once("warning: " + member + warning)
	}
	for _, failure := range view.Failures(r) {
		p.once("warning: " + failure)
	}
	if r.Decision != nil && len(r.Decision.Sources) > 0 && p.config.Format == "csv" {
		p.once("note: with settings from " + strings.Join(r.Decision.Sources, ", "))
	}
	if r.Decision == nil || !r.Decision.Fails {
		return
	}
	if r.Gate == nil {
		p.once("srgm: " + name + ": " + r.Decision.Summary)
		return
	}
	for _, c := range r.Gate.Checks {
		if !c.Passed {
			p.once("srgm: " + name + ": gate " + c.Name + " failed: " + c.Reason)
		}
	}
}

func (p *printer) records(r *result.Result) []output.Record {
	switch p.stage {
	case analysis.Fit:
		if p.fitted {
			return output.FittedRecords(r)
		}
		return output.FitRecords(r)
	case analysis.Backtest:
		return output.BacktestRecords(r)
	case analysis.Demonstrate:
		return output.DemonstrationRecords(r)
	case analysis.Analyze:
		return output.AnalysisRecords(r)
	default:
		return nil // finish writes the histories themselves
	}
}

func (p *printer) page(r *result.Result) []view.Section {
	reading := view.Section{Lines: []string{view.Reading(r.Data)}}
	if p.config.Format == "markdown" { // it is read away from the terminal
		for _, note := range r.Data.Notes {
			reading.Notes = append(reading.Notes, "Note: "+note+".")
		}
	}
	if p.histories == 0 {
		return view.Demonstration(r)
	}
	page := []view.Section{reading}
	switch p.stage {
	case analysis.Fit:
		if p.config.Format == config.LaTeX {
			return append(page, view.FitsForPrint(r, p.explain)...)
		}
		return append(page, view.Fits(r, p.explain)...)
	case analysis.Backtest:
		return append(page, view.Backtest(r)...)
	case analysis.Demonstrate:
		return append(page, view.Demonstration(r)...)
	case analysis.Analyze:
		return append(page, view.Analysis(r, p.explain)...)
	default:
		page[0].Lines = append(page[0].Lines, r.Data.Account...)
		return page
	}
}

func (p *printer) finish() error {
	p.bar.clear()
	if len(p.summary) > 0 {
		return p.show(view.Summary(p.summary))
	}
	if p.stage != analysis.Data || p.config.Format != "csv" {
		return nil
	}
	histories := p.read
	for _, m := range histories {
		if m.Backlog != nil && p.config.Input.Start != "" && m.Backlog.OpenAt(0) > 0 {
			p.once("warning: the bugs from before --start are not written, so this file will show too few open bugs")
		}
		if m.Kind != histories[0].Kind {
			return errors.New("histories of different kinds cannot share one CSV; choose one file, or one --sheet")
		}
	}
	if len(histories) == 0 {
		return nil
	}
	return output.Histories(p.stdout, "history", histories)
}

// show writes a page in the chosen format for people.
func (s *session) show(page []view.Section) error {
	s.bar.clear()
	switch s.config.Format {
	case "markdown":
		return output.Markdown(s.stdout, page)
	case config.LaTeX:
		return output.LaTeX(s.stdout, page)
	}
	return output.Text(s.stdout, page)
}

// list writes items as JSON, or else their page; CSV has the page's first table.
func list[T any](s *session, items []T, page []view.Section) error {
	switch s.config.Format {
	case "json":
		return output.JSON(s.stdout, items...)
	case "csv":
		if len(page[0].Tables) == 0 {
			return nil
		}
		return output.NewCSV(s.stdout).Write(output.TableRecords(page[0].Tables[0])...)
	}
	return s.show(page)
}
