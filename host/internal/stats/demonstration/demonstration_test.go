package demonstration

import (
	"fmt"
	"math"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/result"
)

func risks(ratio, supplier, consumer float64) config.Demonstration {
	return config.Demonstration{Ratio: &ratio, SupplierRisk: &supplier, ConsumerRisk: &consumer}
}

func judged(mtbf, confidence, end float64, times ...float64) *result.Demonstration {
	d := Plan(mtbf, config.Demonstration{}, confidence)
	Judge(d, history.History{Kind: history.Times, Times: times, End: end})
	return d
}

// The values were computed apart from this code; the bounds of 1658 and 1102 are
// published by the Python package reliability.
func TestKnownValues(t *testing.T) {
	usual, cut := Plan(1, config.Demonstration{}, 0.9), Plan(1, config.Demonstration{Truncate: true}, 0.9).Sequential
	s, other, near := usual.Sequential, Plan(1, risks(1.5, 0.05, 0.2), 0.9), Plan(3000, risks(1.2, 0.2, 0.2), 0.9).Plan
	seven := judged(2000, 0.9, 19520, 1, 2, 3, 4, 5, 6, 7)
	for i, c := range [][2]float64{
		{s.AcceptAt(0), 2.19722}, {s.AcceptAt(1), 2.89037}, {s.AcceptAt(2), 3.58352}, {s.RejectBy(4), 0.575364}, {s.RejectBy(5), 1.26851}, {s.RejectBy(6), 1.96166},
		{*s.SupplierRisk, 0.079264}, {*s.ConsumerRisk, 0.102304}, {*s.MeanLength, 5.96939}, {*s.MeanLengthWorse, 5.08962},
		{float64(cut.MostFailures), 15}, {cut.Longest, 10.29962}, {*cut.SupplierRisk, 0.110276}, {*cut.ConsumerRisk, 0.119116}, {*cut.MeanLength, 5.43155}, {*cut.MeanLengthWorse, 4.57917},
		{float64(usual.Plan.Failures), 14}, {usual.Plan.Length, 10.06401}, {usual.Plan.SupplierRisk, 0.086834}, {usual.Plan.ConsumerRisk, 0.1},
		{other.Sequential.AcceptAt(0), 3.11629}, {other.Sequential.RejectBy(7), 0.131334}, {float64(other.Plan.Failures), 39}, {other.Plan.Length, 30.13512}, {other.Plan.SupplierRisk, 0.048816},
		{float64(near.Failures), 85}, {near.Length, 234229.80}, {near.SupplierRisk, 0.198801},
		{usual.ZeroFailure.Length, 2.302585}, {Plan(1, config.Demonstration{}, 0.95).ZeroFailure.Length, 2.995732}, {Plan(1000, config.Demonstration{}, 0.95).ZeroFailure.Runs, 2995},
		{*seven.MTBFLower, 1658.32485}, {*seven.MTBFUpper, 5011.8533}, {*seven.TargetConfidence, 0.757379},
		{*judged(2000, 0.9, 19520, 1, 2, 3, 4, 5, 6, 19520).MTBFLower, 1853.3865}, {*judged(1, 0.8, 10000, 1, 2, 3, 4, 5, 6).MTBFLower, 1101.88159},
	} {
		historytest.Near(t, fmt.Sprint("value ", i), c[0], c[1], 1.2e-5)
	}
	if s.RejectBy(3) > 0 || other.Sequential.RejectBy(6) > 0 {
		t.Error("a test can reject too soon")
	}
}

func TestTheFirstCrossingDecides(t *testing.T) {
	if d := judged(1, 0.9, 5.1, 0.75, 1.25, 4, 4.5, 5); d.Decision != result.Accept || math.Abs(*d.Time-3.58352) > 1e-5 || *d.Failures != 2 {
		t.Errorf("got %+v", d)
	}
	if d := judged(1, 0.9, 100, 0.1, 0.2, 0.3, 0.5); d.Decision != result.Reject || *d.Time != 0.5 || d.MoreTesting != nil {
		t.Errorf("got %+v", d)
	}
	if d := judged(10, 0.9, 20, 7.5); d.Decision != result.Continue || math.Abs(*d.MoreTesting-8.9037) > 1e-4 {
		t.Errorf("got %+v", d)
	}
	counted := Plan(1, config.Demonstration{}, 0.9)
	if Judge(counted, historytest.Counts(1, 0, 0, 2)); counted.Decision != result.Accept || *counted.Time != 3 {
		t.Errorf("counts: got %+v", counted)
	}
}

func TestSimulationConfirmsTheTrueRisks(t *testing.T) {
	const tests = 20_000
	for _, settings := range []config.Demonstration{{}, {Truncate: true}, risks(4, 0.02, 0.3)} {
		d := Plan(1, settings, 0.9)
		s := d.Sequential
		for _, c := range []struct {
			rate, risk, length float64
			wrong              string
		}{{1, *s.SupplierRisk, *s.MeanLength, result.Reject}, {d.Ratio, *s.ConsumerRisk, *s.MeanLengthWorse, result.Accept}} {
			wrong, length := 0.0, 0.0
			for seed := range uint64(tests) {
				o := decide(s, historytest.Steady(seed, c.rate, 60))
				length += o.time / tests
				if o.decision == c.wrong {
					wrong += 1.0 / tests
				}
			}
			if math.Abs(wrong-c.risk) > 4*math.Sqrt(c.risk/tests) || math.Abs(length/c.length-1) > 0.02 {
				t.Errorf("at the rate %g: a risk of %g and a length of %g, want %g and %g", c.rate, wrong, length, c.risk, c.length)
			}
		}
	}
}

func TestFailuresAfterAnAcceptanceCanUndoIt(t *testing.T) {
	burst := func(from float64) history.History {
		h := history.History{Kind: history.Times}
		for i := range 12 {
			h.Times = append(h.Times, from+0.02*float64(i))
		}
		h.End = h.Times[11]
		return h
	}
	for name, h := range map[string]history.History{
		"at once": burst(3), "after a long quiet time": burst(500), "and then quiet": history.Extend(burst(3), 40), "in counts": historytest.Counts(1, 0, 0, 9),
	} {
		d := Plan(1, config.Demonstration{}, 0.9)
		Judge(d, h)
		if d.Decision != result.Reject || d.Overturned == nil {
			t.Errorf("%s: got %+v", name, d)
		}
	}
	undone := 0
	for seed := range uint64(500) {
		d := Plan(1, config.Demonstration{}, 0.9)
		Judge(d, historytest.Steady(seed, 1, 100))
		if d.Overturned != nil {
			undone++
		}
	}
	if undone > 10 {
		t.Errorf("%d of 500 builds at the target lose their acceptance", undone)
	}
}
