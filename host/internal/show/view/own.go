package view

import (
	"maps"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// sideBySide gives what each model that was chosen by name says by itself.
func sideBySide(r *result.Result) []Section {
	fits := slices.DeleteFunc(slices.Clone(r.Fits), func(f result.Fit) bool { return f.Own == nil })
	if len(fits) == 0 {
		return nil
	}
	u := rateUnit(r, fits[0].Own.Rate)
	perUnit := "Failures per " + u.singular()
	t := Table{Columns: []Column{
		text("Model"), numeric(perUnit + " now"), numeric("No failure in " + duration(r.Data, fits[0].Own.Mission)),
		text("Prior"), text("Loss"), text("Other options"),
	}}
	rates := timeChart(r.Data, "Each model's failure rate", perUnit, "Each curve is one model's own, fitted to the whole history.")
	rates.Rules = []Mark{{X: r.Data.End, Text: "now"}}
	chances := missionChart(r.Data, "Each model's reliability")
	for i, f := range fits {
		t.add(f.Name(), u.boundedRate(r.Data, f.Own.Rate), likelihood(f.Own.Reliability), f.Options["prior"], f.Options["loss"], otherOptions(f))
		if i >= MostCurves {
			continue
		}
		rate := result.Points{X: f.Own.ByTime.X}
		for _, y := range f.Own.ByTime.Y {
			rate.Y = append(rate.Y, y*u.length)
		}
		// Curves often lie close together, and dashes let the lower one show.
		style := Dashed
		if i == 0 {
			style = Line
		}
		rates.Series = append(rates.Series, series(f.Name(), style, forecastColour+i, rate))
		chances.Series = append(chances.Series, series(f.Name(), style, forecastColour+i, f.Own.ByMission))
	}
	return []Section{
		{Title: "Each chosen model by itself", Tables: t.compact(), Notes: []string{"These take each model as true. The decision allows for its being wrong."}},
		{Charts: drawn(rates, chances)},
	}
}

func otherOptions(f result.Fit) string {
	var others []string
	for _, name := range slices.Sorted(maps.Keys(f.Own.Chosen)) {
		if name != "prior" && name != "loss" {
			others = append(others, name+" = "+f.Options[name])
		}
	}
	return strings.Join(others, ", ")
}
