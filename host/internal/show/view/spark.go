package view

import (
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// Spark is a row's small chart: the failures of recent periods, and of the next.
type Spark struct {
	Past []float64
	Next float64
}

// Top is the height of the chart.
func (s Spark) Top() float64 { return max(1, s.Next, slices.Max(append([]float64{0}, s.Past...))) }

// Text draws the past in block characters.
func (s Spark) Text() string {
	blocks := []rune("_▁▂▃▄▅▆▇█")
	var b strings.Builder
	for _, y := range s.Past {
		b.WriteRune(blocks[int(math.Ceil(8*y/s.Top()))])
	}
	return b.String()
}

func spark(r *result.Result) Spark {
	const mostPeriods = 12
	if r.Curves == nil || r.Forecast == nil {
		return Spark{}
	}
	heights, _ := perPeriod(r.Curves.Periods)
	return Spark{heights[max(0, len(heights)-mostPeriods):], r.Forecast.Expected / r.Forecast.Horizon * r.Curves.Periods.Length}
}
