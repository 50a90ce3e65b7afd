// Package decision says whether to release. It is the only place that does: every
// output and the exit status read what it returns.
//
// Each criterion gives an outcome of its own, and the worst of them is the decision.
// So a further criterion can never make the answer more hopeful.
package decision

import (
	"github.com/srgm/srgm/host/internal/result"
)

// verdict is the outcome of one criterion.
type verdict struct {
	criterion string
	outcome   result.Outcome
}

// Release decides on an analysed history, and judges its gate if there is one.
func Release(r *result.Result, limits Limits) (*result.Decision, *result.Gate) {
	if r.Forecast == nil {
		d := worst([]verdict{{result.HasForecast, result.Undecided}})
		d.Fails, d.Doubts = limits.any(), doubts(r, d)
		return d, nil
	}
	gate := judgeGate(r, limits)
	verdicts := targetVerdicts(r)
	if gate != nil {
		for _, c := range gate.Checks {
			verdicts = append(verdicts, verdict{c.Name, checkOutcome(c)})
		}
	} else if len(verdicts) > 0 {
		verdicts = append(verdicts, dataVerdicts(r.Data)...)
	}
	d := worst(verdicts)
	d.Fails, d.Doubts = gate != nil && !gate.Passed, doubts(r, d)
	return d, gate
}

// Test decides on a demonstration test. An acceptance that the data cannot bear is
// withheld in the test's own record too.
func Test(r *result.Result) *result.Decision {
	test := r.Demonstration
	outcome := map[string]result.Outcome{result.Accept: result.Ready, result.Continue: result.NotSure, result.Reject: result.NotReady}[test.Decision]
	d := worst(append([]verdict{{result.AcceptedTest, outcome}}, dataVerdicts(r.Data)...))
	if test.Decision == result.Accept && !d.Ready {
		test.Decision, test.MoreTesting = result.Withheld, nil
	}
	d.Fails, d.Doubts = !d.Ready, doubts(r, d)
	return d
}

// Refused is the decision on a history that could not be read or analysed.
func Refused() *result.Decision { return &result.Decision{Outcome: result.Undecided} }

func targetVerdicts(r *result.Result) (verdicts []verdict) {
	if t := r.Release.Target; t != nil {
		verdicts = append(verdicts, verdict{result.RateTarget, chanceOutcome(t.Chance.Y[0], r.Forecast.Level)})
	}
	// A release is made now, and the count now is known.
	if r.Open != nil && r.Open.Target != nil {
		verdicts = append(verdicts, verdict{result.OpenBugTarget, chanceOutcome(r.Open.Target.Chance.Y[0], r.Forecast.Level)})
	}
	return verdicts
}

// chanceOutcome judges a target as a gate would, on the cautious end of the interval.
func chanceOutcome(chance, level float64) result.Outcome {
	switch {
	case chance >= (1+level)/2:
		return result.Ready
	case chance >= 0.5:
		return result.NotSure
	}
	return result.NotReady
}

func checkOutcome(c result.Check) result.Outcome {
	switch {
	case c.Passed:
		return result.Ready
	case c.Name == result.CompleteData || c.Name == result.KnownEnd:
		return result.Undecided
	}
	return result.NotReady
}

func dataVerdicts(d result.Data) (verdicts []verdict) {
	for _, c := range dataChecks(d) {
		verdicts = append(verdicts, verdict{c.Name, result.Undecided})
	}
	return verdicts
}

// worst lets a plain no stand even where the data are in doubt, since the rows that
// are missing or mistyped could only have made things look better.
func worst(verdicts []verdict) *result.Decision {
	if len(verdicts) == 0 {
		return &result.Decision{Outcome: result.NotAsked}
	}
	d := &result.Decision{Outcome: result.Ready}
	for _, v := range verdicts {
		if v.outcome != result.Ready {
			d.HeldBy = append(d.HeldBy, v.criterion)
		}
		isWorse := v.outcome == result.NotReady || v.outcome.Risk() > d.Outcome.Risk()
		if isWorse && d.Outcome != result.NotReady {
			d.Outcome = v.outcome
		}
	}
	d.Ready = d.Outcome == result.Ready
	return d
}
