package recurrent

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Step is the mean cumulative function at an age at which some system failed.
type Step struct {
	Age              float64
	AtRisk, Failures int
	Mean, Variance   float64

	// jump is what one more failure would add to Mean, had it come in the quiet
	// ages before the next step or the end of observation.
	jump float64
	// poisson is Σ dⱼ/Yⱼ², and sensitivity is Σₖ wₖ².
	poisson, sensitivity float64
}

// Error returns the standard error of Mean. The systems behind it are the harmonic
// mean of those at risk.
func (s Step) Error() StandardError {
	const rounding = 1e-9
	return StandardError{
		Model:       math.Sqrt(s.poisson),
		Robust:      math.Sqrt(s.Variance),
		sensitivity: s.sensitivity,
		systems:     s.Mean/s.poisson + rounding,
	}
}

// Unseen returns what an upper bound must add where few systems are left. If they
// happen to be quiet, that lowers both Mean and its error. It is half of what a
// failure of theirs would weigh beyond the average failure so far.
func (s Step) Unseen() float64 { return max(0, s.jump-s.poisson/s.Mean) / 2 }

// stepAt returns the last step up to an age, or the zero Step if there is none.
func stepAt(steps []Step, age float64) Step {
	next := sort.Search(len(steps), func(i int) bool { return steps[i].Age > age })
	if next == 0 {
		return Step{}
	}
	return steps[next-1]
}

type failure struct {
	age    float64
	system int
}

func (f Fleet) failuresByAge() []failure {
	failures := make([]failure, 0, f.Failures())
	for k, s := range f {
		for _, t := range s.Times {
			failures = append(failures, failure{t, k})
		}
	}
	slices.SortFunc(failures, func(a, b failure) int { return cmp.Compare(a.age, b.age) })
	return failures
}

// MCF returns Nelson's estimate M = Σ dⱼ/Yⱼ with the variance of Lawless and
// Nadeau, V = Σₖ rₖ², where rₖ = Σⱼ (dₖⱼ − dⱼ/Yⱼ)/Yⱼ over the ages at which
// system k is observed. Where V is 0 it gives the Poisson variance Σ dⱼ/Yⱼ².
//
// Each age lowers every observed rₖ by the same dⱼ/Yⱼ², so rₖ is kept as an
// offset from the running total of these, and V is updated from the sum of the
// observed rₖ. After sorting, a failure then takes constant time. The same goes
// for wₖ = Σⱼ dⱼ/Yⱼ², the part of M that rests on system k.
func (f Fleet) MCF() []Step {
	// A V below this share of the Poisson variance is only rounding.
	const rounding = 1e-9
	var (
		steps    []Step
		entering = f.order(func(s System) float64 { return s.Start })
		leaving  = f.order(func(s System) float64 { return s.End })
		offsets  = make([]float64, len(f)) // rₖ + poisson
		entries  = make([]float64, len(f)) // poisson − wₖ

		mean, variance, poisson, observedSum float64
		sensitivity, observedWeight          float64
	)
	for failures := f.failuresByAge(); len(failures) > 0; {
		age, tied := failures[0].age, 1
		for tied < len(failures) && failures[tied].age == age {
			tied++
		}
		for ; len(entering) > 0 && f[entering[0]].Start < age; entering = entering[1:] {
			offsets[entering[0]] = poisson
			entries[entering[0]] = poisson
		}
		for ; f[leaving[0]].End < age; leaving = leaving[1:] {
			observedSum -= offsets[leaving[0]] - poisson
			observedWeight -= poisson - entries[leaving[0]]
		}
		atRisk := len(leaving) - len(entering)
		y := float64(atRisk)
		drop := float64(tied) / (y * y)
		mean += float64(tied) / y
		poisson += drop
		variance += drop * (y*drop - 2*observedSum)
		sensitivity += drop * (y*drop + 2*observedWeight)
		observedWeight += y * drop
		for _, failed := range failures[:tied] {
			variance += (2*(offsets[failed.system]-poisson) + 1/y) / y
			offsets[failed.system] += 1 / y
		}
		step := Step{Age: age, AtRisk: atRisk, Failures: tied, Mean: mean, Variance: variance, poisson: poisson, sensitivity: sensitivity}
		if variance <= rounding*poisson {
			step.Variance = poisson
		}
		steps, failures = append(steps, step), failures[tied:]
	}
	f.setJumps(steps)
	return steps
}

// setJumps gives each step one over the mean number at risk until the next.
func (f Fleet) setJumps(steps []Step) {
	exposure := f.exposure()
	for i, s := range steps {
		until := exposure.oldest()
		if i+1 < len(steps) {
			until = steps[i+1].Age
		}
		atRisk := float64(s.AtRisk)
		if until > s.Age {
			atRisk = (exposure.upTo(until) - exposure.upTo(s.Age)) / (until - s.Age)
		}
		steps[i].jump = 1 / max(1, atRisk)
	}
}
