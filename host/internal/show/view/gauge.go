package view

import (
	"math"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// gauge words the figures of one criterion briefly, in the unit of its limit. So they keep that
// unit from week to week.
type gauge struct {
	// figure gives a bare number, and unit follows the first one.
	figure func(float64) string
	unit   string
	limit  string
}

func gaugeOf(d result.Data, v result.Verdict) gauge {
	metric := criterion.MetricOf(v.Metric)
	if metric.Form == criterion.YesOrNo {
		return gauge{}
	}
	d = dataFor(d, v)
	limit := *v.Limit
	// A figure gets the digits that tell it from its limit.
	scaled := func(scale func(float64) float64) func(float64) string {
		return func(x float64) string { return beside(scale(x), scale(limit)) }
	}
	g := gauge{figure: scaled(func(x float64) float64 { return x })}
	switch {
	case metric.Needs == criterion.OpenCount:
		return gauge{figure: number, unit: " open", limit: number(limit)}
	case metric.Needs == criterion.ForecastCount:
		unit := " " + per(d, v.Span)
		return gauge{figure: rough, unit: unit, limit: asWritten(limit) + unit}
	case metric.Form == criterion.Rate && d.Usage != nil:
		u := batchOf(d, limit)
		g = gauge{figure: scaled(func(rate float64) float64 { return rate * u.length }), unit: " per " + u.singular()}
	case metric.Form == criterion.Rate:
		g.unit = " " + per(d, 1)
	case metric.Form == criterion.Span && metric.Needs == criterion.ForecastRate: // an MTBF is easier to read as a rate
		g = gauge{figure: scaled(func(mtbf float64) float64 { return limit / mtbf }), unit: " " + per(d, limit)}
	case metric.Form == criterion.Span:
		u := durationUnit(d, limit)
		g = gauge{figure: scaled(func(x float64) float64 { return x / u.length }), unit: " " + u.name}
	case metric.Form == criterion.Probability:
		g.figure = func(x float64) string { return percentBeside(x, limit) }
	}
	g.limit = g.figure(limit) + g.unit
	return g
}

// whole gives the estimate and, where that differs, the cautious end that was judged.
func (g gauge) whole(f result.Figure, o result.Outcome) string {
	if g.figure == nil || f.Estimate == nil {
		return g.brief(f, o)
	}
	words := g.figure(*f.Estimate) + g.unit
	if f.Value != nil && g.figure(*f.Value) != g.figure(*f.Estimate) {
		words += ", perhaps " + g.figure(*f.Value)
	}
	return words
}

// brief gives the estimate alone.
func (g gauge) brief(f result.Figure, o result.Outcome) string {
	switch {
	case g.figure == nil && o == result.NotReady:
		return "no"
	case g.figure == nil:
		return "yes"
	case f.Estimate == nil:
		return "no forecast"
	}
	return g.figure(*f.Estimate)
}

// per words the span that a rate is given for: "a week", or "in 4 weeks".
func per(d result.Data, span float64) string {
	u := ownUnit(d)
	for _, larger := range convertible(d, "weeks", "months", "years") {
		if times := span / larger.length; d.Origin != "" && times == math.Round(times) {
			u = larger
		}
	}
	switch {
	case span == u.length && u.name == "hours":
		return "an hour"
	case span == u.length:
		return "a " + u.singular()
	case u.length > 1:
		return "in " + u.named(number(span/u.length))
	}
	return "in " + duration(d, span)
}
