package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
)

// member is a model in the forecast. It speaks for all that forecast as it does.
type member struct {
	// asked and standard are its jobs in Fits.
	asked, standard  *model.Job
	weight, evidence float64
}

// luck is the evidence that can arise by chance among so many models. Only what lies
// beyond narrows a model's distribution, and lets it stray from the drifting rate.
const luck = 8

// leeway is how much further its record lets the log of its forecast stray.
func (m member) leeway() float64 { return max(0, m.evidence-luck) / 4 }

// spread narrows its distribution, on evidence beyond luck.
func (m member) spread() float64 { return max(0.5, math.Exp(-m.leeway()/2)) }

// expected returns the failures in a horizon that the model was asked about.
func (m member) expected(horizon float64) float64 {
	if m.asked.Forecast() != nil {
		return m.asked.Expected(horizon)
	}
	return m.standard.Expected(horizon)
}

// between returns the failures from one such horizon to a later one.
func (m member) between(from, to float64) float64 {
	difference := m.standard.Expected(to) - m.standard.Expected(from)
	if math.IsNaN(difference) {
		return math.Inf(1) // the curve has overflowed
	}
	return max(0, difference)
}

// rate returns the intensity ahead of the history's end or, failing that, the
// slope of the forecast between the steps on either side.
func (m member) rate(ahead float64, steps []float64) float64 {
	if intensity := m.standard.Answer.Intensity; intensity.Known() {
		return intensity.At(m.standard.History.End + ahead)
	}
	i, _ := slices.BinarySearch(steps, ahead)
	from, to := steps[max(0, i-1)], steps[min(i+1, len(steps)-1)]
	if i == len(steps) {
		from = steps[i-2]
	}
	return m.between(from, to) / (to - from)
}

var zCautious = mathext.NormalQuantile(cautious)

// logRange is the log of a quantity: its median, its two cautious ends, and the
// deviation of a normal distribution that is as wide.
type logRange struct{ low, middle, high, deviation float64 }

func rangeOf(m lognormal.Mixture) logRange {
	low, high := m.LogQuantile(1-cautious), m.LogQuantile(cautious)
	return logRange{low, m.LogQuantile(0.5), high, (high - low) / (2 * zCautious)}
}
