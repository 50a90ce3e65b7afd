package view

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/result"
)

func TestDateTicksFallOnWholePeriods(t *testing.T) {
	random, d := rand.New(rand.NewPCG(1, 2)), result.Data{Origin: "2021-03-17T00:00:00Z"}
	for range 500 {
		from := 1000 * random.Float64()
		span := 8 + 20000*random.Float64()*random.Float64()*random.Float64()
		ticks := dateTicks(d, from, from+span)
		if len(ticks) < 1 || len(ticks) > mostTicks {
			t.Fatalf("%d ticks over %g days", len(ticks), span)
		}
		for _, tick := range ticks {
			at := d.Clock().Origin.Add(time.Duration(tick.X*24) * time.Hour)
			if whole := span <= 98 && at.Weekday() == time.Monday || at.Day() == 1 && (span <= 1274 || at.Month() == time.January); !whole || at.Hour() != 0 {
				t.Fatalf("a tick on %v over %g days", at, span)
			}
		}
	}
}

func TestOnlyAPartOfAPeriodIsScaled(t *testing.T) {
	heights, scaled := perPeriod(result.Periods{Length: 30, Edges: []float64{0, 31, 59, 74}, Counts: []int{4, 5, 3}})
	if !slices.Equal(heights, []float64{4, 5, 6}) || !scaled {
		t.Errorf("got %v", heights)
	}
}

func TestTheRiskiestComeFirst(t *testing.T) {
	history := func(name string, expected float64, trend result.Direction, passed bool) *result.Result {
		return &result.Result{Data: result.Data{Source: name}, Forecast: &result.Forecast{Expected: expected}, Release: &result.Release{},
			Trend: &result.Trend{Verdict: trend}, Decision: &result.Decision{Outcome: map[bool]result.Outcome{true: result.Ready, false: result.NotReady}[passed]}}
	}
	order := ""
	for _, r := range ByRisk([]*result.Result{
		history("e", 2, result.Growth, true), history("d", 9, result.Growth, true), history("c", 1, result.Decay, true),
		history("a", 0.5, result.Growth, false), {Data: result.Data{Source: "b"}, Error: "unreadable", Decision: &result.Decision{Outcome: result.Undecided}},
	}) {
		order += r.Data.Source
	}
	if order != "abcde" {
		t.Errorf("got %s", order)
	}
}
