package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
)

// These tests hold the rules by which "ready" has to be earned.

// fading expects the recent rate to halve in each tenth of the history.
var fading = curve(func(h history.History, t float64) float64 {
	decay := 10 * math.Ln2 / h.End
	return -history.RecentRate(h) / decay * math.Exp(-decay*(t-h.End))
})

// terse answers only the required question.
func (s stub) terse() stub {
	return func(h history.History, q model.Question) *model.Answer {
		a := s(h, q)
		a.Ahead = model.Curve{}
		return a
	}
}

// silent gives no answer where a test holds.
func (s stub) silent(where func(history.History, model.Question) bool) stub {
	return func(h history.History, q model.Question) *model.Answer {
		if where(h, q) {
			return &model.Answer{Status: result.Failed}
		}
		return s(h, q)
	}
}

func TestWhatIsAskedDoesNotChangeWhatIsKnown(t *testing.T) {
	overflows := average(0.6).silent(func(_ history.History, q model.Question) bool { return q.Horizon > 700 })
	models := []stub{recent, average(1), average(0), fading, fading.terse(), overflows}
	for seed := range uint64(6) {
		h := historytest.Decaying(seed, 40+60*float64(seed), 0.001*float64(1+seed), 1000)
		for _, method := range []*Method{usual(), selecting("backtest")} {
			want := method.run(h, 200, Questions{TargetIntensity: 0.02}, models...)
			for horizon, q := range map[float64]Questions{1: {}, 37: {Curves: true}, 900: {Mission: 3, Next: 4}} {
				q.TargetIntensity = 0.02
				got := method.run(h, horizon, q, models...)
				if diff := cmp.Diff(want.weights, got.weights) + cmp.Diff(want.Release.Intensity, got.Release.Intensity) + cmp.Diff(want.Release.Target, got.Release.Target); diff != "" {
					t.Errorf("seed %d, a horizon of %g:\n%s", seed, horizon, diff)
				}
			}
			if diff := cmp.Diff(want.Release.Intensity, method.run(h, 200, Questions{}, models...).Release.Intensity); diff != "" {
				t.Errorf("seed %d, with no target:\n%s", seed, diff)
			}
		}
	}
}

func selecting(criterion string) *Method {
	m := usual()
	m.Selection.Criterion = criterion
	return m
}

func TestQuietTimeHardlyMovesTheCautiousEnd(t *testing.T) {
	for seed := range uint64(5) {
		h := history.Extend(historytest.Steady(seed, 1, 250), 1000)
		alone := track(h).rate(0).Quantile(cautious)
		if upper := *usual().run(h, 7, Questions{}, average(0), fading).Release.Intensity.Upper; upper < alone/1.2501 {
			t.Errorf("seed %d: the rate is at most %g, and by the drifting rate alone %g", seed, upper, alone)
		}
	}
}

func TestASkippedFoldNeverHelps(t *testing.T) {
	for seed := range uint64(12) {
		h := historytest.Draw(seed, 1000, 1, func(t float64) float64 { return 0.1 + 0.9*math.Exp(-(t-520)*(t-520)/3600) })
		hard := 300 + 100*float64(seed%6)
		skipper := recent.silent(func(h history.History, _ model.Question) bool { return math.Abs(h.End-hard) < 1 })
		for _, method := range []*Method{usual(), selecting("backtest")} {
			together := method.run(h, 200, Questions{}, skipper, recent, average(1)).weights
			skipping, answering := method.run(h, 200, Questions{}, skipper, average(1)).weights[0], method.run(h, 200, Questions{}, recent, average(1)).weights[0]
			if together[0] > together[1] || method.Selection.Criterion == "combined" && skipping > answering {
				t.Errorf("seed %d: beside its twin the weights are %v; apart, %g for %g", seed, together, skipping, answering)
			}
		}
	}
}

func TestNoFallIsPromisedWithoutGrowth(t *testing.T) {
	oneRow := history.History{Kind: history.Counts, Times: []float64{100}, Counts: []int{100}, End: 100}
	for _, h := range []history.History{historytest.Counts(3, 3, 3, 3, 3, 3), historytest.Counts(7, 7), historytest.Counts(1, 1, 1, 1, 1, 1, 1, 1, 1), oneRow} {
		target := 0.9 * float64(h.Failures()) / h.End
		if got := usual().run(h, h.End/3, Questions{TargetIntensity: target}, recent, average(1)).Release.Target; got.Status != result.NotOnTrend {
			t.Errorf("%v: nine tenths of its rate is %s", h.Counts, got.Status)
		}
	}
}

