package poisson

import (
	"context"
	"math"
	"slices"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// leastSquares fits the family by minimising Σ (m(t) − y)² over the running totals y.
// Their errors are neither independent nor alike, so the fit has no likelihood and no
// confidence bounds.
func (family Family) leastSquares(ctx context.Context, h sdk.History) (*sdk.Fit, error) {
	const surveyed, mostExact = 300, 10_000
	p, err := newProblem(family, h)
	if err != nil {
		return nil, err
	}
	all := runningTotals(h)
	exact := squares{problem: p, totals: pooled(all, mostExact)}
	survey := squares{problem: p, totals: pooled(all, surveyed)}
	region := survey.search(ctx)
	if len(region.Peaks) > 0 && len(survey.totals) < len(exact.totals) {
		best := places(region.Peaks[:min(len(region.Peaks), 8)])
		region = likelihood.Region{Surface: exact.surface(ctx)}
		region.Peaks = region.Search(best, 2)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(region.Peaks) == 0:
		return nil, ErrNeverRises
	case !p.rough() && region.CutOff(region.Peaks[0].At):
		return nil, sdk.Unsuited("the failures are bunched so tightly that the sum of squares has no minimum")
	}
	f, err := p.settle(region, func(theta likelihood.Point) Estimate {
		e, _ := exact.closest(theta)
		return e
	})
	if err != nil {
		return nil, err
	}
	fit := f.estimates()
	fit.Notes = []string{"fitted by least squares, so it has no AIC and no confidence bounds"}
	return fit, nil
}

// total is the number of failures up to a scaled time. Its weight is the number of
// observations that it stands for.
type total struct{ time, failures, weight float64 }

// runningTotals returns the total at each failure or end of an interval, and at the
// end of any failure-free time.
func runningTotals(h sdk.History) []total {
	totals := make([]total, 0, len(h.Times)+1)
	failures := 0.0
	for i, t := range h.Times {
		if h.Kind == sdk.Counts {
			failures += float64(h.Counts[i])
		} else {
			failures++
		}
		totals = append(totals, total{time: t / h.End, failures: failures, weight: 1})
	}
	if h.Times[len(h.Times)-1] < h.End {
		totals = append(totals, total{time: 1, failures: failures, weight: 1})
	}
	return totals
}

// pooled replaces runs of neighbours by their means, to leave about so many totals.
// A run is short in time as well as in number, so that a curve is nearly straight over it.
func pooled(totals []total, wanted int) []total {
	if len(totals) <= wanted {
		return totals
	}
	longest, widest := float64(len(totals)/wanted+1), 2/float64(wanted)
	var means []total
	for len(totals) > 0 {
		var sum total
		for first := totals[0].time; len(totals) > 0 && sum.weight < longest; totals = totals[1:] {
			if totals[0].time > first+widest {
				break
			}
			sum = total{sum.time + totals[0].time, sum.failures + totals[0].failures, sum.weight + 1}
		}
		means = append(means, total{sum.time / sum.weight, sum.failures / sum.weight, sum.weight})
	}
	return means
}

// squares is a family facing running totals.
type squares struct {
	*problem
	totals []total
}

func (s squares) search(ctx context.Context) likelihood.Region {
	surface := s.surface(ctx)
	if s.rough() {
		return s.searchAll(surface, s.Stations)
	}
	// A family's starts were chosen for its likelihood, so more are climbed from here.
	const climbs = 8
	starts := slices.Concat(s.Starts, spread(s.Axes))
	return likelihood.Region{Surface: surface, Peaks: surface.Search(starts, climbs)}
}

// spread returns a grid over the part of a box that lies near the origin.
func spread(axes []likelihood.Axis) []likelihood.Point {
	const reach, steps = 4, 5
	values := make([][]float64, len(axes))
	for i, a := range axes {
		low, high := max(a.Low, -reach), min(a.High, reach)
		for step := range steps {
			values[i] = append(values[i], low+(high-low)*(float64(step)+0.5)/steps)
		}
	}
	return likelihood.Grid(values...)
}

// surface is highest where the sum of squares is least. It has the form of a normal
// log-likelihood, which is the scale for which the search's tolerances are made.
func (s squares) surface(ctx context.Context) likelihood.Surface {
	const observations = 50
	perfect := 1e-14 * s.failures * s.failures // keeps an exact fit finite
	return likelihood.Surface{Axes: s.Axes, Rough: s.rough(), Log: func(theta likelihood.Point) float64 {
		if ctx.Err() != nil {
			return math.NaN()
		}
		_, sum := s.closest(theta)
		return -observations / 2 * math.Log(sum+perfect)
	}}
}

// closest returns the curve of a given shape at its best height, and its sum of squares.
func (s squares) closest(theta likelihood.Point) (Estimate, float64) {
	e := Estimate{Frame: s.frame, Theta: theta, Curve: s.Curve(theta, s.frame), Clock: s.Clock}
	if !s.Absolute {
		e.LogHeight = -e.logFailures(0, 1) // so that no square overflows
	}
	curve := make([]float64, len(s.totals))
	var products, own float64
	for i, y := range s.totals {
		curve[i] = e.Failures(0, y.time)
		products += y.weight * curve[i] * y.failures
		own += y.weight * curve[i] * curve[i]
	}
	height := 1.0
	if !s.Absolute {
		height = products / own
		e.LogHeight += numeric.Log(height)
	}
	sum := 0.0
	for i, y := range s.totals {
		residual := height*curve[i] - y.failures
		sum += y.weight * residual * residual
	}
	return e, sum
}
