package recurrent

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mathext"
)

// Surge compares the failures at the latest ages with what a power law expects.
type Surge struct {
	// Width is the length of those ages.
	Width float64
	// OldestOnly says that they lead up to the fleet's greatest age, and not to
	// each system's own end.
	OldestOnly bool

	Failures int
	Expected float64
}

// chance returns the Poisson probability of so many failures or more.
func (s Surge) chance() float64 { return mathext.GammaIncReg(float64(s.Failures), s.Expected) }

// Surge looks for far more failures at the latest ages than the fleet's power law
// expects. It tries the last 1/4, 1/8, … 1/128 of the longest record, and returns
// the stretch that chance explains least. It reports false if none stands out.
func (p PowerLaw) Surge(f Fleet) (Surge, bool) {
	const (
		leastRatio = 1.5
		// Twelve stretches are tried, so chance alone raises at most 1 alarm in 800.
		mostChance = 1e-4
	)
	longest := 0.0
	for _, s := range f {
		longest = max(longest, s.End-s.Start)
	}
	tick := f.tick()
	var worst Surge
	least := mostChance
	for parts := 4.0; parts <= 128; parts *= 2 {
		// Where ages are rounded, part of a day would get the whole day's failures.
		width := tick * math.Ceil(longest/parts/tick)
		for _, oldestOnly := range []bool{false, true} {
			s := p.latest(f, width, tick, oldestOnly)
			farMore := s.Expected > 0 && float64(s.Failures) >= leastRatio*s.Expected
			if farMore && s.chance() < least {
				worst = s
				least = s.chance()
			}
		}
	}
	return worst, least < mostChance
}

// latest counts the failures in one stretch. Each system is held to its own total,
// so that one which always fails often is not mistaken for one that wears out.
func (p PowerLaw) latest(f Fleet, width, tick float64, oldestOnly bool) Surge {
	surge := Surge{Width: width, OldestOnly: oldestOnly}
	for _, s := range f {
		from := s.End - width
		if oldestOnly {
			from = p.oldest - width
		}
		from = max(from, s.Start)
		if from >= s.End {
			continue
		}
		times := s.freeTimes()
		earlier := sort.SearchFloat64s(times, from+tick/2)
		stretch := newWindow(Span{from, s.End}, s.End).mass(p.Beta)
		whole := newWindow(Span{s.Start, s.End}, s.End).mass(p.Beta)
		surge.Failures += len(times) - earlier
		surge.Expected += float64(len(times)) * stretch / whole
	}
	return surge
}

// freeTimes leaves out a failure that ended the record, which is bound to be late.
func (s System) freeTimes() []float64 {
	last := len(s.Times) - 1
	if last >= 0 && s.Times[last] == s.End {
		return s.Times[:last]
	}
	return s.Times
}

// tick returns the unit to which ages may have been rounded: the least gap
// between two of them.
func (f Fleet) tick() float64 {
	ages := make([]float64, 0, f.Failures()+2*len(f))
	for _, s := range f {
		ages = append(ages, s.Start, s.End)
		ages = append(ages, s.Times...)
	}
	slices.Sort(ages)
	rounding := 1e-12 * f.Oldest()
	tick := f.Oldest()
	for i := 1; i < len(ages); i++ {
		gap := ages[i] - ages[i-1]
		if gap > rounding {
			tick = min(tick, gap)
		}
	}
	return tick
}
