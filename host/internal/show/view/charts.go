package view

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// mostCurves is how many models one chart shows.
const mostCurves = 3

// perPeriod returns the failures of each period. One that is short or long is
// scaled to a whole period.
func perPeriod(p result.Periods) (heights []float64, scaled bool) {
	for i, n := range p.Counts {
		height, part := float64(n), (p.Edges[i+1]-p.Edges[i])/p.Length
		if math.Abs(part-1) > 0.1 {
			height, scaled = height/part, scaled || n > 0
		}
		heights = append(heights, height)
	}
	return heights, scaled
}

func periodName(d result.Data, p result.Periods) string {
	return cmp.Or(p.Name, strings.TrimPrefix(duration(d, p.Length), "1 "))
}

// mainChart is the failures of the recent past, and where their rate is heading.
func mainChart(r *result.Result) Chart {
	if r.Curves == nil || len(r.Curves.Periods.Counts) == 0 {
		return Chart{}
	}
	p, end := r.Curves.Periods, r.Data.End
	title := "Failures per " + periodName(r.Data, p)
	c := timeChart(r.Data, title, title, "Bars are the failures seen.")
	heights, scaled := perPeriod(p)
	c.Main, c.From, c.To, c.Top = true, p.Edges[0], end, slices.Max(heights)
	c.Series = []Series{{Name: "Seen", Style: Bars, X: p.Edges, Y: heights}}
	if scaled {
		c.Caption += " A part of a period is scaled to a whole one."
	}
	if r.Forecast == nil || len(r.Curves.Intensity.X) == 0 {
		c.Top = 0
		return c
	}
	c.To, c.Rules = end+min(max(r.Forecast.Horizon, (end-c.From)/4), 2*(end-c.From)), []Mark{{X: end, Text: "now"}}
	c.To = min(c.To, slices.Max(r.Curves.Intensity.X))
	c.Caption += " The line is the rate behind them, and the fan shows where that rate may go; single periods will scatter more widely."
	scale := func(b result.Band) (out result.Band) {
		for i, x := range b.X {
			// One point beyond each end carries the curve to the edge of the plot.
			if b.X[min(i+1, len(b.X)-1)] > c.From && b.X[max(i-1, 0)] < c.To {
				out.Add(x, b.Y[i]*p.Length, b.Lower[i]*p.Length, b.Upper[i]*p.Length)
			}
		}
		return out
	}
	future := scale(r.Curves.Intensity)
	c.Series = append(c.Series,
		series("Smoothed rate", Line, dataColour, scale(r.Curves.Smoothed).Points), series("Forecast", Line, forecastColour, future.Points),
		band("50% interval", scale(r.Curves.Likely)), band(percent(r.Forecast.Level)+" interval", future))
	for _, y := range future.Y {
		c.Top = max(c.Top, y)
	}
	if t := r.Release.Target; t != nil {
		c.Series, c.Top = append(c.Series, level("Target", firstOtherColour, t.Intensity*p.Length, c.From, c.To)), max(c.Top, t.Intensity*p.Length)
	}
	// A fan far above all else is cut off, or it would flatten the bars.
	c.Top = 1.08 * max(c.Top, min(1.5*c.Top, slices.Max(append(future.Upper, 0))))
	return c
}

func cumulativeChart(r *result.Result) Chart {
	c := timeChart(r.Data, "Cumulative failures and forecast", "Failures so far", "The fitted curves are those of the growth models with the most weight.")
	c.Rules = []Mark{{X: r.Data.End, Text: "now"}}
	c.Series = []Series{series("Observed", Steps, dataColour, r.Curves.Cumulative)}
	if r.Data.Intervals > 0 {
		c.Series[0].Style = Line // a step would put each interval's failures at its end
	}
	if r.Forecast == nil {
		return c
	}
	c.Series = append(c.Series, banded("Forecast", r.Forecast.Level, r.Curves.Forecast)...)
	shown := 0
	for _, f := range ranked(r.Fits, byWeight) {
		if shown < mostCurves && len(f.Curve.X) > 0 && !f.Baseline && *f.Weight > 0 {
			c.Series = append(c.Series, series(f.Name(), Dashed, firstOtherColour+shown, f.Curve))
			shown++
		}
	}
	return c
}

func missionChart(d result.Data, title string) Chart {
	return Chart{Title: title, XLabel: "Mission time (" + ownUnit(d).name + ")", YLabel: "Chance of no failure", Percent: true, Top: 1,
		Caption: "The chance that a mission of this length, starting now, has no failure."}
}

