package view

import (
	"fmt"
	"strconv"

	"github.com/srgm/srgm/host/internal/result"
)

// checkReason gives the cautious figure and its limit, in one unit that it names.
func checkReason(r *result.Result, c result.Check) string {
	switch c.Name {
	case result.RequireGrowth:
		return growthReason(r.Trend, c.Passed)
	case result.CompleteData:
		return "the export is incomplete: " + r.Data.Incomplete[0]
	case result.KnownEnd:
		return r.Data.EndInDoubt
	}
	if c.Value == nil {
		return "the data give no bound for " + c.Name
	}
	switch c.Name {
	case result.MaxFailures:
		return fmt.Sprintf("the failures in the next %s may be as many as %s, and the limit is %s", duration(r.Data, r.Horizon), amount(*c.Value), exact(*c.Threshold))
	case result.MaxOpen:
		return fmt.Sprintf("the open bugs number %s, and the limit is %s", number(*c.Value), number(*c.Threshold))
	case result.MaxIntensity:
		value, limit := apart(*c.Value, *c.Threshold)
		return fmt.Sprintf("the failure rate may be as high as %s per %[3]s, and the limit is %[2]s per %[3]s", value, limit, ownUnit(r.Data).singular())
	case result.MinMTBF:
		u := durationUnit(r.Data, *c.Threshold)
		value, limit := apart(*c.Value/u.length, *c.Threshold/u.length)
		return fmt.Sprintf("the MTBF may be as low as %s, and the least allowed is %s", u.named(value), u.named(limit))
	}
	value, limit := apart(100**c.Value, 100**c.Threshold)
	return fmt.Sprintf("the chance of no failure in %s may be as low as %s%%, and the least allowed is %s%%", duration(r.Data, r.Release.Mission.Time), value, limit)
}

func growthReason(t *result.Trend, passed bool) string {
	switch {
	case passed:
		return "reliability is growing"
	case t.Relapse != nil:
		return "the newest failures are a relapse"
	}
	return "the trend test finds no lasting growth"
}

// apart gives a value the digits that it needs to be told from its limit.
func apart(value, limit float64) (string, string) {
	switch {
	case value < limit/1e6:
		return "0", exact(limit)
	case number(value) != number(limit):
		return number(value), exact(limit)
	}
	return strconv.FormatFloat(value, 'g', 7, 64), exact(limit)
}
