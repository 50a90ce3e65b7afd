package view

import (
	"fmt"
	"strconv"

	"github.com/srgm/srgm/host/internal/result"
)

// readyChance gives no figure at the extremes, where such chances have not been borne out.
func readyChance(x float64) string {
	switch {
	case x < 0.02:
		return "under 2%"
	case x >= 0.8:
		return "80% or more"
	}
	return chance(x)
}

// whenReady gives the one date of a release, and its chance on the planned day.
func whenReady(data result.Data, d *result.Decision) (sentences []string) {
	if d.Outcome == result.NotAsked || d.Outcome == result.Undecided || data.Systems > 0 {
		return nil
	}
	hasDate := len(d.Milestones) > 0
	switch {
	case d.Ready:
	case hasDate:
		sentences = append(sentences, evenChance(data, d.Milestones))
	default:
		sentences = append(sentences, noDate(d))
	}
	switch {
	case d.Planned != nil:
		sentences = append(sentences, onThePlannedDate(data, d))
	case !hasDate && d.AtHorizon.Chance != nil:
		sentences = append(sentences, fmt.Sprintf("The chance of being ready %s is %s.", by(data, d.AtHorizon.Testing), readyChance(*d.AtHorizon.Chance)))
	}
	return sentences
}

func evenChance(data result.Data, milestones []result.Milestone) string {
	sentence := "There is an even chance of being ready " + by(data, milestones[0].Testing)
	if len(milestones) > 1 && milestones[1].Testing > milestones[0].Testing {
		sentence += ", and an 80% chance " + by(data.OnCalendar(), milestones[1].Testing/data.Clock().Pace())
	}
	return sentence + "."
}

// noDate names the criteria that have none.
func noDate(d *result.Decision) string {
	const mostNames = 3
	var names []string
	for _, name := range d.Dateless[:min(len(d.Dateless), mostNames)] {
		names = append(names, criterionName(*d.Verdict(name)))
	}
	if more := len(d.Dateless) - mostNames; more > 0 {
		names = append(names, strconv.Itoa(more)+" more")
	}
	switch {
	case len(names) == 0:
		return "No date at this trend: the criteria are not likely to be met on the same day."
	case len(d.Chance.X) == 0:
		return "No date can be given, since there is no forecast for " + enumerate(names) + "."
	}
	return "No date at this trend for " + enumerate(names) + "."
}

func criterionName(v result.Verdict) string {
	switch v.Name {
	case result.RateTarget:
		return "the target"
	case result.OpenBugTarget:
		return "the open bugs"
	case v.Metric:
		return v.Name
	}
	return `"` + v.Name + `"`
}

func onThePlannedDate(data result.Data, d *result.Decision) string {
	p := d.Planned
	planned := "planned date, " + longMoment(data, data.End+p.Testing) + ","
	switch {
	case p.Testing == 0:
		return "The " + planned + " has come."
	case p.Testing < 0:
		return "The " + planned + " has gone by."
	case p.Chance == nil:
		return "No chance can be given for the " + planned[:len(planned)-1] + "."
	case d.Ready:
		return "On the " + planned + " the chance of still being ready is " + readyChance(*p.Chance) + "."
	}
	return "On the " + planned + " the chance is " + readyChance(*p.Chance) + "."
}

// dateCell is the even chance as a table gives it.
func dateCell(data result.Data, even *result.Milestone) string {
	switch {
	case even == nil:
		return "no date"
	case even.Date != "":
		return longDate(even.Date)
	}
	return further(data, even.Testing)
}

func chanceChart(data result.Data, d *result.Decision) Chart {
	c := timeChart(data, "The chance of being ready", "Chance", "It holds if testing and fixing go on as they have. Chances above 80% have proved too high.")
	if len(d.Chance.X) == 0 || d.Ready {
		return c
	}
	last := data.End
	var curve, dots result.Points
	for _, m := range d.Milestones {
		dots.Add(data.End+m.Testing, m.Chance)
		c.Labels = append(c.Labels, Mark{X: data.End + m.Testing, Y: m.Chance + 0.08, Text: percent(m.Chance)})
		last = max(1.5*m.Testing, d.AtHorizon.Testing)
	}
	if p := d.Planned; p != nil && p.Chance != nil {
		c.Rules = []Mark{{X: data.End + p.Testing, Text: "planned"}}
		last = max(last, 1.1*p.Testing)
	}
	for i, ahead := range d.Chance.X {
		curve.Add(data.End+ahead, d.Chance.Y[i])
		if ahead >= last {
			break
		}
	}
	c.Percent = true
	c.Top = 1
	c.Series = []Series{series("Chance of being ready", Line, forecastColour, curve), series("Dates", Dots, dataColour, dots)}
	return c
}
