package poisson

import (
	"context"
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// problem is a family facing a history.
type problem struct {
	Family
	sample
	frame *Frame
	// exact holds the sample's cells on the family's clock.
	exact []cell
	// places holds their middles on the scale on which the curves are smooth.
	places []float64
}

func newProblem(family Family, h sdk.History) (*problem, error) {
	p := &problem{Family: family, sample: newSample(h, family)}
	switch needed := max(len(p.Params), 2); {
	case p.failures < float64(needed) && p.dropped > 0:
		return nil, sdk.Unsuited("needs at least %d failures after time 0", needed)
	case p.failures < float64(needed):
		return nil, sdk.Unsuited("needs at least %d failures", needed)
	case p.grouped && p.span < needed:
		return nil, sdk.Unsuited("needs failures spread over at least %d intervals", needed)
	case p.span < 2:
		return nil, sdk.Unsuited("needs failures at different times")
	}
	p.exact = onClock(p.cells, p.Clock)
	p.places = make([]float64, len(p.cells))
	for i, c := range p.cells {
		if p.Clock == Logarithmic && !p.grouped {
			p.places[i] = p.exact[i].to
			p.constant -= c.weight * p.places[i] // from a density in ln u to one in u
		} else {
			p.places[i] = p.Clock.read(c.middle())
		}
	}
	p.frame = p.sample.frame(p.places, h.End)
	if p.Clock == Steep {
		for i, u := range p.places {
			p.places[i] = numeric.Log(u)
		}
	}
	return p, nil
}

// surface returns the log-likelihood of the cells, less the sample's constant,
// with the best height for each shape. It adds the given offset.
func (p *problem) surface(ctx context.Context, cells []cell, offset float64) likelihood.Surface {
	n, start, end := p.failures, p.Clock.read(0), p.Clock.read(1)
	best := n*numeric.Log(n) - n
	s := likelihood.Surface{Axes: p.Axes, Rough: p.rough()}
	slow := len(cells) > 1000 || s.Rough
	places := p.shortCut(cells)
	if places != nil {
		s.Log = func(theta likelihood.Point) float64 {
			if slow && ctx.Err() != nil {
				return math.NaN()
			}
			return offset + places(theta) + best
		}
		return s
	}
	s.Log = func(theta likelihood.Point) float64 {
		if slow && ctx.Err() != nil {
			return math.NaN()
		}
		curve := p.Curve(theta, p.frame)
		sum, logMass := offset+logSum(curve, cells, p.grouped), curve.LogMass(start, end)
		if p.Absolute {
			return sum - numeric.Exp(logMass)
		}
		return sum - n*logMass + best
	}
	return s
}

// shortCut returns the family's quicker likelihood of the cells' places, if it has one.
func (p *problem) shortCut(cells []cell) func(likelihood.Point) float64 {
	switch {
	case p.grouped && p.OfCounts != nil:
		return p.OfCounts(counts(cells, p.failures), p.frame)
	case !p.grouped && p.OfTimes != nil:
		return p.OfTimes(points(cells, p.failures), p.frame)
	}
	return nil
}

// condensed returns the surface of a history condensed to so many pieces.
func (p *problem) condensed(ctx context.Context, pieces int) likelihood.Surface {
	cells := condense(p.cells, p.places, p.Clock != Linear, pieces)
	return p.surface(ctx, onClock(cells, p.Clock), p.logWidths(p.cells)-p.logWidths(cells))
}

// shortens reports whether condensing to so many pieces is worth its while.
func (p *problem) shortens(pieces int) bool { return 3*pieces*ruleSize < 2*len(p.cells) }

const mostPieces = 64

// maximise returns the likelihood around its peaks, and its exact maximum. It
// works on a condensed history, the coarsest that agrees with the whole one at
// the optimum.
func (p *problem) maximise(ctx context.Context) (likelihood.Region, float64) {
	exact := p.surface(ctx, p.exact, 0)
	if p.rough() {
		return p.explore(ctx, exact)
	}
	var peaks []likelihood.Peak
	// A finer surface has the peaks of a coarser one, a little moved.
	search := func(s likelihood.Surface) []likelihood.Peak {
		if moved := s.Revisit(peaks); len(moved) > 0 {
			return moved
		}
		return s.Search(p.Starts, max(p.Climbs, 1))
	}
	tolerance := 1e-4 + 1e-8*p.failures
	direct := !p.grouped && len(p.cells) <= p.Direct
	for pieces := max(p.Pieces, 1); !direct && pieces <= mostPieces && p.shortens(pieces); pieces *= 2 {
		s := p.condensed(ctx, pieces)
		if peaks = search(s); len(peaks) == 0 {
			continue
		}
		log := exact.Log(peaks[0].At)
		if math.Abs(log-peaks[0].Log) < tolerance {
			return likelihood.Region{Surface: s, Peaks: peaks}, log + p.constant
		}
		if !(math.Abs(log-peaks[0].Log) < 0.1) && pieces < mostPieces {
			peaks = nil // this surface is too coarse to go by
		}
	}
	return p.solution(exact, search(exact))
}

func (p *problem) solution(exact likelihood.Surface, peaks []likelihood.Peak) (likelihood.Region, float64) {
	if len(peaks) == 0 {
		return likelihood.Region{}, math.NaN()
	}
	return likelihood.Region{Surface: exact, Peaks: peaks}, peaks[0].Log + p.constant
}

// logWidths returns the part of the log-likelihood of counts that comes from the
// lengths of the intervals, which condensing evens out.
func (p *problem) logWidths(cells []cell) float64 {
	if !p.grouped {
		return 0
	}
	sum := 0.0
	for _, c := range cells {
		sum += c.weight * numeric.Log(c.to-c.from)
	}
	return sum
}

// members returns the estimate at each point of a region that has a multiplier
// axis, unless the family is Absolute.
func (p *problem) members() func(likelihood.Point) Estimate {
	start, end := p.Clock.read(0), p.Clock.read(1)
	logFailures := numeric.Log(p.failures)
	shape := likelihood.Remember(func(theta likelihood.Point) Estimate {
		e := Estimate{Frame: p.frame, Theta: theta, Curve: p.Curve(theta, p.frame), Clock: p.Clock}
		if !p.Absolute {
			e.LogHeight = logFailures - e.Curve.LogMass(start, end)
		}
		return e
	}, len(p.Axes))
	if p.Absolute {
		return shape
	}
	return func(x likelihood.Point) Estimate {
		e := shape(x)
		e.LogHeight += x[len(p.Axes)]
		return e
	}
}
