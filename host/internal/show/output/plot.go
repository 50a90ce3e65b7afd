package output

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/srgm/srgm/host/internal/show/view"
)

const plotWidth, plotHeight = 68, 6

// canvas is a chart in characters; its first row is the lowest.
type canvas struct {
	view.Chart
	cells [][plotWidth]rune
}

// plot draws a chart that begins with bars: those, its widest band, and its lines.
func plot(c view.Chart, height int) []string {
	if c.Series[0].Style != view.Bars || !(c.Top > 0) || slices.Max(c.Series[0].Y) == 0 {
		return nil
	}
	p := canvas{Chart: c, cells: make([][plotWidth]rune, height)}
	legend := c.Title + ": █ seen"
	for _, layer := range []struct{ style, key string }{{view.Bars, ""}, {view.Band, "  ░ %s"}, {view.Dashed, "  ─ %s"}, {view.Line, "  • rate and %s"}} {
		key := ""
		for _, s := range c.Series {
			if s.Style == layer.style {
				p.draw(s)
				key = strings.Replace(layer.key, "%s", strings.ToLower(s.Name), 1)
			}
		}
		legend += key
	}
	top := fmt.Sprintf("%.2g", c.Top)
	if c.Top >= 10 && c.Top < 1e7 {
		top = fmt.Sprintf("%.0f", c.Top)
	}
	lines, margin := []string{legend}, strings.Repeat(" ", len(top))
	for row := height - 1; row >= 0; row-- {
		label := margin + "│"
		if row == height-1 {
			label = top + "┤"
		}
		lines = append(lines, strings.TrimRight(label+strings.ReplaceAll(string(p.cells[row][:]), "\x00", " "), " "))
	}
	return append(lines, margin[1:]+"0└"+p.axis())
}

func (p *canvas) draw(s view.Series) {
	height := float64(len(p.cells))
	for column := range plotWidth {
		x := p.From + (p.To-p.From)*(float64(column)+0.5)/plotWidth
		i := sort.SearchFloat64s(s.X, x)
		if i == 0 || i == len(s.X) {
			continue
		}
		at := func(ys []float64) float64 {
			return (ys[i-1] + (ys[i]-ys[i-1])*(x-s.X[i-1])/(s.X[i]-s.X[i-1])) / p.Top * height
		}
		for row := range p.cells {
			cell, floor := &p.cells[row][column], float64(row)
			switch {
			case s.Style == view.Bars:
				*cell = block(s.Y[i-1]/p.Top*height-floor, row == 0)
			case s.Style == view.Band:
				if at(s.Y) < floor+1 && at(s.Upper) > floor {
					*cell = '░'
				}
			case math.Floor(at(s.Y)) != floor:
			case s.Style == view.Dashed && (*cell == 0 || *cell == '░'):
				*cell = '─'
			case s.Style == view.Line && column%3 == 0: // dotted, so that what lies behind shows through
				*cell = '•'
			}
		}
	}
}

// block fills a part of a cell. In the lowest row, even a sliver shows.
func block(part float64, lowest bool) rune {
	eighths := math.Round(8 * part)
	if part <= 0 || eighths == 0 && !lowest {
		return 0
	}
	return '▁' + rune(min(max(eighths, 1), 8)) - 1
}

// axis sets the rules' names and then the ticks in the line, where they have room.
func (p *canvas) axis() string {
	line := []rune(strings.Repeat("─", plotWidth))
	for _, mark := range slices.Concat(p.Rules, p.Ticks) {
		label := []rune("┴" + mark.Text)
		from := int((mark.X - p.From) / (p.To - p.From) * plotWidth)
		if to := from + len(label); to <= plotWidth && strings.Trim(string(line[max(0, from-1):min(to+1, plotWidth)]), "─") == "" {
			copy(line[from:], label)
		}
	}
	return string(line)
}
