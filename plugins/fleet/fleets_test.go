package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

var lawModel, mcfModel = Plugin().Models[0], Plugin().Models[1]

func history(systems ...sdk.System) sdk.History {
	h := sdk.History{Kind: sdk.Fleet, Systems: systems}
	for _, s := range systems {
		h.Times, h.End = append(h.Times, s.Times...), max(h.End, s.End)
	}
	slices.Sort(h.Times)
	return h
}

func system(start, end float64, times ...float64) sdk.System {
	return sdk.System{Name: "unit " + strconv.FormatFloat(end, 'g', -1, 64), Start: start, End: end, Times: times}
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// external loads a public fleet, whose rows are in order of system and age.
func external(t *testing.T, name string) sdk.History {
	t.Helper()
	var systems []sdk.System
	var times []float64
	for _, row := range plugintest.Rows(t, "data/fleet/"+name+".csv")[1:] {
		if row[2] == "1" {
			times = append(times, number(t, row[1]))
			continue
		}
		systems, times = append(systems, sdk.System{Name: row[0], End: number(t, row[1]), Times: times}), nil
	}
	return history(systems...)
}

// mapAges returns the fleet with a rising function applied to every age.
func mapAges(h sdk.History, f func(float64) float64) sdk.History {
	var systems []sdk.System
	for _, s := range h.Systems {
		mapped := sdk.System{Name: s.Name, Start: f(s.Start), End: f(s.End)}
		for _, t := range s.Times {
			mapped.Times = append(mapped.Times, f(t))
		}
		systems = append(systems, mapped)
	}
	return history(systems...)
}

// population describes simulated fleets, whose systems end at ages from 30 to 100.
type population struct {
	name        string
	systems     int
	beta, theta float64
	// spread is the standard deviation of a system's gamma factor on the rate.
	spread float64
	// equalEnds ends every system at age 100 instead.
	equalEnds bool
	// late starts every other system at half its end.
	late bool
	// repeat is the chance that a failure brings another at once.
	repeat float64
}

func (p population) mean(age float64) float64 { return math.Pow(age/p.theta, p.beta) }

// draw returns a fleet, and its failures in a further horizon each.
func (p population) draw(rng *rand.Rand, horizon float64) (h sdk.History, future float64) {
	systems := make([]sdk.System, p.systems)
	for k := range systems {
		s := sdk.System{Name: strconv.Itoa(k), End: 30 + 70*rng.Float64()}
		if p.equalEnds {
			s.End = 100
		}
		if p.late && k%2 == 1 {
			s.Start = s.End / 2
		}
		rate := 1 - p.repeat
		shape := 1 / (p.spread * p.spread)
		if p.spread > 0 {
			rate *= distuv.Gamma{Alpha: shape, Beta: shape, Src: rng}.Rand()
		}
		for mean := p.mean(s.Start) + rng.ExpFloat64()/rate; mean <= p.mean(s.End+horizon); {
			age := p.theta * math.Pow(mean, 1/p.beta)
			if age > s.End {
				future++
			} else {
				s.Times = append(s.Times, age)
			}
			if rng.Float64() >= p.repeat {
				mean += rng.ExpFloat64() / rate
			}
		}
		systems[k] = s
	}
	return history(systems...), future
}

// mixed returns a fleet with late starts, bursts and systems that differ.
func mixed(systems int, seed uint64) sdk.History {
	h, _ := population{systems: systems, beta: 0.7, theta: 6, spread: 0.5, late: true, repeat: 0.1}.draw(rand.New(rand.NewPCG(seed, 1)), 0)
	return h
}

// fitted skips the checks of sdktest.Fit, which would dominate a simulation.
func fitted(t testing.TB, m sdk.Model, h sdk.History) *sdk.Fit {
	t.Helper()
	fit, err := m.Fit(t.Context(), sdk.Request{History: h, Options: sdk.Options{"in_use": "all"}})
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

// quantities returns a fit's parameters and statistics, and its "loglik".
func quantities(fit *sdk.Fit) map[string]float64 {
	values := map[string]float64{}
	for _, q := range slices.Concat(fit.Params, fit.Details(0).Stats) {
		values[q.Name] = q.Value
	}
	if fit.Likelihood != nil {
		values["loglik"] = fit.Likelihood.Log
	}
	return values
}

func expect(t *testing.T, fit *sdk.Fit, tolerance float64, want map[string]float64) {
	t.Helper()
	got := quantities(fit)
	for name, value := range want {
		_, ok := got[name]
		if !ok {
			t.Errorf("there is no %s", name)
		}
		plugintest.Near(t, name, got[name], value, tolerance)
	}
}
