package trend

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
)

func TestLaplaceMatchesKnownValues(t *testing.T) {
	historytest.Near(t, "crow", *test(historytest.Crow(t)).Laplace, -4.55636, 2e-6)
	timed := history.History{Kind: history.Times, Times: []float64{1, 2, 6}, End: 10}
	historytest.Near(t, "ended at a time", *test(timed).Laplace, (3-5)/(10/math.Sqrt(36)), 1e-12)
	// Kanoun and Laprie's form for k equal intervals: (Σ(i − 1)nᵢ − (k − 1)N/2)/√((k² − 1)N/12).
	equal := history.History{Kind: history.Counts, Times: []float64{2, 4, 6}, Counts: []int{7, 4, 1}, End: 6}
	historytest.Near(t, "equal intervals", *test(equal).Laplace, (6-12)/math.Sqrt(8), 1e-12)
}

func TestLaplaceIsStandardOnUnequalIntervals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	h := history.History{Kind: history.Counts, Times: []float64{1, 2, 12, 13, 20}, Counts: make([]int, 5), End: 20}
	values := make([]float64, 5000)
	for i := range values {
		for j, length := range h.Gaps() {
			h.Counts[j] = int(distuv.Poisson{Lambda: 3 * length, Src: rng}.Rand())
		}
		values[i] = *test(h).Laplace
	}
	if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean) > 0.05 || math.Abs(sd-1) > 0.04 {
		t.Errorf("mean %.3f and deviation %.3f, want 0 and 1", mean, sd)
	}
}

func TestTooLittleDataGivesNoStatistic(t *testing.T) {
	for _, h := range []history.History{
		{Kind: history.Times, End: 5},
		{Kind: history.Times, Times: []float64{5}, End: 5},
		{Kind: history.Counts, Times: []float64{5}, Counts: []int{9}, End: 5},
	} {
		if got := test(h); got.Laplace != nil || got.Verdict != result.Stable {
			t.Errorf("%+v: got %+v", h, got)
		}
	}
}

func TestALateRiseIsSeen(t *testing.T) {
	h := history.History{Kind: history.Counts, Times: []float64{1, 2, 3, 4, 5, 6, 7, 8}, Counts: []int{90, 50, 20, 8, 2, 3, 10, 20}, End: 8}
	if got := test(h); got.Verdict != result.Growth || !got.Worsening() || got.Improving() {
		t.Errorf("got %+v, want growth overall and decay of late", got)
	}
}

func TestBurstsAreNoTrendButGrowthIs(t *testing.T) {
	const samples = 400
	rng := rand.New(rand.NewPCG(2, 2))
	var naive, alarms, found float64
	for seed := range uint64(samples) {
		counts := make([]int, 100)
		for i := range counts {
			counts[i] = int(distuv.Poisson{Lambda: distuv.Gamma{Alpha: 0.7, Beta: 0.1, Src: rng}.Rand(), Src: rng}.Rand())
		}
		bursty := test(historytest.Counts(counts...))
		if math.Abs(*bursty.Laplace) > result.CriticalLaplace {
			naive++
		}
		if bursty.Verdict != result.Stable || bursty.RecentVerdict != result.Stable {
			alarms++
		}
		if test(historytest.Decaying(seed, 100, 0.002, 1000)).Verdict == result.Growth {
			found++
		}
	}
	if naive < 0.4*samples || alarms > 0.08*samples || found < 0.9*samples {
		t.Errorf("of %d: Laplace alone finds %g trends in bursts, the verdict %g; growth is found in %g", samples, naive, alarms, found)
	}
}

func TestTheVerdictAgreesWithTheRateNow(t *testing.T) {
	h := historytest.Decaying(1, 300, 0.003, 1000)
	average := float64(h.Failures()) / h.End
	if below, above := laplaceTests(h, average/2), laplaceTests(h, 2*average); !below.Improving() || !above.Worsening() {
		t.Errorf("with a low rate now: %+v; with a high one: %+v", below.RecentVerdict, above.RecentVerdict)
	}
}

func TestAFleetThatShrinksShowsNoGrowth(t *testing.T) {
	alarms := 0
	for seed := range uint64(200) {
		var systems []history.System
		for k := range uint64(20) {
			own := historytest.Steady(20*seed+k, 0.1*float64(1+k%3), 10*float64(k+1))
			systems = append(systems, history.System{End: own.End, Times: own.Times})
		}
		if fleet(history.NewFleet(systems, calendar.Clock{})).Verdict != result.Stable {
			alarms++
		}
	}
	crow := historytest.Crow(t)
	historytest.Near(t, "a fleet of one", *fleet(history.NewFleet([]history.System{{End: crow.End, Times: crow.Times}}, crow.Clock)).Laplace, -4.55636, 2e-6)
	if alarms > 16 {
		t.Errorf("%d of 200 fleets have a trend", alarms)
	}
}

func test(h history.History) *result.Trend { return Test(h, drift.Fit(h)) }

func fleet(h history.History) *result.Trend { return Fleet(h, test(history.Lately(h))) }
