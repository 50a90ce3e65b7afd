package drift

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/internal/numeric"
)

// bin is a span of scaled time.
type bin struct {
	from, to, width float64
	failures        float64
	// age and logAge are what the two slopes multiply; both are 0 at half time.
	age, logAge float64
	// fading is, for each scale, the mean correlation of the bin with its own edge.
	fading [len(scales)]float64
}

func newBin(from, to float64) bin {
	middle := (from + to) / 2
	b := bin{from: from, to: to, width: to - from, age: 0.5 - middle, logAge: -math.Log((middle + 0.02) / 0.52)}
	for k, scale := range scales {
		if b.fading[k] = 1; b.width > 0 {
			b.fading[k] = -numeric.Expm1(-b.width/scale) * scale / b.width
		}
	}
	return b
}

// binsOf cuts the past finely at its end and coarsely before, which leaves about
// 18 bins whatever the number of failures. The oldest comes first.
func (p *Posterior) binsOf(h history.History) []bin {
	const finest, growth, widest = 1.0 / 400, 1.4, 0.1
	var bins []bin
	later, edge := h, 1.0
	for width := finest; later.End > 0; width = min(growth*width, widest) {
		earlier := history.History{}
		if edge -= width; edge > widest/2 {
			earlier = history.Until(h, history.Edge(h, p.clock.real(edge*p.length)))
		}
		if earlier.End < later.End {
			b := newBin(p.scaled(earlier.End), p.scaled(later.End))
			b.failures = float64(history.Between(h, earlier, later))
			bins, later = append(bins, b), earlier
		}
	}
	slices.Reverse(bins)
	return bins
}