func reliabilityChart(r *result.Result) Chart {
	c := missionChart(r.Data, "Reliability over a mission")
	if r.Forecast == nil {
		return c
	}
	c.Series = banded("Reliability", r.Forecast.Level, r.Curves.Reliability)
	if m := r.Release.Mission; m != nil {
		c.Series = append(c.Series, series("Your mission", Dots, firstOtherColour, result.Points{X: []float64{m.Time}, Y: []float64{m.Reliability.Value}}))
	}
	return c
}

func laplaceChart(r *result.Result) Chart {
	c := timeChart(r.Data, "Trend: the running Laplace statistic", "Laplace statistic", "Between the dashed lines, chance alone could explain the trend.")
	if len(r.Trend.RunningLaplace.X) > 1 {
		c.Series = []Series{
			series("Laplace statistic", Line, dataColour, r.Trend.RunningLaplace),
			level("Improving below", forecastColour, -result.CriticalLaplace, 0, r.Data.End),
			level("Getting worse above", firstOtherColour, result.CriticalLaplace, 0, r.Data.End),
		}
	}
	return c
}

func backtestChart(r *result.Result) Chart {
	return foldChart(r, "Past forecasts, and what happened", "Failures in the window", r.Backtest.Folds)
}

func foldChart(r *result.Result, title, yLabel string, folds []result.Fold) Chart {
	c := timeChart(r.Data, title, yLabel, "")
	var actual result.Points
	var forecast result.Band
	for _, fold := range folds {
		if f := fold.Forecast; f != nil && f.Lower != nil && f.Upper != nil {
			actual.Add(fold.Until, float64(fold.Actual))
			forecast.Add(fold.Until, f.Value, *f.Lower, *f.Upper)
			c.Caption = "Each forecast was for the next " + duration(r.Data, fold.Horizon) + " or so, and knew nothing later. A dot outside the band is a miss."
		}
	}
	c.Series = append([]Series{series("Happened", Dots, dataColour, actual)}, banded("Forecast", r.Method.Level, forecast)...)
	return c
}

func uPlot(r *result.Result) Chart {
	c := Chart{Title: "u-plot of next-gap predictions", XLabel: "Predicted chance of a gap this short", YLabel: "Share of gaps", Percent: true, Top: 1,
		Caption: "A model above the diagonal is too optimistic; one below it, too pessimistic."}
	for _, f := range ranked(r.Fits, byWeight) {
		if len(c.Series) == mostCurves || f.Baseline || f.Backtest == nil || f.Backtest.NextGap == nil || len(f.Backtest.NextGap.U) == 0 {
			continue
		}
		var steps result.Points
		steps.Add(0, 0)
		for i, u := range f.Backtest.NextGap.U {
			steps.Add(u, float64(i+1)/float64(len(f.Backtest.NextGap.U)))
		}
		steps.Add(1, 1)
		c.Series = append(c.Series, series(f.Name(), Steps, forecastColour+len(c.Series), steps))
	}
	if len(c.Series) > 0 {
		c.Series = append(c.Series, series("Unbiased", Dashed, dataColour, result.Points{X: []float64{0, 1}, Y: []float64{0, 1}}))
	}
	return c
}

// pluginChart thins a plugin's series to what a plot can show. An x axis that is
// called "time" is the history's own.
func pluginChart(d result.Data, own result.Chart) Chart {
	const mostPoints = 500
	c := Chart{Title: own.Title, XLabel: own.XLabel, YLabel: own.YLabel}
	if own.XLabel == "time" {
		c = timeChart(d, own.Title, own.YLabel, "")
	}
	colour := 0
	for _, s := range own.Series {
		if s.Style == Dots && len(s.X) == 1 { // a lone point marks a moment
			c.Rules = append(c.Rules, Mark{X: s.X[0], Text: s.Name})
		}
		thinned := Series{Name: s.Name, Style: s.Style, Colour: colour}
		if s.Upper != nil {
			thinned.Style, thinned.Colour = Band, forecastColour
		} else if colour++; colour > firstOtherColour && s.Style == Line {
			thinned.Style = Dashed // so that colour is not the only difference
		}
		stride := 1 + (len(s.X)-1)/mostPoints
		for j := range s.X {
			if j%stride != 0 && j != len(s.X)-1 {
				continue
			}
			if thinned.X, thinned.Y = append(thinned.X, s.X[j]), append(thinned.Y, s.Y[j]); s.Upper != nil {
				thinned.Upper = append(thinned.Upper, s.Upper[j])
			}
		}
		if stride > 1 {
			c.Caption = "A sample of the points is drawn; the JSON has all."
		}
		c.Series = append(c.Series, thinned)
	}
	return c
}
