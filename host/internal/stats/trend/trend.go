// Package trend tests whether failures are coming more slowly, with no model.
package trend

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
)

const mostPoints = 200

// The second half is held to a stricter level, so that both tests together raise
// few more false alarms than the first.
const wholeLevel, recentLevel = 0.05, 0.01

// Test applies the Laplace test, allowing for bursts, to the history and to its
// second half. The verdicts are made to agree with the rate now, and with a relapse.
func Test(h history.History, rate *drift.Posterior) *result.Trend {
	t := laplaceTests(h, rate.Rate(h.End).Quantile(0.5))
	t.Relapse = relapse(h)
	if t.Relapse != nil {
		t.RecentVerdict = result.Decay
	}
	return t
}

func laplaceTests(h history.History, rateNow float64) *result.Trend {
	whole, recent := judge(h, 0), judge(h, h.End/2)
	t := &result.Trend{
		Laplace: result.Finite(whole.laplace), PValue: result.Finite(whole.p), Dispersion: whole.dispersion, Verdict: whole.verdict(wholeLevel),
		RecentLaplace: result.Finite(recent.laplace), RecentVerdict: recent.verdict(recentLevel),
	}
	if recent.belied(t.RecentVerdict, rateNow) {
		t.RecentVerdict = result.Stable
	}
	// A rate that fell and is now above its average has turned, and the other way round.
	if whole.belied(t.Verdict, rateNow) {
		t.RecentVerdict = map[result.Direction]result.Direction{result.Growth: result.Decay, result.Decay: result.Growth}[t.Verdict]
	}
	return t
}

// AddCurves adds the statistic and the mean time between failures as they stood at
// each time.
func AddCurves(t *result.Trend, h history.History) {
	var s sums
	stride := 1 + len(h.Times)/mostPoints
	for i, time := range h.Times {
		s.add(h, i, 0)
		if (len(h.Times)-1-i)%stride == 0 {
			t.RunningLaplace.Add(time, s.laplace(h, time))
			t.RunningMean.Add(time, time/s.failures)
		}
	}
	if len(h.Times) > 0 && h.End > h.Times[len(h.Times)-1] {
		t.RunningLaplace.Add(h.End, s.laplace(h, h.End))
		t.RunningMean.Add(h.End, h.End/s.failures)
	}
}

// finding is the test of a stretch of the history. Its statistic and p-value are
// NaN if there is too little in it.
type finding struct{ laplace, p, dispersion, rate float64 }

func (f finding) verdict(level float64) result.Direction {
	switch {
	case !(f.p < level):
		return result.Stable
	case f.laplace < 0:
		return result.Growth
	}
	return result.Decay
}

func (f finding) belied(v result.Direction, rateNow float64) bool {
	return v == result.Growth && rateNow > f.rate || v == result.Decay && rateNow < f.rate
}

// judge tests what followed start. For counts, start moves back to the edge of its
// interval. As in Lewis and Robinson's test, the statistic is divided by the
// scatter that the data show, where that is more than a Poisson process has.
func judge(h history.History, start float64) finding {
	var before history.History
	if start > 0 {
		before = history.Until(h, start)
	}
	var s sums
	for i := len(before.Times); i < len(h.Times); i++ {
		s.add(h, i, before.End)
	}
	f := finding{laplace: s.laplace(h, h.End-before.End), p: math.NaN(), rate: s.failures / (h.End - before.End)}
	var freedom float64
	if f.dispersion, freedom = dispersion(h, before); !math.IsNaN(f.laplace) {
		f.p = 2 * distuv.StudentsT{Sigma: math.Sqrt(f.dispersion), Nu: freedom}.CDF(-math.Abs(f.laplace))
	}
	return f
}

// dispersion compares each of about 40 bins with the mean of its neighbours, which
// a smooth trend does not disturb. Bins of whole weeks, where there is room, keep
// weekends from passing for bursts, and a burst from passing for several.
func dispersion(h, before history.History) (ratio, freedom float64) {
	const bins, priorFreedom = 40, 15
	width := (h.End - before.End) / bins
	if h.Clock.Dated() && width > 2 {
		width = 7 * math.Ceil(width/7)
	}
	var rates, widths []float64
	for edge, earlier := before.End+width, before; earlier.End < h.End*(1-1e-9); edge += width {
		if later := history.Until(h, history.Edge(h, min(edge, h.End))); later.End > earlier.End {
			widths = append(widths, later.End-earlier.End)
			rates, earlier = append(rates, float64(history.Between(h, earlier, later))/(later.End-earlier.End)), later
		}
	}
	scatter, poisson := 0.0, 0.0
	for i := 1; i+1 < len(rates); i++ {
		bend, weight := rates[i-1]-2*rates[i]+rates[i+1], math.Pow(min(widths[i-1], widths[i], widths[i+1]), 2)
		scatter += weight * bend * bend
		poisson += weight * (rates[i-1]/widths[i-1] + 4*rates[i]/widths[i] + rates[i+1]/widths[i+1])
	}
	if ratio = 1; scatter > poisson {
		ratio = scatter / poisson
	}
	// Neighbouring bends overlap, so each is worth half a degree of freedom.
	return ratio, priorFreedom + float64(len(rates))/2
}

// sums are the running totals of the statistic, in units of the history's length.
type sums struct {
	failures  float64
	positions float64 // the failures' times, or their intervals' midpoints
	last      float64
	intervals int
	cubes     float64 // the intervals' lengths, cubed
}

func (s *sums) add(h history.History, i int, start float64) {
	t := (h.Times[i] - start) / h.End
	if h.Kind == history.Counts {
		k, length := float64(h.Counts[i]), t-s.last
		s.failures, s.positions = s.failures+k, s.positions+k*(t-length/2)
		s.intervals, s.cubes = s.intervals+1, s.cubes+length*length*length
	} else {
		s.failures, s.positions = s.failures+1, s.positions+t
	}
	s.last = t
}

// laplace standardises the mean position of the failures in (0, end]. Under a
// constant rate a position is uniform, with variance end²/12; taking midpoints
// for positions removes the variance within each interval, whatever its length.
func (s *sums) laplace(h history.History, end float64) float64 {
	end /= h.End
	n, positions := s.failures, s.positions
	if h.Kind != history.Counts && n > 0 && s.last >= end*(1-1e-12) {
		n, positions = n-1, positions-s.last // the failure that ended the test is no sample
	}
	if n < 1 || s.intervals == 1 {
		return math.NaN()
	}
	variance := (end*end - s.cubes/end) / 12
	return (positions/n - end/2) / math.Sqrt(variance/n)
}
