package fleet

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"testing"

	"github.com/srgm/srgm/sdk"
)

var samples = flag.Int("samples", 1000, "the number of fleets behind each simulated share")

// tally counts, by name, how often something held.
type tally map[string]float64

func (c tally) add(name string, held bool) {
	if held {
		c[name] += 100 / float64(*samples)
	}
}

func (c tally) String() (text string) {
	for _, name := range slices.Sorted(maps.Keys(c)) {
		text += fmt.Sprintf("%s %.1f%% ", name, c[name])
	}
	return text
}

func (c tally) require(t *testing.T, name string, low, high float64) {
	t.Helper()
	if c[name] < low || c[name] > high {
		t.Errorf("%s: %.1f%%, want %g%% to %g%%", name, c[name], low, high)
	}
}

func covers(b sdk.Bounds, x float64) bool { return b.Lower <= x && x <= b.Upper }

// mcfBounds returns the bounds at an age. It reports false before the first failure.
func mcfBounds(h sdk.History, age, level float64) (sdk.Bounds, bool) {
	f := readSample(h).fleet
	steps := f.MCF()
	for _, s := range slices.Backward(steps) {
		if s.Age <= age {
			return stepBounds(s, f.Scatter(steps).Confidence(level)), true
		}
	}
	return sdk.Bounds{}, false
}

func TestCoverage(t *testing.T) {
	const level, near, far, midlife = 0.9, 20, 100, 50
	for _, p := range []population{
		{name: "25 alike", systems: 25, beta: 0.7, theta: 6},
		{name: "25 that differ", systems: 25, beta: 0.7, theta: 6, spread: 0.7},
		{name: "25 that differ, wear out and start late", systems: 25, beta: 1.8, theta: 15, spread: 0.7, late: true},
		{name: "25 with bursts", systems: 25, beta: 0.7, theta: 6, repeat: 0.4},
		{name: "200 that rarely fail", systems: 200, beta: 1.3, theta: 200, spread: 1},
		{name: "10 alike", systems: 10, beta: 0.7, theta: 6},
		{name: "4 alike", systems: 4, beta: 0.7, theta: 2},
		{name: "4 that differ", systems: 4, beta: 0.7, theta: 2, spread: 0.5},
	} {
		t.Run(p.name, func(t *testing.T) {
			rng, c := rand.New(rand.NewPCG(1, 2)), tally{}
			for range *samples {
				h, future := p.draw(rng, far)
				c.add("far", covers(fitted(t, lawModel, h).ExpectedBounds(far, level), future))

				h, future = p.draw(rng, near)
				fit := fitted(t, lawModel, h)
				c.add("near", covers(fit.ExpectedBounds(near, level), future))
				c.add("beta", covers(fit.ParamBounds(level)["beta"], p.beta))
				c.add("theta", covers(fit.ParamBounds(level)["theta"], p.theta))

				bounds, _ := mcfBounds(h, midlife, level)
				c.add("mcf", covers(bounds, p.mean(midlife)))
			}
			t.Log(c)
			c.require(t, "near", 86, 96)
			c.require(t, "far", 85, 95)
			for _, name := range []string{"beta", "theta", "mcf"} {
				c.require(t, name, 85, 96)
			}
		})
	}
}

// trials holds, by name, whether each of the bounds that were given held.
type trials map[string][]bool

func (r trials) add(name string, b sdk.Bounds, truth float64) {
	r[name] = append(r[name], covers(b, truth))
}

// percent returns the share that held, and its standard error at a true 87%.
func (r trials) percent(name string) (share, standardError float64) {
	given := float64(len(r[name]))
	for _, held := range r[name] {
		if held {
			share += 100 / given
		}
	}
	return share, math.Sqrt(87 * 13 / given)
}

