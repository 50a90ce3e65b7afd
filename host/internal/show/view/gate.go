package view

import (
	"fmt"
	"strconv"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

func checkReason(r *result.Result, c result.Check) string {
	switch c.Name {
	case result.CompleteData:
		return "the export is incomplete: " + r.Data.Incomplete[0]
	case result.KnownEnd:
		return r.Data.EndInDoubt
	case result.RequireGrowth:
		return growthReason(r.Trend, c.Passed)
	}
	return reason(r.Data, *r.Decision.Verdict(c.Name))
}

// reason gives the figure that was judged and its limit, in one unit that it names.
func reason(d result.Data, v result.Verdict) string {
	metric := criterion.MetricOf(v.Metric)
	switch {
	case v.LacksForecast:
		return "no model could be used, so there is no forecast"
	case v.Value == nil:
		return "the data give no bound for " + v.Metric
	}
	value, limit := figures(d, metric.Form, *v.Value, *v.Limit)
	said := fmt.Sprintf(metric.Says, value, duration(d, v.Span))
	if metric.IsFloor {
		return said + ", and the least allowed is " + limit
	}
	return said + ", and the limit is " + limit
}

// figures words a value and its limit alike.
func figures(d result.Data, form criterion.Form, value, limit float64) (string, string) {
	switch form {
	case criterion.Rate:
		figure, most := apart(value, limit)
		per := " per " + ownUnit(d).singular()
		return figure + per, most + per
	case criterion.Span:
		u := durationUnit(d, limit)
		figure, least := apart(value/u.length, limit/u.length)
		return u.named(figure), u.named(least)
	case criterion.Probability:
		figure, least := apart(100*value, 100*limit)
		return figure + "%", least + "%"
	default:
		return amount(value), exact(limit)
	}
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
