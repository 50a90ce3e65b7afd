// Package decision says whether to release. It is the only place that does: every
// output and the exit status read what it returns.
//
// Each criterion gives a verdict of its own, and the worst of them is the decision.
// So a further criterion can never make the answer more hopeful.
package decision

import (
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

// Decide weighs the verdicts on some data.
func Decide(verdicts []result.Verdict, data result.Data) *result.Decision {
	d := &result.Decision{Outcome: result.NotAsked, Verdicts: verdicts}
	if len(verdicts) == 0 {
		return d
	}
	d.Outcome = result.Ready
	d.Doubts, d.Accepted = doubtNames(verdicts)
	for _, v := range verdicts {
		if !v.Advisory {
			d.Weigh(v.Name, v.Outcome)
		}
	}
	if slices.ContainsFunc(verdicts, func(v result.Verdict) bool { return v.LacksForecast && !v.Advisory }) {
		d.Weigh(result.HasForecast, result.Undecided)
	}
	for _, fault := range dataFaults(data) {
		d.Weigh(fault, result.Undecided)
	}
	d.Ready = d.Outcome == result.Ready
	return d
}

// Check decides on a release, which fails unless it is ready. There, a doubt withholds a yes.
func Check(verdicts []result.Verdict, data result.Data) *result.Decision {
	d := Decide(withheld(verdicts), data)
	d.Fails = !d.Ready
	return d
}

// Analysis decides on an analysed history. Its gate is nil if no criterion is required.
func Analysis(r *result.Result, verdicts []result.Verdict) (*result.Decision, *result.Gate) {
	d := Decide(verdicts, r.Data)
	if len(verdicts) == 0 && r.Forecast == nil {
		d.Weigh(result.HasForecast, result.Undecided)
	}
	gate := gateOf(verdicts, r.Data)
	d.Fails = gate != nil && !gate.Passed
	d.Cautions = cautions(r, d)
	return d, gate
}

func gateOf(verdicts []result.Verdict, data result.Data) *result.Gate {
	var checks []result.Check
	for _, v := range verdicts {
		if !v.IsTarget {
			checks = append(checks, result.Check{Name: v.Name, Passed: v.Outcome == result.Ready, Threshold: v.Limit, Value: v.Value})
		}
	}
	if len(checks) == 0 {
		return nil
	}
	for _, fault := range dataFaults(data) {
		checks = append(checks, result.Check{Name: fault})
	}
	failed := slices.ContainsFunc(checks, func(c result.Check) bool { return !c.Passed })
	return &result.Gate{Passed: !failed, Checks: checks}
}

// dataFaults names what the data lack, whatever is asked of them.
func dataFaults(d result.Data) (faults []string) {
	if len(d.Incomplete) > 0 {
		faults = append(faults, result.CompleteData)
	}
	if d.EndInDoubt != "" {
		faults = append(faults, result.KnownEnd)
	}
	return faults
}

var testOutcomes = map[string]result.Outcome{
	result.Accept:   result.Ready,
	result.Continue: result.NotSure,
	result.Reject:   result.NotReady,
}

// Test decides on a demonstration test. It also returns the test's record, in which an
// acceptance that the data cannot bear is withheld.
func Test(r *result.Result) (*result.Decision, *result.Demonstration) {
	test := *r.Demonstration
	d := Decide([]result.Verdict{{Name: result.AcceptedTest, Outcome: testOutcomes[test.Decision]}}, r.Data)
	if test.Decision == result.Accept && !d.Ready {
		test.Decision = result.Withheld
		test.MoreTesting = nil
	}
	d.Fails = !d.Ready
	d.Cautions = cautions(r, d)
	return d, &test
}

// Refused is the decision on a history that could not be read or analysed.
func Refused() *result.Decision { return &result.Decision{Outcome: result.Undecided} }
