package view

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// CheckReport is the page for a release meeting: the verdict, the date and the checklist, then
// how the date has moved, each criterion's chart, and all the bugs in the way.
func CheckReport(c *result.Checked) []Section {
	page := []Section{checkVerdict(c), {Tables: checklist(c).compact()}, settlement(c.Decision), {Lines: whatChanged(c)}}
	if len(c.Weeks) > 1 {
		page = append(page, Section{
			Title:  "The date, week by week",
			Charts: drawn(slipChart(c), chanceChart(c.Data, c.Decision)),
			Tables: weekTable(c).compact(),
			Notes:  []string{"Each week is replayed from today's export, with today's priorities and versions."},
		})
	}
	var charts []Chart
	for _, v := range c.Criteria {
		charts = append(charts, drawn(criterionChart(dataFor(c.Data, v), v))...)
	}
	if len(charts) > 0 {
		page = append(page, Section{Title: "Each criterion", Charts: charts})
	}
	page = append(page, usageSection(c.Data)...)
	if bugs := bugsInTheWay(c, math.MaxInt); len(bugs) > 0 {
		bugs[0].Title = "The bugs in the way"
		page = append(page, bugs...)
	}
	notes := checkNotes(c)
	for _, note := range c.Data.Notes {
		notes = append(notes, "Note: "+note+".")
	}
	return append(page, Section{Notes: notes})
}

func weekTable(c *result.Checked) Table {
	t := Table{Columns: []Column{text("As of"), text("Decision"), text("Even chance by")}}
	for _, week := range slices.Backward(c.Weeks) {
		date := ""
		if week.Outcome == result.NotReady || week.Outcome == result.NotSure {
			date = dateCell(c.Data, week.Even)
		}
		t.add(longMoment(c.Data.OnCalendar(), week.Time), string(week.Outcome), date)
	}
	return t
}

func slipChart(c *result.Checked) Chart {
	d := c.Data.OnCalendar()
	chart := timeChart(d, "The time to an even chance", "Time to go ("+ownUnit(d).name+")",
		"A date that holds comes a week nearer each week. Weeks with no date are left out.")
	var toGo result.Points
	for _, week := range c.Weeks {
		if week.Even != nil {
			toGo.Add(week.Time, week.Even.Testing)
		}
	}
	if len(toGo.X) == 0 || slices.Max(toGo.Y) == 0 {
		return chart
	}
	chart.From, chart.To = c.Weeks[0].Time, d.End
	chart.Series = []Series{series("To an even chance", Dots, forecastColour, toGo)}
	if p := c.Decision.Planned; p != nil && d.End+p.Testing/c.Data.Clock().Pace() > chart.From {
		planned := d.End + p.Testing/c.Data.Clock().Pace()
		until := min(planned, chart.To)
		left := result.Points{X: []float64{chart.From, until}, Y: []float64{planned - chart.From, planned - until}}
		chart.Series = append(chart.Series, series("To the planned date", Dashed, firstOtherColour, left))
	}
	return chart
}

func criterionChart(d result.Data, v result.Verdict) Chart {
	switch {
	case v.Course == nil:
		return Chart{}
	case len(v.Course.Open.X) > 0:
		return openCourseChart(d, v)
	}
	return rateCourseChart(d, v)
}

func openCourseChart(d result.Data, v result.Verdict) Chart {
	past, fan := v.Course.Open, v.Course.OpenFan
	c := timeChart(d, v.Name, "Open bugs", sentence(v.Reason))
	c.Rules = []Mark{{X: d.End, Text: "now"}}
	end := slices.Max(append([]float64{d.End}, fan.X...))
	c.Series = []Series{
		series("Open", Steps, dataColour, past),
		series("Forecast", Line, forecastColour, fan.Points),
		band("Its interval", fan),
		level("Limit", firstOtherColour, *v.Limit, 0, end),
	}
	c.Top = 1.1 * slices.Max(slices.Concat([]float64{1, *v.Limit}, past.Y, fan.Y))
	c.IsWhole = true
	return c
}

// rateCourseChart draws the limit as the rate that it allows.
func rateCourseChart(d result.Data, v result.Verdict) Chart {
	p := v.Course.Failures
	if len(p.Counts) == 0 {
		return Chart{}
	}
	c := timeChart(d, v.Name, "Failures per "+periodName(d, p), sentence(v.Reason))
	heights, _ := perPeriod(p)
	past, future := times(v.Course.Smoothed, p.Length), times(v.Course.Rate, p.Length)
	c.From, c.To = 0, slices.Max(append([]float64{d.End}, future.X...))
	c.Rules = []Mark{{X: d.End, Text: "now"}}
	c.Series = []Series{
		{Name: "Seen", Style: Bars, X: p.Edges, Y: heights},
		series("Smoothed rate", Line, dataColour, past.Points),
		series("Forecast", Line, forecastColour, future.Points),
		band("Its interval", future),
	}
	tops := slices.Concat([]float64{1}, heights, future.Y, future.Upper[:min(1, len(future.Upper))])
	if metric := criterion.MetricOf(v.Metric); metric.Needs.IsForecast() {
		most := metric.Ceiling(*v.Limit, v.Span) * p.Length
		if metric.Needs == criterion.ForecastCount {
			most /= v.Span
		}
		if result.Finite(most) != nil {
			c.Series = append(c.Series, level("Limit", firstOtherColour, most, c.From, c.To))
			tops = append(tops, most)
		}
	}
	c.Top = 1.1 * slices.Max(tops)
	return c
}

func times(b result.Band, factor float64) (scaled result.Band) {
	for i, x := range b.X {
		scaled.Add(x, b.Y[i]*factor, b.Lower[i]*factor, b.Upper[i]*factor)
	}
	return scaled
}
