// Package forecast pools the drifting rate and the models into one predictive
// distribution, and draws every release answer from it. docs/forecast.md has the
// method, and docs/evidence.md the evidence for it.
//
// What is asked does not change what is known: the weights, the rate now and the
// chance of a target depend on the history alone, never on the horizon.
package forecast

import (
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
)

// Method is how forecasts are made, at any cut-off.
type Method struct {
	Selection config.Selection
	Level     float64
	// Named says that the user asked for one model, which then stands alone.
	Named bool
	// Advisory marks the candidates that are there to explain, and get no weight.
	Advisory []bool
	// NoRecord spares the backtest of the method itself, where nobody will see it.
	NoRecord bool
}

// Fits are the candidates' fits to a whole history.
type Fits struct {
	// Asked answer for the horizon. Standard are the same jobs, or those that
	// StandardJob gives in their place.
	Asked, Standard []*model.Job
	// window is the horizon at which they are compared with each other.
	window float64
}

// blend is the way in which models join the drifting rate: combined, or single.
type blend interface {
	// pool returns the forecast's distribution of a quantity, from the drifting rate's
	// own and from what each model says of it.
	pool(own lognormal.Mixture, says func(member) float64) lognormal.Mixture
	// expected returns the one figure that is given for the count in a horizon.
	expected(count *lognormal.Count, horizon float64) float64
	// remaining returns the faults that remain, if they can stand beside the failures
	// that are forecast.
	remaining(f *Forecast, toCome span) *result.Estimate
	describe(p *result.Forecast)
}

// Forecast is the drifting rate and the candidates' fits to one history, weighted.
type Forecast struct {
	// Merits has an entry for each candidate.
	Merits []result.Merit

	method  *Method
	past    *tracked
	horizon float64
	fits    Fits
	// blend is nil if no candidate gave a forecast.
	blend     blend
	criterion string
	caveats   []result.Caveat
	// steps are the spans of further testing at which the outlook is known.
	steps []float64
	// now is the rate at the end of the history.
	now lognormal.Mixture
}

// Make returns the forecast, which may not be Usable, and the backtest of the method.
// All the jobs of the replay's plan must have been answered.
func (m *Method) Make(r *Replay, horizon float64, fits Fits) (*Forecast, *result.Backtest) {
	verdicts := r.judge()
	fits.window = backtest.DefaultWindow * r.now.End
	f := m.forecast(r.now, horizon, fits, verdicts)
	if m.NoRecord {
		return f, nil
	}
	return f, m.record(r, verdicts)
}

func (m *Method) forecast(past *tracked, horizon float64, fits Fits, verdicts []verdict) *Forecast {
	f := &Forecast{method: m, past: past, horizon: horizon, fits: fits}
	f.weigh(verdicts)
	return f
}

// Usable reports whether any candidate gave a forecast. Merits are set either way.
func (f *Forecast) Usable() bool { return f.blend != nil }

func (f *Forecast) tail() float64 { return (1 - f.method.Level) / 2 }

// span is a value with its interval.
type span struct{ value, lower, upper float64 }

func (s span) estimate() *result.Estimate {
	if result.Finite(s.value) == nil {
		return nil
	}
	return &result.Estimate{Value: s.value, Interval: result.Interval{Lower: result.Finite(s.lower), Upper: result.Finite(s.upper), Kind: result.Prediction}}
}

func spanOf(m lognormal.Mixture, tail float64) span {
	return span{m.Quantile(0.5), m.Quantile(tail), m.Quantile(1 - tail)}
}

// mean returns the mean of the count in a horizon.
func (f *Forecast) mean(horizon float64) lognormal.Mixture {
	return f.blend.pool(f.past.count(horizon), func(m member) float64 { return m.expected(horizon) })
}

// count predicts the failures in a horizon.
func (f *Forecast) count(horizon float64) span {
	count := f.mean(horizon).Poisson()
	return span{f.blend.expected(count, horizon), count.Quantile(f.tail()), count.Quantile(1 - f.tail())}
}

// Arrivals returns the expected failures in a horizon that was asked about, and the size of
// the negative binomial with the same spread.
func (f *Forecast) Arrivals(horizon float64) (expected, size float64) {
	count := f.mean(horizon).Poisson()
	return f.blend.expected(count, horizon), count.Size()
}

// Predict returns the forecast for the horizon.
func (f *Forecast) Predict() *result.Forecast {
	count := f.count(f.horizon)
	p := &result.Forecast{
		Horizon: f.horizon, Date: f.date(f.horizon),
		Expected: count.value, Lower: count.lower, Upper: count.upper, Size: f.mean(f.horizon).Poisson().Size(),
		Level: f.method.Level, Criterion: f.criterion, Caveats: f.caveats,
		Baseline: history.RecentRate(f.past.History) * f.horizon,
	}
	for _, merit := range f.Merits {
		if merit.Weight > 0 {
			p.Models++
		}
	}
	f.blend.describe(p)
	return p
}

// Conclude returns the release answers, and adds the forecast to the curves if the
// questions ask for that. The jobs must have been prepared by Ask.
func (f *Forecast) Conclude(q Questions, curves *result.Curves) *result.Release {
	f.steps = f.method.steps(f.past.History)
	f.now = f.rate(0)
	release := f.release(q)
	if q.Curves {
		f.draw(curves, q, release)
	}
	return release
}
