package analysis

import (
	"context"
	"errors"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/view"
	"github.com/srgm/srgm/host/internal/stats/decision"
)

// release is one source, read once, and what it must meet.
type release struct {
	*run
	// whole is the history of all its rows.
	whole input.Member
	parts []part
	// names are those of the criteria, in the order in which they are shown.
	names []string
}

var errNothingToJudge = config.Errorf("criteria",
	"there is nothing to judge; `srgm init FILE` writes criteria to start from, or give a limit such as --max-open 0")

// Check judges the criteria, the gates and the targets on the request's one source.
func (e *Engine) Check(ctx context.Context, request Request) (checked *result.Checked, err error) {
	request.Stage = Analyze
	err = e.do(ctx, request, func(c *call) error {
		if err := c.checkRequest(); err != nil {
			return err
		}
		if !criterion.AnyHolds(c.Config) {
			return errNothingToJudge
		}
		modelsStarted := c.startModels()
		r, err := c.readRelease()
		modelsStarted()
		if err != nil {
			return err
		}
		checked, err = r.check()
		return err
	})
	return checked, err
}

func (c *call) readRelease() (*release, error) {
	if c.Config.Input.Start == logbook.EachGroup {
		return nil, config.Errorf("input.start", "--start each compares groups, but the criteria of a release share one clock; use `srgm analyze`")
	}
	listed := criterion.Listed(c.Config)
	request := c.readRequest()
	request.Titles = true
	request.AllowsUnknownValues = true
	for _, each := range listed {
		filters, err := logbook.ParseFilters(each.Where)
		if err != nil {
			return nil, each.Fault(err)
		}
		for _, f := range filters {
			request.Fields = append(request.Fields, f.Column)
		}
	}
	members, whole, err := c.readOne(request)
	if err != nil {
		return nil, err
	}
	r := &release{run: &run{call: c}, whole: whole}
	if err := r.divide(listed, members); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.parts, func(p part) bool { return !p.criteria[0].OnCalendar }) {
		r.whole = whole.OnCalendar()
	}
	return r, nil
}

// readOne returns the groups of the request's one source, and the history of all of them.
func (c *call) readOne(request input.Request) (groups []input.Member, whole input.Member, err error) {
	if groups, err = c.read(c.Sources[0], request); err != nil {
		return nil, whole, err
	}
	for _, m := range groups {
		if m.Err != nil {
			return nil, whole, &sourceError{c.dataOf(m).Name(), m.Err}
		}
		if m.Sheet != groups[0].Sheet {
			return nil, whole, config.Errorf("input.sheet",
				"%s has a history in each of the sheets %q and %q; name the release's with --sheet", m.Source, groups[0].Sheet, m.Sheet)
		}
	}
	whole = groups[0]
	if whole.Group != "" {
		whole = whole.With(whole.Release)
	}
	if whole.Err != nil {
		return nil, whole, &sourceError{whole.Source, whole.Err}
	}
	return groups, whole, nil
}

func (r *release) check() (*result.Checked, error) {
	if err := r.findCandidates(); err != nil {
		return nil, err
	}
	since, err := r.since()
	if err != nil {
		return nil, err
	}
	times := slices.Concat([]float64{now}, since, r.weeks())
	judged, err := r.judgeAt(times)
	if err != nil {
		return nil, err
	}
	today := judged[now]
	checked := &result.Checked{
		Schema:   result.Schema,
		Srgm:     Version,
		Name:     r.Config.Release.Name,
		AsOf:     r.whole.Clock.Word(r.whole.End),
		Data:     r.dataOf(r.whole),
		Decision: today.Decision,
		Criteria: today.Verdicts,
		Lost:     today.lost(),
		Plugins:  r.plugins(),
		Config:   r.Config,
		Method:   r.chosenMethod(),
	}
	checked.Data.Warnings = today.warnings(checked.Data.Warnings)
	r.addEvidence(checked.Criteria, today)
	for _, then := range since {
		checked.Changes = r.changes(then, judged[then], today)
		addPrevious(checked.Criteria, judged[then])
	}
	if r.Output.Report {
		checked.Weeks = r.trail(judged)
	}
	checked.Decision.Sources = r.Origins
	checked.Decision.Cautions = decision.CheckCautions(checked)
	checked = view.WordedCheck(checked)
	checked.Data = r.respellData(checked.Data)
	checked.Decision.Warnings = r.respelled(checked.Decision.Warnings)
	return checked, nil
}

// findCandidates does without the models where only counts and trends are judged. Those
// then have no date.
func (r *release) findCandidates() error {
	found, err := r.newRun([]input.Member{r.whole}, Row)
	if err == nil {
		r.run = found
		return nil
	}
	needsForecast := slices.ContainsFunc(r.parts, func(p part) bool {
		return slices.ContainsFunc(p.criteria, func(c criterion.Criterion) bool { return c.Metric.Needs.IsForecast() })
	})
	if needsForecast || !errors.Is(err, candidate.ErrNoPlugins) {
		return err
	}
	r.note("there is no date, because of this: " + err.Error())
	return nil
}
