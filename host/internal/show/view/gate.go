package view

import (
	"cmp"
	"fmt"
	"math"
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
	}
	return reason(r.Data, *r.Decision.Verdict(c.Name))
}

// reason gives the figure that was judged and its limit, in one unit that it names.
func reason(d result.Data, v result.Verdict) string {
	d = dataFor(d, v)
	metric := criterion.MetricOf(v.Metric)
	switch {
	case metric.Form == criterion.YesOrNo && v.Outcome == result.NotReady:
		return metric.Denies
	case metric.Form == criterion.YesOrNo:
		return metric.Says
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
		return percentBeside(value, limit), percentBeside(limit, limit)
	default:
		return amount(value), asWritten(limit)
	}
}

// asWritten gives a limit all its digits, and a whole one its commas.
func asWritten(limit float64) string {
	if limit == math.Trunc(limit) {
		return number(limit)
	}
	return exact(limit)
}

// beside gives a value two digits, or as many more as tell it from its limit.
func beside(value, limit float64) string {
	if value == limit {
		return exact(limit)
	}
	rounded := func(digits int) float64 {
		x := significant(value, digits)
		return x
	}
	digits := max(2, len(strconv.FormatFloat(value, 'f', 0, 64)))
	for digits < 7 && cmp.Compare(rounded(digits), limit) != cmp.Compare(value, limit) {
		digits++
	}
	if value >= 1000 {
		return amount(value)
	}
	return strconv.FormatFloat(rounded(digits), 'f', -1, 64)
}

// percentBeside gives a reliability the digits in which it falls short of certainty, so that
// 99.90% can be told from 99.94%. It is rounded down.
func percentBeside(value, limit float64) string {
	if value == limit {
		return exact(100*limit) + "%"
	}
	decimals := 1
	for decimals < 7 && 100*(1-max(value, min(limit, 0.9999999))) < math.Pow(10, float64(1-decimals)) {
		decimals++
	}
	scale := math.Pow(10, float64(decimals))
	for decimals < 7 && value > limit && math.Floor(100*value*scale)/scale <= 100*limit {
		decimals++
		scale *= 10
	}
	return strconv.FormatFloat(math.Floor(100*value*scale)/scale, 'f', decimals, 64) + "%"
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
