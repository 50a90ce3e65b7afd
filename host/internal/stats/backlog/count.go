package backlog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// Arrivals is a negative binomial number of new bugs, or of closings.
type Arrivals struct{ Mean, Size float64 }

// count is the distribution of a whole number: masses[i] is the chance of i units.
type count struct {
	masses []float64
	unit   float64
}

// negativeBinomial leaves out a negligible upper tail. A mean too large to tabulate is counted
// in larger units.
func negativeBinomial(a Arrivals) count {
	const largestMean, leastSize, negligible = 20_000, 0.05, -18
	c := count{unit: max(1, math.Ceil(a.Mean/largestMean))}
	mean, size := a.Mean/c.unit, min(max(a.Size, leastSize), 1e6)
	if !(mean > 0) {
		return count{masses: []float64{1}, unit: 1}
	}
	log, peak := -size*math.Log1p(mean/size), math.Inf(-1)
	for k := 0.0; (k <= mean || log > peak+negligible) && k < 50*largestMean; k++ {
		c.masses, peak = append(c.masses, math.Exp(log)), max(peak, log)
		log += math.Log((k + size) / (k + 1) * mean / (mean + size))
	}
	floats.Scale(1/floats.Sum(c.masses), c.masses)
	return c
}

func betaBinomial(n int, alpha, beta float64) count {
	logs := make([]float64, n+1)
	for k := range n {
		closed, left := float64(k), float64(n-k)
		logs[k+1] = logs[k] + math.Log(left*(alpha+closed)/((closed+1)*(beta+left-1)))
	}
	total := floats.LogSumExp(logs)
	for k, log := range logs {
		logs[k] = math.Exp(log - total)
	}
	return count{masses: logs, unit: 1}
}

// pile is the distribution of the bugs open on some day: those open now, plus those that come,
// less those that close. What falls under 0 is 0.
type pile struct {
	now float64
	// coming holds the chance of at most each number of units.
	coming count
	// closing holds the values of the closings, and chances their masses. A wide count has its
	// neighbouring values joined.
	closing, chances []float64
}

func newPile(now int, coming, closing count) pile {
	const mostValues = 1000
	p := pile{now: float64(now), coming: count{floats.CumSum(make([]float64, len(coming.masses)), coming.masses), coming.unit}}
	for from := 0; from < len(closing.masses); {
		to := min(from+1+2*from/mostValues, len(closing.masses))
		p.closing = append(p.closing, math.Round(closing.unit*float64(from+to-1)/2))
		p.chances = append(p.chances, floats.Sum(closing.masses[from:to]))
		from = to
	}
	return p
}

func (p pile) atMost(k int) (chance float64) {
	last := float64(len(p.coming.masses) - 1)
	for i := 0; k >= 0 && i < len(p.closing); i++ {
		if room := (float64(k) - p.now + p.closing[i]) / p.coming.unit; room >= 0 {
			chance += p.chances[i] * p.coming.masses[int(min(room, last))]
		}
	}
	return min(chance, 1)
}

func (p pile) exactly(k int) float64 { return p.atMost(k) - p.atMost(k-1) }

// Outlook is the distribution of the bugs that will be open on one day.
type Outlook struct {
	byAge, byPace pile
	paceWeight    float64
}

// AtMost returns the chance that no more than k are.
func (o Outlook) AtMost(k int) float64 {
	return (1-o.paceWeight)*o.byAge.atMost(k) + o.paceWeight*o.byPace.atMost(k)
}

// Quantile returns the least count that reaches a chance.
func (o Outlook) Quantile(chance float64) float64 { return numeric.CountQuantile(o.AtMost, chance) }
