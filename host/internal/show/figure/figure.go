// Package figure draws a chart as a file for a paper.
package figure

import (
	"bytes"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// Formats are those that Draw writes, named as files end.
var Formats = []string{"svg", "pdf", "png"}

const (
	width, height = 16 * vg.Centimeter, 10 * vg.Centimeter
	dotsPerInch   = 200
	// aboveLegend is the part of the height that a legend may take.
	aboveLegend = 0.36
)

// pens differ in their dashes too, for print in grey. The colours are Okabe and Ito's.
var pens = []draw.LineStyle{
	{Color: color.Gray{Y: 0x30}},
	{Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}},
	{Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}, Dashes: []vg.Length{6, 3}},
	{Color: color.RGBA{0x00, 0x9e, 0x73, 0xff}, Dashes: []vg.Length{2, 2}},
	{Color: color.RGBA{0xcc, 0x79, 0xa7, 0xff}, Dashes: []vg.Length{8, 2, 2, 2}},
	{Color: color.RGBA{0xe6, 0x9f, 0x00, 0xff}, Dashes: []vg.Length{12, 3}},
	{Color: color.RGBA{0x56, 0xb4, 0xe9, 0xff}, Dashes: []vg.Length{4, 2, 1, 2}},
}

// Draw returns a chart of rising curves in one of the Formats.
func Draw(chart view.Chart, format string) ([]byte, error) {
	p := plot.New()
	p.X.Label.Text = plain.Line(chart.XLabel)
	p.Y.Label.Text = chart.YLabel
	p.Legend.TextStyle.Font.Size = 9
	p.Legend.YOffs = 4
	var highestSeen float64
	for _, s := range chart.Series {
		if err := addSeries(p, s); err != nil {
			return nil, err
		}
		if s.Colour == 0 {
			highestSeen = max(highestSeen, slices.Max(s.Y))
		}
	}
	// A curve that runs away must not flatten the data.
	p.Y.Min, p.Y.Max = 0, min(p.Y.Max, 1.5*highestSeen)
	p.X.Min, p.X.Max = chart.From, chart.To
	for _, rule := range chart.Rules {
		p.Add(&plotter.Line{
			XYs:       plotter.XYs{{X: rule.X, Y: aboveLegend * p.Y.Max}, {X: rule.X, Y: p.Y.Max}},
			LineStyle: draw.LineStyle{Color: color.Gray{Y: 0x99}, Width: 0.5},
		})
	}
	p.X.Tick.Marker = ticks(chart.Ticks)
	p.Y.Tick.Marker = ticks(view.NumberTicks(0, p.Y.Max))
	return encode(p, format)
}

func ticks(marks []view.Mark) (all plot.ConstantTicks) {
	for _, mark := range marks {
		all = append(all, plot.Tick{Value: mark.X, Label: mark.Text})
	}
	return all
}

func addSeries(p *plot.Plot, s view.Series) error {
	name, pen := plain.Line(s.Name), pens[s.Colour]
	switch s.Style {
	case view.Band:
		upper := points(s.X, s.Upper)
		slices.Reverse(upper)
		area, err := plotter.NewPolygon(append(points(s.X, s.Y), upper...))
		if err != nil {
			return err
		}
		area.Color = color.RGBA{0xd6, 0xe8, 0xf3, 0xff}
		area.Width = 0
		p.Add(area)
		p.Legend.Add(name, area)
	case view.Dots, view.Rings:
		dots := &plotter.Scatter{XYs: points(s.X, s.Y), GlyphStyle: draw.GlyphStyle{Color: pen.Color, Radius: 1.4, Shape: draw.CircleGlyph{}}}
		if s.Style == view.Rings {
			dots.Shape, dots.Radius = draw.RingGlyph{}, 1.9
		}
		p.Add(dots)
		p.Legend.Add(name, dots)
	default:
		pen.Width = 1.2
		line := &plotter.Line{XYs: points(s.X, s.Y), LineStyle: pen}
		p.Add(line)
		p.Legend.Add(name, line)
	}
	return nil
}

func points(x, y []float64) plotter.XYs {
	all := make(plotter.XYs, len(x))
	for i := range x {
		all[i] = plotter.XY{X: x[i], Y: y[i]}
	}
	return all
}

func encode(p *plot.Plot, format string) ([]byte, error) {
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return nil, err
	}
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
	const margin = 6
	p.Draw(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin))
	var file bytes.Buffer
	_, err = canvas.WriteTo(&file)
	return file.Bytes(), err
}
