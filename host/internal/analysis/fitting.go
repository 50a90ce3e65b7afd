package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/goodness"
)

// mostJudged is the longest history at whose every entry the curves are asked for.
const mostJudged = 100_000

// fitting is the subject of `srgm fit`: it holds each model's curve against the data.
type fitting struct {
	*task
	noBacktest
	// all is the history with what is held out. The task's own is without that.
	all history.History
	// drawn are the times at which the curves are plotted.
	drawn []float64
}

func newFitting(t *task) (*fitting, error) {
	f := &fitting{task: t, all: t.History}
	if t.Holdout != "" {
		if err := f.holdOut(); err != nil {
			return nil, fmt.Errorf("--holdout: %w", err)
		}
	}
	if t.Output.Plot {
		f.drawn = floats.Span(make([]float64, 400), f.all.End/1e6, f.all.End)
	}
	return f, nil
}

func (f *fitting) holdOut() error {
	if !f.hasCurve() {
		return fmt.Errorf("it needs the history of one system, with at most %d entries", mostJudged)
	}
	span, err := readHoldout(f.Holdout, f.all)
	if err != nil {
		return err
	}
	kept := history.Until(f.all, history.Edge(f.all, f.all.End-span))
	switch {
	case span >= f.all.End || kept.Failures() == 0:
		return fmt.Errorf("%s leaves no failure to fit; hold out less", f.Holdout)
	case len(kept.Times) == len(f.all.Times):
		return fmt.Errorf("%s holds out none of the data; hold out more", f.Holdout)
	}
	for i, effort := range f.all.Covariates {
		kept.Covariates[i].Planned = effort.Values[len(kept.Times):]
	}
	f.History = kept
	f.result.Holdout = &result.Holdout{Until: kept.End, Failures: f.all.Failures() - kept.Failures()}
	f.spans, err = f.readSpans(kept, f.all.End-kept.End)
	return err
}

func readHoldout(text string, h history.History) (float64, error) {
	number, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	if !isShare {
		return criterion.ReadSpan(text, h)
	}
	percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(percent > 0 && percent < 100) {
		return 0, errors.New("a share must lie between 0% and 100%, as 20% does")
	}
	return percent / 100 * h.End, nil
}

func (f *fitting) hasCurve() bool {
	return f.all.Kind != history.Fleet && len(f.all.Times) <= mostJudged
}

func (f *fitting) prepare(q *model.Question) {
	if f.hasCurve() {
		q.At = slices.Compact(slices.Sorted(slices.Values(slices.Concat(f.all.Times, f.drawn))))
	}
}

func (f *fitting) conclude() {
	r := f.result
	if !f.hasCurve() || len(f.Times) == 0 {
		if len(f.all.Times) > mostJudged {
			r.Data.Notes = append(r.Data.Notes, fmt.Sprintf("curves are not judged or drawn on more than %d entries; --bin makes fewer", mostJudged))
		}
		return
	}
	totals := history.Cumulative(f.all)
	if f.Output.Fitted || f.Output.Plot {
		r.Observed = result.Points{X: f.all.Times, Y: totals}
	}
	for i, job := range f.whole {
		a := job.Forecast()
		if a == nil || !a.Mean.Known() {
			continue
		}
		fitted := valuesAt(a.Mean, f.all.Times)
		fit := &r.Fits[i]
		fit.Criteria = goodness.Of(totals, fitted, len(f.Times), a.FreeParams)
		fit.Curve = result.Points{X: f.drawn, Y: valuesAt(a.Mean, f.drawn)}
		if f.Output.Fitted {
			fit.Fitted = fitted
		}
	}
}

func valuesAt(curve model.Curve, times []float64) (values []float64) {
	for _, t := range times {
		values = append(values, curve.At(t))
	}
	return values
}
