package view

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/result"
)

// Chart is a plot, in the form that the report's script draws.
type Chart struct {
	Title string `json:"-"`
	// Caption says how to read it.
	Caption string `json:"-"`
	// Main marks the chart that a page is about. It is set wide, and a terminal draws it.
	Main   bool   `json:"-"`
	XLabel string `json:"xLabel"`
	YLabel string `json:"yLabel"`
	// Origin, if set, is the moment of x = 0, and x counts days.
	Origin string `json:"origin,omitempty"`
	// The x axis runs From and To, with these Ticks. Top, if set, ends the y axis.
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Top   float64 `json:"top,omitempty"`
	Ticks []Mark  `json:"ticks"`
	// Percent shows the y values as shares.
	Percent bool `json:"percent,omitempty"`
	// IsWhole says that the y values are counts.
	IsWhole bool `json:"whole,omitempty"`
	// Rules are named upright lines, and Labels are words within the plot.
	Rules  []Mark   `json:"rules,omitempty"`
	Labels []Mark   `json:"labels,omitempty"`
	Series []Series `json:"series"`

	// usage is set if x counts use.
	usage *calendar.Usage
}

// Mark is a text at a place.
type Mark struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y,omitempty"`
	Text string  `json:"text"`
}

// The styles of series. A band runs from Y to Upper, and bars have one more X than Y.
const (
	Line   = "line"
	Dashed = "dashed"
	Steps  = "steps"
	Dots   = "points"
	Rings  = "rings"
	Band   = "band"
	Bars   = "bars"
)

// Series is one curve. Colour indexes a palette in which 0 is for the data.
type Series struct {
	Name   string    `json:"name"`
	Style  string    `json:"style"`
	Colour int       `json:"colour"`
	X      []float64 `json:"x"`
	Y      []float64 `json:"y"`
	Upper  []float64 `json:"upper,omitempty"`
}

// The colours of the palette.
const (
	dataColour = iota
	forecastColour
	firstOtherColour
)

func series(name, style string, colour int, p result.Points) Series {
	return Series{Name: name, Style: style, Colour: colour, X: p.X, Y: p.Y}
}

func band(name string, b result.Band) Series {
	return Series{Name: name, Style: Band, Colour: forecastColour, X: b.X, Y: b.Lower, Upper: b.Upper}
}

func banded(name string, level float64, b result.Band) []Series {
	return []Series{series(name, Line, forecastColour, b.Points), band(percent(level)+" interval", b)}
}

func level(name string, colour int, y, from, to float64) Series {
	return Series{Name: name, Style: Dashed, Colour: colour, X: []float64{from, to}, Y: []float64{y, y}}
}

func timeChart(d result.Data, title, yLabel, caption string) Chart {
	c := Chart{Title: title, Caption: caption, XLabel: "Test time (" + ownUnit(d).name + ")", YLabel: yLabel, Origin: d.Origin}
	if d.Origin != "" {
		c.XLabel = "Date"
	}
	if d.Usage != nil {
		c.XLabel = "Date, spaced by " + d.Unit
		c.usage = d.Usage
	}
	return c
}

// drawn returns the charts that have something to show, with their axes settled.
func drawn(charts ...Chart) (kept []Chart) {
	for _, c := range charts {
		c.Series = slices.DeleteFunc(c.Series, func(s Series) bool { return len(s.Y) == 0 })
		if len(c.Series) == 0 {
			continue
		}
		if c.From == c.To {
			c.From, c.To = math.Inf(1), math.Inf(-1)
			for _, s := range c.Series {
				c.From, c.To = min(c.From, slices.Min(s.X)), max(c.To, slices.Max(s.X))
			}
		}
		if c.Ticks = dateTicks(result.Data{Origin: c.Origin}, c.From, c.To); c.Ticks == nil {
			c.Ticks = NumberTicks(c.From, c.To)
		}
		if c.usage != nil {
			c.Ticks = usageTicks(c.usage, c.From, c.To)
		}
		kept = append(kept, c)
	}
	return kept
}

const mostTicks = 8

// NumberTicks puts a few ticks on round numbers.
func NumberTicks(from, to float64) (ticks []Mark) {
	if !(to > from) || math.IsInf(to-from, 0) {
		return []Mark{{X: from, Text: number(from)}}
	}
	step := math.Pow(10, math.Floor(math.Log10((to-from)/mostTicks)))
	for i := 0; (to-from)/step >= mostTicks; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	first := math.Ceil(from / step)
	for i := 0.0; i <= mostTicks && (first+i)*step <= to; i++ {
		x := (first + i) * step
		text := exact(x)
		if step >= 1 {
			text = number(x)
		}
		ticks = append(ticks, Mark{X: x, Text: text})
	}
	return ticks
}

// dateTicks puts ticks on whole days, Mondays, or the firsts of months or years.
func dateTicks(d result.Data, from, to float64) (ticks []Mark) {
	clock := d.Clock()
	if d.Origin == "" || to-from < 2 || clock.Date(to) == "" {
		return nil
	}
	start := time.Unix(clock.Origin.Unix()+int64(86400*from), 0).UTC()
	year, month, day := start.Date()
	days, months, layout := 0, 0, "2 Jan 2006"
	switch least := (to - from) / (mostTicks - 1); {
	case least <= 1:
		days = 1
	case least <= 14:
		days, day = 7*int(math.Ceil(least/7)), day-(int(start.Weekday())+6)%7
	case least <= 182:
		months = []int{1, 2, 3, 6, 6, 6}[int(least/30.5)]
		month, day, layout = month-(month-1)%time.Month(months), 1, "Jan 2006"
	default:
		months, month, day, layout = 12*int(math.Ceil(least/365.25)), 1, 1, "2006"
	}
	for at := time.Date(year, month, day, 0, 0, 0, 0, time.UTC); clock.Days(at) <= to; at = at.AddDate(0, months, days) {
		if x := clock.Days(at); x >= from {
			ticks = append(ticks, Mark{X: x, Text: at.Format(layout)})
		}
	}
	return ticks
}

// Figures is the chart as text: every bar, and a sample of each curve.
func (c Chart) Figures() Table {
	const mostRows = 12
	t := Table{Columns: []Column{text("Series"), text(c.XLabel), numeric(c.YLabel)}}
	x, y := func(x float64) string {
		return cmp.Or(result.Data{Origin: c.Origin, Usage: c.usage}.Clock().Date(x), number(x))
	}, number
	if c.Percent {
		y = share
	}
	for _, s := range c.Series {
		stride := 1 + (len(s.Y)-1)/mostRows
		for i := range s.Y {
			switch {
			case s.Style == Bars:
				t.add(s.Name, x(s.X[i])+" to "+x(s.X[i+1]), y(s.Y[i]))
			case (len(s.Y)-1-i)%stride != 0 || s.X[i] < c.From || s.X[i] > c.To:
			case s.Style == Band:
				t.add(s.Name, x(s.X[i]), y(s.Y[i])+" to "+y(s.Upper[i]))
			default:
				t.add(s.Name, x(s.X[i]), y(s.Y[i]))
			}
		}
	}
	return t
}
