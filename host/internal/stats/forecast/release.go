package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
	"github.com/srgm/srgm/internal/numeric"
)

// rate returns the intensity after some further testing.
func (f *Forecast) rate(ahead float64) lognormal.Mixture {
	return f.blend.pool(f.past.rate(ahead), func(m member) float64 { return m.rate(ahead, f.steps) })
}

// missionRate returns the mean intensity of a typical mission that starts after some
// further testing.
func (f *Forecast) missionRate(ahead, mission float64) lognormal.Mixture {
	return f.blend.pool(f.past.typical(ahead, mission), func(m member) float64 { return m.between(ahead, ahead+mission) }).Times(1 / mission)
}

// reliability is the chance of no failure in a mission that starts now.
func (f *Forecast) reliability(mission float64) span {
	rate := spanOf(f.missionRate(0, mission), f.tail())
	return span{math.Exp(-rate.value * mission), math.Exp(-rate.upper * mission), math.Exp(-rate.lower * mission)}
}

func (f *Forecast) release(q Questions) *result.Release {
	now := spanOf(f.now, f.tail())
	r := &result.Release{Intensity: now.estimate(), MTBF: span{1 / now.value, 1 / now.upper, 1 / now.lower}.estimate()}
	if q.Mission > 0 {
		r.Mission = &result.Mission{Time: q.Mission, Reliability: *f.reliability(q.Mission).estimate()}
	}
	switch {
	case q.TargetReliability > 0:
		r.Target = f.target(-math.Log(q.TargetReliability)/q.Mission, func(ahead float64) lognormal.Mixture { return f.missionRate(ahead, q.Mission) })
		r.Target.Reliability = q.TargetReliability
	case q.TargetIntensity > 0:
		r.Target = f.target(q.TargetIntensity, f.rate)
	}
	if q.CostTesting > 0 {
		// Okumoto and Goel, "Optimum release time for software systems": testing pays
		// while the savings on the failures that it finds exceed what it costs.
		r.Cost = f.target(q.CostTesting/max(0, q.CostFixAfter-q.CostFixBefore), f.rate)
	}
	if q.Next > 0 {
		r.Next = f.next(q.Next)
	}
	toCome := f.count(f.horizon)
	if r.Next != nil && r.Next.Testing != nil {
		toCome.value = max(toCome.value, float64(q.Next))
	}
	if !f.past.trend.Worsening() {
		r.Remaining = f.blend.remaining(f, toCome)
	}
	return r
}

// outlook returns a rate at each of some rising spans of further testing, the first
// of them 0. Unless the data show growth, its median never falls: a surge may pass and
// a model may promise more, but neither is anything to plan a release on.
func (f *Forecast) outlook(steps []float64, rate func(ahead float64) lognormal.Mixture) []lognormal.Mixture {
	rates := []lognormal.Mixture{rate(0)}
	least := 0.0
	if !f.past.trend.Slowing() {
		least = rates[0].Quantile(0.5)
	}
	for _, ahead := range steps[1:] {
		rates = append(rates, rate(ahead).AtLeast(0.5, least))
	}
	return rates
}

// target gives the chance that the rate is at or under an intensity after each
// further span of testing. Its first passage there would reward a lucky dip.
func (f *Forecast) target(intensity float64, rate func(ahead float64) lognormal.Mixture) *result.Target {
	t := &result.Target{Status: result.NotOnTrend}
	if !math.IsInf(intensity, 1) {
		t.Intensity = intensity
	}
	rates := f.outlook(f.steps, rate)
	for i, ahead := range f.steps {
		t.Chance.Add(ahead, rates[i].AtMost(intensity))
	}
	when := func(chance float64) float64 {
		return f.crossing(t.Chance.Y, chance, func(step int) float64 { return rates[step].LogQuantile(chance) - math.Log(intensity) })
	}
	for _, chance := range []float64{0.5, 0.8, 0.95} {
		if testing := when(chance); !math.IsInf(testing, 1) {
			t.Milestones = append(t.Milestones, result.Milestone{Chance: chance, Testing: testing, Date: f.date(testing)})
		}
	}
	t.When = f.when(when)
	switch {
	case t.Testing == nil:
	case t.Testing.Value == 0:
		t.Status = result.Met
	default:
		t.Status = result.Reachable
	}
	return t
}

// next says by when so many more failures will have come.
func (f *Forecast) next(failures int) *result.Next {
	chances := make([]float64, len(f.steps))
	for i, ahead := range f.steps[1:] {
		chances[i+1] = 1 - f.mean(ahead).Poisson().AtMost(failures-1)
	}
	return &result.Next{Failures: failures, When: f.when(func(chance float64) float64 {
		if first := chances[1]; first >= chance { // so soon, the rate has had no time to change
			return f.soon(failures, chance)
		}
		return f.crossing(chances, chance, func(step int) float64 {
			return mathext.NormalQuantile(chance) - mathext.NormalQuantile(min(max(chances[step], 1e-12), 1-1e-12))
		})
	})}
}

// soon is the time of a failure that comes before the first step.
func (f *Forecast) soon(failures int, chance float64) float64 {
	first := f.steps[1]
	mean := f.mean(first)
	log, _ := numeric.Root(func(log float64) float64 { return 1 - mean.Times(math.Exp(log)).Poisson().AtMost(failures-1) - chance }, -50, 0, 1e-6)
	return first * math.Exp(log)
}

// when is empty unless the chance of something ever becomes even.
func (f *Forecast) when(reaches func(chance float64) float64) result.When {
	s := span{reaches(0.5), reaches(f.tail()), reaches(1 - f.tail())}
	if math.IsInf(s.value, 1) {
		return result.When{}
	}
	return result.When{Testing: s.estimate(), Date: f.date(s.value), EarliestDate: f.date(s.lower), LatestDate: f.date(s.upper)}
}

func (f *Forecast) date(ahead float64) string { return f.past.Clock.Date(f.past.End + ahead) }

// crossing returns the further testing after which a chance, known at each step,
// first reaches a level, or +Inf. shortfall is smooth, and passes 0 at that moment.
func (f *Forecast) crossing(chances []float64, level float64, shortfall func(step int) float64) float64 {
	step := slices.IndexFunc(chances, func(chance float64) bool { return chance >= level })
	switch step {
	case -1:
		return math.Inf(1)
	case 0:
		return 0
	}
	from, to := max(0, step-3), min(step+3, len(f.steps))
	var ys []float64
	for i := from; i < to; i++ {
		ys = append(ys, shortfall(i))
	}
	var curve interp.FritschButland
	if curve.Fit(f.steps[from:to], ys) == nil {
		if root, ok := numeric.Root(curve.Predict, f.steps[step-1], f.steps[step], 0); ok {
			return root
		}
	}
	return f.steps[step]
}
