package nhpp_test

import (
	"cmp"
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

var effort = flag.Int("effort", 1, "how many times finer to make the brute-force search")

// Each of these curves has a multiplier, then a Duration in which its likelihood has
// many peaks, then one or two other parameters.
var (
	moment = nhpp.Param{Name: "tau", Unit: nhpp.Duration}

	changePoint = define("change-point", func(t float64, p []float64) float64 {
		return p[0] * (1 - math.Exp(-p[2]*min(t, p[1])-p[3]*max(t-p[1], 0)))
	}, faults, moment, rate, nhpp.Param{Name: "b2", Unit: nhpp.Rate})

	secondRelease = define("second-release", func(t float64, p []float64) float64 {
		return -p[0] * (math.Expm1(-p[2]*t) + p[3]*math.Expm1(-p[2]*max(t-p[1], 0)))
	}, faults, moment, rate, nhpp.Param{Name: "size"})

	// burst is a steady rate, and one wave on top of it.
	burst = define("burst", func(t float64, p []float64) float64 {
		z := p[2] * (t - p[1])
		return p[0] * (t + p[3]*z/math.Sqrt(1+z*z))
	}, nhpp.Param{Name: "rate", Unit: nhpp.Rate}, moment, nhpp.Param{Name: "b", Unit: nhpp.Rate, Range: sdk.Between(0, 2)}, nhpp.Param{Name: "worth", Unit: nhpp.Duration})

	// cycle is a rate that swings. Counts cannot tell a very short period from a longer one.
	cycle = define("cycle", func(t float64, p []float64) float64 {
		return p[0] * (t + p[2]*p[1]/(2*math.Pi)*math.Sin(2*math.Pi*t/p[1]))
	}, rate, nhpp.Param{Name: "period", Unit: nhpp.Duration, Range: sdk.AtLeast(4)}, nhpp.Param{Name: "swing", Unit: nhpp.Fraction})
)

func TestGlobalOptimumOfAwkwardCurves(t *testing.T) {
	for _, m := range []nhpp.Model{changePoint, secondRelease, burst, cycle} {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			for name, h := range plugintest.PublicHistories(t) {
				if h.Kind != sdk.Counts {
					continue
				}
				f, want := fit(t, m, h), bruteForce(m, h)
				if got := f.Likelihood.Log; math.Abs(got-want) > 0.01 {
					t.Errorf("%s: log-likelihood %.4f at %v, but brute force finds %.4f", name, got, f.Params, want)
				}
			}
		})
	}
}

// countLikelihood is the log-likelihood of counts under the best multiple of a curve.
// Rounding must not add to it, so each gain is taken as low as it can be.
func countLikelihood(mean func(float64) float64, h sdk.History) float64 {
	n, total := float64(h.Failures()), mean(h.End)-mean(0)
	sum, before := n*math.Log(n/total)-n, mean(0)
	for i, k := range h.Counts {
		if k == 0 {
			continue
		}
		if i > 0 && h.Counts[i-1] == 0 {
			before = mean(h.Times[i-1])
		}
		m := mean(h.Times[i])
		sum += float64(k) * math.Log(m-before-1e-15*(1+math.Abs(m)))
		before = m
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(-1)
	}
	return sum
}

// bruteForce tries a grid of the other parameters at each of many values of the
// Duration, and gives the best of those to gonum's Nelder-Mead method.
func bruteForce(m nhpp.Model, h sdk.History) float64 {
	p := slices.Repeat([]float64{1}, len(m.Params))
	loss := func(x []float64) float64 {
		for i, param := range m.Params[1:] {
			v := math.Exp(x[i])
			v = [...]float64{nhpp.Number: v, nhpp.Rate: v / h.End, nhpp.Duration: v * h.End, nhpp.Fraction: v / (1 + v)}[param.Unit]
			if param.Range != nil {
				v = min(max(v, param.Range.Min), param.Range.Max)
			}
			p[i+1] = v
		}
		return -countLikelihood(func(t float64) float64 { return m.Mean(t, p) }, h)
	}
	descend := func(f func([]float64) float64, x []float64, size float64, evaluations int) optimize.Location {
		settings := &optimize.Settings{FuncEvaluations: evaluations, Converger: &optimize.FunctionConverge{Absolute: 1e-6, Iterations: 30}}
		r, err := optimize.Minimize(optimize.Problem{Func: f}, x, settings, &optimize.NelderMead{SimplexSize: size})
		if err != nil {
			return optimize.Location{X: x, F: f(x)}
		}
		return r.Location
	}
	var trials []optimize.Location
	for _, tau := range durations(h) {
		trials = append(trials, bestOfGrid(loss, math.Log(tau/h.End), len(p)-1))
	}
	slices.SortFunc(trials, func(a, b optimize.Location) int { return cmp.Compare(a.F, b.F) })
	least := math.Inf(1)
	for _, trial := range trials[:min(len(trials), 10**effort)] {
		least = min(least, descend(loss, descend(loss, trial.X, 0.01, 600).X, 0.3, 600).F)
	}
	for _, k := range h.Counts {
		least += numeric.LogGamma(float64(k) + 1)
	}
	return -least
}

