package risk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// A concentration step keeps the points that a curve fits best and refits the
// curve to them, which never raises the trimmed loss. Many starts take a few
// steps on a thinned sample; the best go on to convergence on all the points;
// and the winner is restarted from nearby, where local minima lie thickly.
const (
	screeningSize  = 160
	screeningSteps = 3
	// screeningWork is the number of starts times the size of the sample.
	screeningWork = 20_000
	// There are as many finalists as finalWork points allow, within these limits.
	finalWork                  = 20_000
	minFinalists, maxFinalists = 3, 12
	// Likewise the rounds of restarts, which very long histories go without.
	restartWork, maxRestarts = 20_000, 5
	maxSteps                 = 200
)

// searchTrimmed returns the best local minimum of the trimmed loss that it finds.
func (s *sample) searchTrimmed() trial {
	screen := s.thinned(screeningSize)
	if LowerMass(len(screen.U), s.Nu).Points() < 3 { // ν is too near 0.5 for so few
		screen = s.thinned(int(6 / (1 - 2*s.Nu)))
	}
	trials := screen.starts()
	seen := make(trodden, len(trials))
	for i, t := range trials {
		trials[i] = screen.concentrate(t, screeningSteps, seen)
	}
	trials = screen.shortlist(trials, min(max(finalWork/len(s.U), minFinalists), maxFinalists))
	clear(seen)
	for i, t := range trials {
		trials[i] = s.converge(t, seen)
	}
	best := s.shortlist(trials, 1)[0]
	for range min(maxRestarts, restartWork/len(s.U)) {
		before := best.loss
		for _, start := range s.neighbours(best) {
			if t := s.converge(start, seen); s.beats(t.loss, best.loss) {
				best = t
			}
		}
		if best.loss == before {
			break
		}
	}
	return s.settle(best)
}

// converge takes steps to a local minimum.
func (s *sample) converge(start trial, seen trodden) trial {
	if s.Loss == Absolute { // least-squares steps only bring it near
		return s.settle(s.concentrate(start, maxSteps, nil))
	}
	return s.concentrate(start, maxSteps, seen)
}

// shortlist returns up to size of the best trials, no two with the same loss.
func (s *sample) shortlist(trials []trial, size int) []trial {
	var chosen []trial
	for len(trials) > 0 && len(chosen) < size {
		least := slices.MinFunc(trials, func(a, b trial) int { return cmp.Compare(a.loss, b.loss) }).loss
		tied := func(t trial) bool { return !s.beats(least, t.loss) }
		chosen = append(chosen, trials[slices.IndexFunc(trials, tied)])
		trials = slices.DeleteFunc(trials, tied)
	}
	return chosen
}

// trimmed returns a curve's trimmed loss, and leaves the sample weighed by it.
func (s *sample) trimmed(scale, shape float64) trial {
	s.setShape(shape)
	return trial{scale: scale, shape: shape, loss: s.supportAt(scale, LowerMass).value}
}

// trodden holds the least loss with which a search has kept each subset of points,
// at about each shape. A search that comes there with a worse curve would only
// follow the first.
type trodden map[[2]float64]float64

// visit reports whether the sample's present subset is worth going on from. It knows
// a subset by a sum of unrelated numbers, one for each point.
func (seen trodden) visit(s *sample, t trial) bool {
	if seen == nil {
		return true
	}
	if s.marks == nil {
		rng := rand.New(rand.NewPCG(1, 1))
		s.marks = make([]float64, len(s.U))
		for i := range s.marks {
			s.marks[i] = rng.Float64()
		}
	}
	key := [2]float64{floats.Dot(s.weights, s.marks), math.Floor(numeric.Log1p(t.shape) / (2 * s.Family.Stride))}
	if least, ok := seen[key]; ok && !s.beats(t.loss, least) {
		return false
	}
	seen[key] = t.loss
	return true
}

// concentrate takes quick steps, each refitting by one Gauss-Newton iteration.
func (s *sample) concentrate(start trial, steps int, seen trodden) trial {
	t := s.trimmed(start.scale, start.shape)
	for i := 0; i < steps && s.ctx.Err() == nil && seen.visit(s, t); i++ {
		shape := t.shape
		if pull, stiffness := s.gaussNewton(shape); stiffness > 0 {
			shape = min(max(shape+pull/stiffness, 0), s.maxShape)
		}
		s.setShape(shape)
		scale := s.leastSquaresScale()
		loss := s.supportAt(scale, LowerMass).value
		if !s.beats(loss, t.loss) {
			break
		}
		t = trial{scale: scale, shape: shape, loss: loss}
	}
	return t
}

// gaussNewton returns half the fall in the weighted squares per unit of shape, and
// half their curvature if the curve is taken as linear in the shape, as the straight
// line is. The sample must be at the given shape.
func (s *sample) gaussNewton(shape float64) (pull, stiffness float64) {
	n, scale, tilt := len(s.weights), s.leastSquaresScale(), s.Family.Tilt
	u, basis, target, slopes := s.U[:n], s.basis[:n], s.target[:n], s.scratch[:n]
	s.Family.ByShape(shape, u, basis, slopes)
	var gg, gd, dd float64
	for i, w := range s.weights {
		g, d := basis[i], scale*slopes[i]+tilt*u[i]
		gg += w * g * g
		gd += w * g * d
		dd += w * d * d
		pull += w * d * (target[i] - scale*g)
	}
	// What the scale can do as well says nothing about the shape.
	if stiffness = dd - gd*gd/gg; !(stiffness > 1e-12*dd) {
		return pull, 0
	}
	return pull, stiffness
}

// settle takes full steps, each refitting exactly, until the loss stops falling.
func (s *sample) settle(start trial) trial {
	t := s.trimmed(start.scale, start.shape)
	for range maxSteps {
		refit := s.preferBoundary(s.descend(math.Log1p(t.shape), s.Family.Stride/64, fixed), fixed)
		if t = s.trimmed(refit.scale, refit.shape); !s.beats(t.loss, refit.loss) || s.ctx.Err() != nil {
			break
		}
	}
	return t
}
