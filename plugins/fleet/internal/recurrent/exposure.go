package recurrent

import (
	"cmp"
	"slices"
	"sort"
)

// exposure is the running time of all systems together, as a function of age.
type exposure []knot

// knot is an age at which a system starts or ends.
type knot struct {
	age, total float64
	// atRisk is the number observed just above the age.
	atRisk float64
}

func (f Fleet) exposure() exposure {
	knots := make(exposure, 0, 2*len(f))
	for _, s := range f {
		knots = append(knots, knot{age: s.Start, atRisk: 1}, knot{age: s.End, atRisk: -1})
	}
	slices.SortFunc(knots, func(a, b knot) int { return cmp.Compare(a.age, b.age) })
	for i := 1; i < len(knots); i++ {
		knots[i].total = knots[i-1].upTo(knots[i].age)
		knots[i].atRisk += knots[i-1].atRisk
	}
	return knots
}

func (k knot) upTo(age float64) float64 { return k.total + k.atRisk*(age-k.age) }

// upTo takes an age that is not below the earliest start.
func (e exposure) upTo(age float64) float64 {
	next := sort.Search(len(e), func(i int) bool { return e[i].age > age })
	return e[next-1].upTo(age)
}

func (e exposure) oldest() float64 { return e[len(e)-1].age }