// durations are spread evenly over the history, and evenly in their reciprocals. A
// few lie beyond it.
func durations(h sdk.History) []float64 {
	list := []float64{1.3 * h.End, 1.7 * h.End, 2.5 * h.End}
	n := len(h.Times) * *effort
	if n < 200 {
		n *= 2
	}
	for i := 1; i <= n; i++ {
		list = append(list, h.End*float64(i)/float64(n))
		if period := 4 * h.End / float64(i); period > 4 && period*period < 4*h.End {
			list = append(list, period)
		}
	}
	return list
}

// bestOfGrid holds the first coordinate, and searches ever finer grids of the rest.
func bestOfGrid(loss func([]float64) float64, first float64, dimensions int) optimize.Location {
	best := optimize.Location{X: []float64{first, 0, 0}[:dimensions], F: math.Inf(1)}
	try := func(a, b float64) {
		x := []float64{first, a, b}[:dimensions]
		if f := loss(x); f < best.F {
			best = optimize.Location{X: x, F: f}
		}
	}
	for _, a := range []float64{-6, -1, 1, 3, 5} {
		for _, b := range []float64{-6, -3, -1, 1, 3} {
			try(a, b)
		}
	}
	for step := 1.0; step > 0.1/float64(*effort); step /= 2 {
		for _, d := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}} {
			for before := math.Inf(1); best.F < before-0.01; {
				before = best.F
				try(best.X[1]+step*d[0], best.X[dimensions-1]+step*d[1])
			}
		}
	}
	return best
}

// A long history of times is searched in a condensed form. The best single change
// of a steady rate is at a failure, where the likelihood has a closed form.
func TestChangePointInFailureTimes(t *testing.T) {
	twoRates := define("two-rates", func(t float64, p []float64) float64 { return p[0] * (min(t, p[1]) + p[2]*max(t-p[1], 0)) },
		rate, nhpp.Param{Name: "tau", Unit: nhpp.Duration}, nhpp.Param{Name: "ratio", Range: sdk.Between(0.1, 1)})
	twoRates.Intensity = func(t float64, p []float64) float64 {
		if t > p[1] {
			return p[0] * p[2]
		}
		return p[0]
	}
	for _, size := range []int{60, 400, 3000} {
		h, n, want := plugintest.Growing(size, 3), float64(size), math.Inf(-1)
		for i, tau := range h.Times[:size-1] {
			k := float64(i + 1)
			if early, late := k/tau, (n-k)/(h.End-tau); late < early && late > 0.1*early {
				want = max(want, k*math.Log(early)+(n-k)*math.Log(late)-n)
			}
		}
		if got := fit(t, twoRates, h).Likelihood.Log; math.Abs(got-want) > 0.01 {
			t.Errorf("%d failures: log-likelihood %.4f, want %.4f", size, got, want)
		}
	}
}

// A steady history that ends at a failure invites a leap there, which would leave no faults.
func TestChangePointStaysOffTheLastFailure(t *testing.T) {
	f := fit(t, withoutUnits(changePoint), plugintest.Generate(20, func(int) float64 { return 1 }))
	if len(f.Notes) != 1 || !strings.Contains(f.Notes[0], "tau is kept at or below 18,") {
		t.Errorf("the notes are %q", f.Notes)
	}
	if expected := f.Expected(1); expected < 0.5 || expected > 2 {
		t.Errorf("at one failure a unit, %g are expected in the next, from %v", expected, f.Params)
	}
}
