package slopes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// shape makes the point that follows the one at x.
type shape struct {
	name string
	// whole says that all values are small integers, so that no sum is rounded.
	whole bool
	next  func(rng *rand.Rand, x float64) (float64, float64)
}

func history(gap func(rng *rand.Rand) float64) func(*rand.Rand, float64) (float64, float64) {
	return func(rng *rand.Rand, x float64) (float64, float64) {
		y := gap(rng)
		return x + y, y
	}
}

var shapes = []shape{
	{"exponential gaps", false, history((*rand.Rand).ExpFloat64)},
	{"gaps of every size", false, history(func(rng *rand.Rand) float64 { return math.Exp(6 * rng.NormFloat64()) })},
	{"gaps of 0 to 2", true, history(func(rng *rand.Rand) float64 { return float64(rng.IntN(3)) })},
	{"mostly tied times", true, history(func(rng *rand.Rand) float64 { return float64(rng.IntN(30) / 29 * (1 + rng.IntN(3))) })},
	{"level", true, func(_ *rand.Rand, x float64) (float64, float64) { return x + 1, 5 }},
	{"evenly spaced", true, func(rng *rand.Rand, x float64) (float64, float64) { return x + 1, float64(rng.IntN(1000)) }},
	{"collinear in thirds", true, func(_ *rand.Rand, x float64) (float64, float64) { return x + 3, x / 3 }},
	{"two parallel lines", true, func(rng *rand.Rand, x float64) (float64, float64) { return x + 7, float64(rng.IntN(2)) - x/7 }},
	{"collinear but for rounding", false, func(_ *rand.Rand, x float64) (float64, float64) { return x + 0.1, 0.3*(x+0.1) + 0.7 }},
	{"level but for rounding", false, func(_ *rand.Rand, x float64) (float64, float64) { return x + 0.1, (x + 0.1) - x }},
}

func (s shape) points(n int, seed uint64) (x, y []float64) {
	rng := rand.New(rand.NewPCG(seed, 7))
	x, y = make([]float64, n), make([]float64, n)
	previous := 0.0
	for i := range x {
		x[i], y[i] = s.next(rng, previous)
		previous = x[i]
	}
	return x, y
}

// allPairs returns every slope in order, with the weight up to and including it.
func allPairs(x, y []float64, weighted bool) []pair {
	var pairs []pair
	for j := range x {
		for i := range j {
			if dx := x[j] - x[i]; dx > 0 && weighted {
				pairs = append(pairs, pair{(y[j] - y[i]) / dx, dx})
			} else if dx > 0 {
				pairs = append(pairs, pair{(y[j] - y[i]) / dx, 1})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Compare(a.slope, b.slope) })
	for i := 1; i < len(pairs); i++ {
		pairs[i].weight += pairs[i-1].weight
	}
	return pairs
}

func firstReaching(pairs []pair, target float64) float64 {
	return pairs[slices.IndexFunc(pairs, func(p pair) bool { return p.weight >= target })].slope
}

func TestQuantilesEqualBruteForce(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape.name, func(t *testing.T) {
			for seed := range uint64(60) {
				x, y := shape.points(2+int(seed*seed/16+seed), seed)
				if x[0] < x[len(x)-1] {
					compare(t, x, y, false, shape.whole)
					compare(t, x, y, true, shape.whole)
				}
			}
		})
	}
}

func TestLongQuantilesEqualBruteForce(t *testing.T) {
	for i, shape := range shapes {
		x, y := shape.points(leastForRadix+40*i, uint64(i))
		compare(t, x, y, false, shape.whole)
		compare(t, x, y, true, shape.whole)
	}
}

func TestInversionsEqualAMergeSortsExchanges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 64, 65, 1000, tallySize, 2*tallySize + 17} {
		order := identity(n)
		slices.Reverse(order)
		if got, want := inversions(order), int64(n)*int64(n-1)/2; got != want {
			t.Errorf("%d in reverse: %d inversions, want %d", n, got, want)
		}
		rng.Shuffle(n, func(i, j int) { order[i], order[j] = order[j], order[i] })
		items, m := new(workspace).load(order)
		for i, id := range order {
			items[i].key = uint64(id)
		}
		m.sort(items)
		if got := inversions(order); got != m.exchanged {
			t.Errorf("%d shuffled: %d inversions, want %d", n, got, m.exchanged)
		}
	}
}

func compare(t *testing.T, x, y []float64, weighted, whole bool) {
	t.Helper()
	set, pairs := New(x, y, weighted), allPairs(x, y, weighted)
	total := pairs[len(pairs)-1].weight
	check := func(what string, got, want float64, err error) {
		if err != nil || got != want && (whole || math.Abs(got-want) > 1e-14*math.Abs(want)) {
			t.Errorf("n = %d, weighted %t: %s = %v (%v), want %v", len(x), weighted, what, got, err, want)
		}
	}
	median, err := set.Median(t.Context())
	check("median", median, (firstReaching(pairs, total/2*(1-1e-12))+firstReaching(pairs, total/2*(1+1e-12)))/2, err)
	for _, share := range []float64{1e-9, 0.0317, 0.4142, 0.7071, 1 - 1e-9} {
		got, err := set.Quantile(t.Context(), share*total)
		check("quantile", got, firstReaching(pairs, share*total), err)
	}
}

func TestFlatMinimumGivesItsMidpointInAnyUnit(t *testing.T) {
	// The slopes −1, 0 and 1/2 weigh 1, 2 and 2: exactly half of the total. The
	// next slope is 2/3.
	for _, unit := range []float64{1, 0.1, 1e-6, 1e9 / 7} {
		x, y := []float64{unit, 2 * unit, 3 * unit, 4 * unit}, []float64{0, unit, 0, 2 * unit}
		got, err := New(x, y, true).Median(t.Context())
		if want := (0.5 + 2.0/3) / 2; err != nil || math.Abs(got-want) > 1e-14 {
			t.Errorf("unit %g: median = %v (%v), want %v", unit, got, err, want)
		}
	}
}

func TestTargetsOutsideTheWeightAreUnbounded(t *testing.T) {
	set := New([]float64{1, 2, 3}, []float64{1, 5, 2}, false)
	for target, want := range map[float64]float64{0: math.Inf(-1), 1: -3, 3: 4, 4: math.Inf(1)} {
		if got, err := set.Quantile(t.Context(), target); err != nil || got != want {
			t.Errorf("Quantile(%g) = %v (%v), want %v", target, got, err, want)
		}
	}
}

func TestOrderIsAStableSort(t *testing.T) {
	for _, shape := range shapes {
		_, y := shape.points(3000, 1)
		want := make([]int32, len(y))
		for i := range y {
			y[i], want[i] = y[i]*float64(i%3-1), int32(i) // both signs, and both zeros
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(y[a], y[b]) })
		if !slices.Equal(Order(y), want) {
			t.Errorf("%s: the order is not that of a stable sort", shape.name)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	x, y := shapes[0].points(500, 1)
	if _, err := New(x, y, false).Median(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want cancellation", err)
	}
}

func BenchmarkMedianOfAMillion(b *testing.B) {
	for _, shape := range shapes {
		x, y := shape.points(1_000_000, 1)
		for _, name := range []string{"theil", "jaeckel"} {
			b.Run(shape.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if _, err := New(x, y, name == "jaeckel").Median(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
