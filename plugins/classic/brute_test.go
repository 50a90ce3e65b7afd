package classic

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

var sweep = flag.Int("sweep", 3, "how many simulated histories, and prefixes of public ones, to search by brute force")

type namedHistory struct {
	name string
	sdk.History
}

// varied returns a history of one to three bursts over a background, as times or counts.
func varied(seed int) namedHistory {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	h := sdk.History{Kind: sdk.Times, End: 100}
	for range 1 + rng.IntN(3) {
		scale, shape := 100*math.Exp(1-5*rng.Float64()*rng.Float64()), math.Exp(2.5*rng.Float64()-1)
		reach := -math.Expm1(-math.Pow(h.End/scale, shape))
		for range int(6 * math.Exp(3*rng.Float64())) {
			h.Times = append(h.Times, scale*math.Pow(-math.Log1p(-reach*rng.Float64()), 1/shape))
		}
	}
	slices.Sort(h.Times)
	if seed%3 > 0 {
		h = binned(h, intervals(rng, 10+rng.IntN(120), float64(seed%3-1), h.End)...)
	}
	return namedHistory{fmt.Sprintf("seed %d (%d failures as %s)", seed, h.Failures(), h.Kind), h}
}

func TestAgainstBruteForce(t *testing.T) {
	t.Run("simulated", func(t *testing.T) {
		for seed := range *sweep {
			compareWithBruteForce(t, varied(seed))
		}
	})
	t.Run("prefixes", func(t *testing.T) {
		names := plugintest.Musa(t)
		for i := range *sweep {
			name, fraction := names[i*8%len(names)], 0.15+0.85*math.Mod(float64(i)*math.Sqrt2, 1)
			h := prefix(plugintest.History(t, "musa/"+name), fraction)
			compareWithBruteForce(t, namedHistory{fmt.Sprintf("%.3f of %s", fraction, name), h})
		}
	})
}

// compareWithBruteForce checks each maximum, and the bounds on the forecast,
// against a random search of the whole likelihood that uses no derivatives.
func compareWithBruteForce(t *testing.T, h namedHistory) {
	const horizon, level, depth = 0.2, 0.9, 2.705543 / 2
	for _, p := range processes() {
		b := newBrute(p.family, h.History)
		fit, err := b.watched().Fit(t.Context(), sdk.Request{History: h.History})
		if err != nil {
			t.Logf("%s on %s: %v", p.Name, h.name, err)
			continue
		}
		best := b.maximum()
		if got := fit.Likelihood.Log; got < best-0.002 {
			t.Errorf("%s on %s: log-likelihood %.4f, but brute force finds %.4f", p.Name, h.name, got, best)
			continue
		}
		if best < fit.Likelihood.Log-depth {
			t.Logf("%s on %s: brute force misses the peak", p.Name, h.name)
			continue
		}
		got := fit.ExpectedBounds(horizon*h.End, level)
		lower, upper := b.extreme(-1, fit.Likelihood.Log-depth, horizon), b.extreme(1, fit.Likelihood.Log-depth, horizon)
		slack := 0.01*(upper-lower) + 1e-3
		narrower := got.Lower > lower+slack || got.Upper < upper-slack
		// With three coordinates the random search itself often falls short.
		wider := len(b.Axes) < 3 && (got.Lower < lower-slack || got.Upper > upper+slack)
		if narrower || wider {
			t.Errorf("%s on %s: bounds %.4g to %.4g, but brute force finds %.4g to %.4g", p.Name, h.name, got.Lower, got.Upper, lower, upper)
		}
	}
}

type brute struct {
	poisson.Family
	sdk.History
	frame  *poisson.Frame
	rng    *rand.Rand
	trials []likelihood.Peak
}

func newBrute(family poisson.Family, h sdk.History) *brute {
	return &brute{Family: family, History: h, rng: rand.New(rand.NewPCG(3, 4))}
}

// watched returns the family, changed so that a fit reveals its frame.
func (b *brute) watched() poisson.Family {
	family := b.Family
	family.Curve = func(theta likelihood.Point, f *poisson.Frame) poisson.Curve {
		b.frame = f
		return b.Curve(theta, f)
	}
	return family
}

