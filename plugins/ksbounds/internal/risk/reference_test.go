package risk

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/srgm/srgm/plugins/ksbounds/internal/growth"
)

var families = []*growth.Family{growth.GoelOkumoto, growth.Line, growth.MusaOkumoto, growth.Duane, growth.DelayedS}

// randomProblem draws n points, as times or counts, with growth or decay, ties,
// empty intervals and bursts. Consecutive seeds cover every family and loss.
func randomProblem(seed, n int) Problem {
	rng := rand.New(rand.NewPCG(uint64(seed), uint64(n)))
	p := Problem{Family: families[seed%5], Loss: Loss(seed / 5 % 2), Nu: 0.49 * rng.Float64()}
	counted, trend := rng.IntN(2) == 0, 5*rng.Float64()-1
	time, failures := 0.1, 1.0
	for i := range n {
		slowing := math.Exp(trend * float64(i) / float64(n))
		burst := math.Exp(rng.NormFloat64())
		if counted {
			time, failures = time+0.5+rng.Float64(), failures+math.Floor(10*burst/slowing)
		} else {
			time, failures = time+math.Floor(10*burst*slowing*rng.Float64()), failures+1
		}
		p.U, p.Y = append(p.U, time), append(p.Y, failures)
	}
	for i := range p.U {
		p.U[i] /= time
	}
	return p
}

func describe(seed int, p Problem) string {
	return fmt.Sprintf("seed %d, %d points, ν %.3f", seed, len(p.U), p.Nu)
}

func sortedResiduals(p Problem, c growth.Curve) []float64 {
	residuals := make([]float64, len(p.U))
	for i, u := range p.U {
		residuals[i] = p.Y[i] - c.At(u)
	}
	slices.Sort(residuals)
	return residuals
}

// upperByDefinition is equation 3, maximised over τ: the distribution follows the
// band's upper edge up to τ and its lower edge after, which removes the
// empirical quantiles from τ − ν to τ + ν. The risk is piecewise linear in τ,
// with corners where either end of that window meets a multiple of 1/n.
func upperByDefinition(p Problem, c growth.Curve) float64 {
	residuals, n := sortedResiduals(p, c), float64(len(p.U))
	worst := 0.0
	for corner := range len(residuals) + 1 {
		for _, from := range []float64{float64(corner) / n, float64(corner)/n - 2*p.Nu} {
			from = min(max(from, 0), 1-2*p.Nu)
			total := 0.0
			for i, r := range residuals {
				removed := max(0, min(float64(i+1)/n, from+2*p.Nu)-max(float64(i)/n, from))
				total += (1/n - removed) * p.Loss.of(r)
			}
			worst = max(worst, total)
		}
	}
	return worst
}

// ranked returns a risk that weighs the losses by their rank from the smallest.
func ranked(p Problem, weight func(rank float64) float64) func(growth.Curve) float64 {
	losses := make([]float64, len(p.U))
	return func(c growth.Curve) float64 {
		p.Family.Basis(c.Shape, p.U, losses)
		for i, g := range losses {
			losses[i] = p.Loss.of(p.Y[i] - c.Scale*g - p.Family.Tilt*c.Shape*p.U[i])
		}
		slices.Sort(losses)
		total := 0.0
		for rank, loss := range losses {
			total += weight(float64(rank)) * loss
		}
		return total / float64(len(losses))
	}
}

func upperBySorting(p Problem) func(growth.Curve) float64 {
	removed := 2 * float64(len(p.U)) * p.Nu
	return ranked(p, func(rank float64) float64 { return min(max(rank+1-removed, 0), 1) })
}

func lowerBySorting(p Problem) func(growth.Curve) float64 {
	n := float64(len(p.U))
	k := math.Floor(n*p.Nu) + 1
	return ranked(p, func(rank float64) float64 {
		switch {
		case rank < n-2*k:
			return 1
		case rank < n-2*k+2:
			return k - n*p.Nu
		}
		return 0
	})
}

// denseSearch minimises a risk on a grid of shapes and of heights in mid-history,
// and on ever finer grids around the best node.
func denseSearch(p Problem, risk func(growth.Curve) float64) float64 {
	top, middle := slices.Max(p.Y), p.U[len(p.U)/2]
	reach := math.Log1p(p.Family.MaxShape(1e-3, top))
	best, position, height := math.Inf(1), reach/2, top/2
	dp, dh := reach/60, top/60
	for _, half := range slices.Concat([]int{30}, slices.Repeat([]int{3}, 30)) {
		centrePosition, centreHeight := position, height
		for i := -half; i <= half; i++ {
			at := min(max(centrePosition+float64(i)*dp, 0), reach)
			c := growth.Curve{Family: p.Family, Shape: math.Expm1(at)}
			offset := c.At(middle)
			c.Scale = 1
			unit := c.At(middle) - offset
			for j := -half; j <= half; j++ {
				h := centreHeight + float64(j)*dh
				c.Scale = (h - offset) / unit
				if r := risk(c); r < best {
					best, position, height = r, at, h
				}
			}
		}
		dp, dh = 0.6*dp, 0.6*dh
	}
	return best
}

// allPlacements returns the least and the largest risk among the fits to every
// way of giving the points a mass's weights.
func allPlacements(s *sample, m Mass) (least, largest float64) {
	least = math.Inf(1)
	var place func(i, whole, partial int)
	place = func(i, whole, partial int) {
		switch {
		case whole < 0 || partial < 0 || whole+partial > len(s.U)-i:
		case i == len(s.U):
			risk := s.minimize(fixed).loss / float64(len(s.U))
			least, largest = min(least, risk), max(largest, risk)
		default:
			s.weights[i] = 1
			place(i+1, whole-1, partial)
			s.weights[i] = m.Fraction
			place(i+1, whole, partial-1)
			s.weights[i] = 0
			place(i+1, whole, partial)
		}
	}
	place(0, m.Whole, m.Partial)
	return least, largest
}

// exceeds allows for the tolerance of the searches.
func exceeds(risk, other float64) bool { return !(risk <= other*(1+1e-6)+1e-6) }

func differs(risk, other float64) bool { return exceeds(risk, other) || exceeds(other, risk) }
