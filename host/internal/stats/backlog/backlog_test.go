package backlog

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
)

// Six bugs are few enough to work out by hand.
func TestTheWorkedExample(t *testing.T) {
	open := math.Inf(1)
	var bugs []history.Bug
	for _, days := range [][2]float64{{1, 1}, {1, 5}, {2, open}, {4, open}, {6, 8}, {9, open}} {
		bugs = append(bugs, history.Bug{Created: days[0], Closed: days[1]})
	}
	a := learnAges(bugs, 10)
	o := Outlook{byAge: a.pile(7, Arrivals{3, 5})}
	got := slices.Concat(a.hazards[:5], []float64{a.closingShare(7), a.stayingShare(7), o.AtMost(0), o.AtMost(3), o.Quantile(0.05), o.Quantile(0.5), o.Quantile(0.95)})
	for i, want := range []float64{0.1922, 0.1155, 0.0707, 0.0310, 0.0163, 0.2549, 0.6094, 0.0195, 0.4003, 1, 4, 7} {
		if math.Abs(got[i]-want) > 5e-5 {
			t.Errorf("figure %d is %g, want %g", i, got[i], want)
		}
	}
}

func TestAWidePileEqualsSimulation(t *testing.T) {
	const draws, now = 40_000, 5000
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(a Arrivals) float64 {
		return distuv.Poisson{Lambda: distuv.Gamma{Alpha: a.Size, Beta: a.Size / a.Mean, Src: rng}.Rand(), Src: rng}.Rand()
	}
	coming, closing := Arrivals{30_000, 6}, Arrivals{26_000, 9}
	p := newPile(now, negativeBinomial(coming), negativeBinomial(closing))
	for _, k := range []int{0, 9000, 30_000} {
		share := 0.0
		for range draws {
			if now+draw(coming)-draw(closing) <= float64(k) {
				share += 1.0 / draws
			}
		}
		historytest.Near(t, "the chance", p.atMost(k), share, 0.03)
	}
}

// team finds bugs at a steady rate and closes the oldest at another, from a day on.
func team(seed uint64, finding, closing, from, end float64) (history.History, *history.Backlog) {
	found, b := historytest.Steady(seed, finding, end), &history.Backlog{}
	found.Clock.Unit = "days"
	free := from
	for _, created := range found.Times {
		free = max(free, created) + 1/closing
		b.Bugs = append(b.Bugs, history.Bug{Created: created, Closed: free})
	}
	return found, b.Until(end)
}

func answer(found history.History, b *history.Backlog, horizon float64, target int) *result.Open {
	rate := drift.Fit(found)
	arrivals := func(ahead float64) Arrivals { return arrivalsOf(rate, ahead) }
	f := &result.Forecast{Horizon: horizon, Level: 0.9, Expected: 30, Lower: 20, Upper: 44}
	return Fit(found, b).Answer(Question{Target: &target}, f, arrivals)
}

func TestABurnDownIsForecastByPace(t *testing.T) {
	for seed := range uint64(4) {
		found, b := team(seed, 2, 5, 200, 270)
		o := answer(found, b, 14, 100)
		if truth := float64(o.Now) - 3*14; *o.PaceWeight < 0.5 || truth < *o.Lower || truth > *o.Upper || *o.Expected >= float64(o.Now) {
			t.Errorf("seed %d: from %d, %g (%g to %g) with a weight of %g", seed, o.Now, *o.Expected, *o.Lower, *o.Upper, *o.PaceWeight)
		}
		historytest.Near(t, "the pace needed", o.Target.Needed.Value, float64(o.Now-100+30)/2, 1e-12)
		historytest.Near(t, "the pace of late", *o.Target.Recent, 35, 0.01)
		other := answer(found, b, 45.5, 100)
		if !slices.Equal(o.Target.Milestones, other.Target.Milestones) || !slices.Contains(other.Target.Chance.X, 45.5) {
			t.Errorf("seed %d: the milestones are %v, and for another horizon %v", seed, o.Target.Milestones, other.Target.Milestones)
		}
	}
}

func BenchmarkAHundredThousandBugs(b *testing.B) {
	found, backlog := team(1, 100, 80, 0, 1000)
	for b.Loop() {
		answer(found, backlog, 200, 10)
	}
}