// mass returns the logarithm of a curve's integral between scaled times.
func (b *brute) mass(c poisson.Curve, from, to float64) float64 {
	if b.Clock == poisson.Logarithmic {
		from, to = math.Log(from), math.Log(to)
	}
	return c.LogMass(from, to)
}

// log is the log-likelihood of the curve that passes through the last failure count.
func (b *brute) log(theta likelihood.Point) float64 {
	c, n := b.Curve(theta, b.frame), float64(b.Failures())
	height, sum, from := math.Log(n)-b.mass(c, 0, 1), -n, 0.0
	for i, t := range b.Times {
		switch u := t / b.End; {
		case b.Kind == sdk.Counts:
			if k := float64(b.Counts[i]); k > 0 {
				sum += k*(height+b.mass(c, from, u)) - numeric.LogGamma(k+1)
			}
			from = u
		case b.Clock == poisson.Logarithmic:
			sum += height + c.LogRate(math.Log(u)) - math.Log(t)
		default:
			sum += height + c.LogRate(u) - math.Log(b.End)
		}
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(-1)
	}
	return sum
}

func (b *brute) maximum() float64 {
	for range 100 * len(b.Axes) * len(b.Axes) {
		var theta likelihood.Point
		for i, a := range b.Axes {
			theta[i] = min(max(b.rng.NormFloat64()*math.Exp(2*b.rng.Float64()-0.5), a.Low), a.High)
			if a.High == 1 {
				theta[i] = min(max(1.2*b.rng.Float64()-0.1, 0), 1)
			}
		}
		b.trials = append(b.trials, likelihood.Peak{At: theta, Log: b.log(theta)})
	}
	return b.improveBest(b.trials, func(_ likelihood.Point, log float64) float64 { return log })
}

// extreme returns the most (sign 1) or the fewest (−1) failures in the horizon
// on any curve whose log-likelihood reaches the floor.
func (b *brute) extreme(sign, floor, horizon float64) float64 {
	n := float64(b.Failures())
	return math.Exp(sign * b.improveBest(b.trials, func(theta likelihood.Point, log float64) float64 {
		if !(log > floor) {
			return math.Inf(-1)
		}
		// What is left of the likelihood pays for moving the curve's height.
		y, _ := numeric.Root(func(y float64) float64 { return n*(math.Expm1(y)-y) - (log - floor) }, 0, 5*sign, 1e-9)
		c := b.Curve(theta, b.frame)
		return sign * (math.Log(n) + y + b.mass(c, 1, 1+horizon) - b.mass(c, 0, 1))
	}))
}

// improveBest takes random steps uphill from the best trials, and adds the ends to the trials.
func (b *brute) improveBest(trials []likelihood.Peak, score func(theta likelihood.Point, log float64) float64) float64 {
	type walker struct {
		likelihood.Peak
		score float64
	}
	var walkers []walker
	for _, p := range trials {
		walkers = append(walkers, walker{p, score(p.At, p.Log)})
	}
	slices.SortFunc(walkers, func(a, b walker) int { return cmp.Compare(b.score, a.score) })
	best := math.Inf(-1)
	for _, w := range walkers[:len(b.Axes)] {
		var drift likelihood.Point
		for range 120 * len(b.Axes) * len(b.Axes) {
			theta, size, push := w.At, math.Exp(-8*b.rng.Float64()), 2*b.rng.Float64()*float64(b.rng.IntN(2))
			for i, a := range b.Axes {
				theta[i] = min(max(theta[i]+size*b.rng.NormFloat64()+push*drift[i], a.Low), a.High)
			}
			log := b.log(theta)
			if s := score(theta, log); s > w.score {
				for i := range drift {
					drift[i] = drift[i]/2 + theta[i] - w.At[i]
				}
				w = walker{likelihood.Peak{At: theta, Log: log}, s}
			}
		}
		b.trials, best = append(b.trials, w.Peak), max(best, w.score)
	}
	return best
}