// withBurst adds failures to the last stretch of a history.
func withBurst(h history.History, failures int, span float64) history.History {
	h.Times = slices.Clone(h.Times)
	for i := range failures {
		h.Times = append(h.Times, h.End-span*(float64(i)+0.5)/float64(failures))
	}
	slices.Sort(h.Times)
	return h
}

func TestARelapsePassesNoGrowthGate(t *testing.T) {
	for seed := range uint64(12) {
		quiet := history.Extend(historytest.Decaying(seed, 300, 0.03, 125), 200)
		if before := track(quiet).trend; !before.Improving() {
			t.Fatalf("seed %d: before the relapse the trend is %+v", seed, before)
		}
		failures, span := []int{14, 6, 30}[seed%3], []float64{2, 1, 12, 5}[seed%4]
		r := usual().run(withBurst(quiet, failures, span), 14, Questions{}, recent, fading)
		if r.Trend.Relapse == nil || r.gate(config.Limits{RequireGrowth: new(true)}).Passed {
			t.Errorf("seed %d: %d failures in the last %g give %+v", seed, failures, span, r.Trend)
		}
	}
}

func TestFewRelapsesAreFalse(t *testing.T) {
	alarms := 0
	for seed := range uint64(300) {
		if track(historytest.Decaying(seed, 50*float64(1+seed%6), 0.003, 1000)).trend.Relapse != nil {
			alarms++
		}
	}
	if alarms > 9 {
		t.Errorf("%d of 300 histories of steady growth have a relapse", alarms)
	}
}

func TestABurstAtTheEndNeverOpensAGate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	models := []stub{recent, average(1), fading}
	for seed := range uint64(80) {
		h := historytest.Decaying(seed, 20+300*rng.Float64(), 0.0002+0.006*rng.Float64(), 1000)
		before := usual().run(h, 50, Questions{}, models...)
		// Each of these limits just fails before the burst.
		limits := config.Limits{RequireGrowth: new(!before.Trend.Improving()), MaxFailures: new(before.Forecast.Upper - 1), MaxIntensity: new(0.999 * *before.Release.Intensity.Upper)}
		failures, span := 3+rng.IntN(40), 30*math.Pow(rng.Float64(), 2)
		for _, c := range usual().run(withBurst(h, failures, span), 50, Questions{}, models...).gate(limits).Checks {
			if c.Passed {
				t.Errorf("seed %d: %d failures in the last %.1f open %s", seed, failures, span, c.Name)
			}
		}
	}
}

func TestAFleetThatWearsOutPassesNoGate(t *testing.T) {
	for seed := range uint64(6) {
		var systems []history.System
		for i := range uint64(20) {
			end := 400 + float64(seed%2*20*i) // of one age, or of many
			own := withBurst(historytest.Decaying(100*seed+i, 25, 0.02, end), 5, 10)
			systems = append(systems, history.System{End: end, Times: own.Times})
		}
		h := history.NewFleet(systems, calendar.Clock{})
		hopeful := &model.Job{History: &h, Question: model.Question{Horizon: 10}, Answer: &model.Answer{Status: result.OK, Expected: result.Estimate{Value: 6}}}
		f := NewFleet(h, []*model.Job{hopeful})
		if p := f.Predict(0.9); f.Trend.Improving() || f.Trend.Relapse == nil || p.Upper < 80 || p.Expected < 30 {
			t.Errorf("seed %d: after 100 failures in 10 days, the forecast is %+v and the trend %+v", seed, p, f.Trend)
		}
	}
}

func TestRecordsThatEndInAFailureAreNoRelapse(t *testing.T) {
	var systems []history.System
	for seed := range uint64(200) {
		times := historytest.Draw(seed, 1000, 1, func(float64) float64 { return 0.05 }).Times[:5]
		systems = append(systems, history.System{End: times[4], Times: times})
	}
	if f := NewFleet(history.NewFleet(systems, calendar.Clock{}), nil); f.Trend.Worsening() {
		t.Errorf("a constant rate gives %+v", f.Trend)
	}
}