// try draws one fleet and checks each of its 90% bounds.
func (r trials) try(t *testing.T, p population, rng *rand.Rand) {
	const level, horizon, midlife, retirement = 0.9, 50, 50, 30
	h, future := p.draw(rng, horizon)
	for name, age := range map[string]float64{"mcf": min(midlife, h.End), "mcf_end": h.End} {
		bounds, given := mcfBounds(h, age, level)
		if given {
			r.add(name, bounds, p.mean(age))
		}
	}
	fit, err := lawModel.Fit(t.Context(), sdk.Request{History: h})
	if err != nil {
		return // too few failures
	}
	r.add("count", fit.ExpectedBounds(horizon, level), future)
	r.add("beta", fit.ParamBounds(level)["beta"], p.beta)
	r.add("theta", fit.ParamBounds(level)["theta"], p.theta)

	// The others are past retirement, so this forecast is for a new system alone.
	h.Systems = append(h.Systems, system(0, 0))
	fit, err = lawModel.Fit(t.Context(), sdk.Request{History: h, Options: sdk.Options{"retire_at": strconv.Itoa(retirement)}})
	if err != nil {
		t.Fatal(err)
	}
	p.systems = 1
	newcomer, _ := p.draw(rng, 0)
	r.add("new", fit.ExpectedBounds(retirement, level), float64(sort.SearchFloat64s(newcomer.Times, retirement)))
}

// populations returns twelve kinds of fleet: alike or not, with equal or staggered
// ends, and with 2 or 40 failures a system by age 100.
func populations(systems int) []population {
	const beta = 0.7
	var all []population
	for _, spread := range []float64{0, 0.5, 1} {
		for _, equalEnds := range []bool{true, false} {
			for _, count := range []float64{2, 40} {
				all = append(all, population{
					name:    fmt.Sprintf("spread %g, equal ends %t, %g failures", spread, equalEnds, count),
					systems: systems, beta: beta, theta: 100 / math.Pow(count, 1/beta), spread: spread, equalEnds: equalEnds,
				})
			}
		}
	}
	return all
}

// Each kind of fleet must reach 87%, within the noise of its few samples. Over all
// the kinds of one size there is little noise, and the bounds must not be idly wide.
func TestCoverageBySize(t *testing.T) {
	const kindsShare = 5 // each kind gets a fifth of the samples
	names := []string{"count", "new", "beta", "theta", "mcf", "mcf_end"}
	for _, size := range []struct {
		systems int
		most    float64
	}{{2, 98}, {3, 97}, {4, 96}, {6, 96}, {10, 96}, {30, 96}} {
		t.Run(strconv.Itoa(size.systems), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, uint64(size.systems)))
			all, shares := trials{}, map[string][]float64{}
			for _, p := range populations(size.systems) {
				kind := trials{}
				for range *samples / kindsShare {
					kind.try(t, p, rng)
				}
				for _, name := range names {
					share, standardError := kind.percent(name)
					if share < 87-3*standardError {
						t.Errorf("%s: %s holds in %.1f%%", p.name, name, share)
					}
					all[name] = append(all[name], kind[name]...)
					shares[name] = append(shares[name], share)
				}
			}
			for _, name := range names {
				share, _ := all.percent(name)
				t.Logf("%s %.1f%%, by kind %.1f%% to %.1f%%", name, share, slices.Min(shares[name]), slices.Max(shares[name]))
				if share < 89 || share > size.most {
					t.Errorf("%s holds in %.1f%%, want 89%% to %g%%", name, share, size.most)
				}
			}
		})
	}
}

func TestFalseAlarms(t *testing.T) {
	for _, p := range []population{
		{name: "25", systems: 25, beta: 0.7, theta: 6},
		{name: "200 that rarely fail", systems: 200, beta: 1.3, theta: 200},
		{name: "3", systems: 3, beta: 0.7, theta: 1},
	} {
		t.Run(p.name, func(t *testing.T) {
			rng, c := rand.New(rand.NewPCG(1, 3)), tally{}
			for range *samples {
				h, _ := p.draw(rng, 0)
				stats := quantities(fitted(t, lawModel, h))
				c.add("shape", stats["common_shape_p"] < significance)
				c.add("rate", stats["common_rate_p"] < significance)
			}
			t.Log(c)
			c.require(t, "shape", 2.5, 7.5)
			c.require(t, "rate", 2.5, 7.5)
		})
	}
}
