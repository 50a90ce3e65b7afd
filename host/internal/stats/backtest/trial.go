package backtest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/host/internal/history"
)

// Trial is a fold whose outcome, up to the next trial's cut-off, is cut into parts.
// No failure is in two trials, and the parts show a model that knows when failures
// come as well as how many.
type Trial struct {
	*Fold
	// Edges are the ends of the parts, from the cut-off, and Counts their failures.
	Edges  []float64
	Counts []int
}

func trials(h history.History, folds []*Fold) []*Trial {
	const failuresPerPart, mostParts = 4, 10
	all := make([]*Trial, len(folds))
	for i, f := range folds {
		from, to := f.Past.End, h.End
		if i+1 < len(folds) {
			to = folds[i+1].Past.End
		}
		usual := float64(f.Past.Failures()) * (to - from) / from
		parts := min(max(math.Floor(usual/failuresPerPart+1e-6), 1), mostParts)
		t, earlier := &Trial{Fold: f}, f.Past
		for part := 1.0; part <= parts; part++ {
			later := history.Until(h, history.Edge(h, to-(to-from)*(1-part/parts)))
			if later.End > earlier.End {
				t.Edges, t.Counts = append(t.Edges, later.End-from), append(t.Counts, history.Between(h, earlier, later))
				earlier = later
			}
		}
		f.ahead, all[i] = t.Edges, t
	}
	return all
}

// EndsBy reports whether all that the trial is scored on was known at a time.
func (t *Trial) EndsBy(time float64) bool {
	return t.Past.End+max(t.Horizon, slices.Max(t.Edges)) <= time*(1+1e-9)
}

// Failures returns the failures in all the parts.
func (t *Trial) Failures() (total int) {
	for _, count := range t.Counts {
		total += count
	}
	return total
}

// Every forecast is scored with the same allowance for bursts: an even mixture of
// these sizes of a gamma factor, from very bursty to Poisson.
var burstSizes = [...]float64{1, 4, 16, 64, 1e4}

// LogChance returns the log of the probability that a forecast gave to the counts
// that came, but for a term that all forecasts share. expected gives its failures up
// to each edge. The total is negative binomial, and its split among the parts is
// Dirichlet-multinomial, so that a wrong level is charged once and not in every part.
func (t *Trial) LogChance(expected func(ahead float64) float64) float64 {
	const least, most = 1e-3, 1e12
	means, before := make([]float64, len(t.Edges)), 0.0
	for i, edge := range t.Edges {
		through := max(before, min(expected(edge), most))
		means[i], before = through-before+least/float64(len(means)), through
	}
	mean, failures := floats.Sum(means), float64(t.Failures())
	var totals, splits [len(burstSizes)]float64
	for j, size := range burstSizes {
		// The factor's log has a mean of 0, or forecasting too many would cost less than too few.
		scale := mean / math.Exp(mathext.Digamma(size))
		totals[j] = logRising(size, failures) - size*math.Log1p(scale) - failures*math.Log1p(1/scale)
		concentration := size * float64(len(means))
		splits[j] = -logRising(concentration, failures)
		for i, count := range t.Counts {
			splits[j] += logRising(concentration*means[i]/mean, float64(count))
		}
	}
	return floats.LogSumExp(totals[:]) + floats.LogSumExp(splits[:])
}

// logRising is the log of x(x + 1)…(x + n − 1).
func logRising(x, n float64) float64 {
	if n == 0 {
		return 0
	}
	top, _ := math.Lgamma(x + n)
	bottom, _ := math.Lgamma(x)
	return top - bottom
}
