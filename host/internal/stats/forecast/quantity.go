package forecast

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
	"github.com/srgm/srgm/internal/numeric"
)

// Now returns the forecast of what a criterion needs. The criterion must have been among the
// Questions, and Conclude called.
func (f *Forecast) Now(c criterion.Scaled) *result.Estimate {
	if c.Metric.Needs == criterion.ForecastCount {
		return f.count(c.Span).estimate()
	}
	return spanOf(f.rateFor(c)(0), f.tail()).estimate()
}

// DriftAlone returns the forecast of the drifting rate, which needs no model. It answers only Now.
func DriftAlone(h history.History, level float64) *Forecast {
	return &Forecast{method: &Method{Level: level}, past: track(h), blend: combined{driftWeight: 1}}
}

// Trend returns that of the history.
func (f *Forecast) Trend() *result.Trend { return f.past.trend }

// rateFor returns the rate that a criterion limits, after some further testing.
func (f *Forecast) rateFor(c criterion.Scaled) func(ahead float64) lognormal.Mixture {
	if c.Metric.Needs == criterion.ForecastRate {
		return f.rate
	}
	return func(ahead float64) lognormal.Mixture { return f.missionRate(ahead, c.Span) }
}

// Chance returns that of a criterion's being met after each span of further testing, as far as
// reach. It is not the chance that the hidden rate is low enough, but that the data will show it.
func (f *Forecast) Chance(c criterion.Scaled, reach float64) (chance result.Points) {
	steps := upTo(f.steps, reach)
	var rates []logSpan
	for _, rate := range f.outlook(steps, f.rateFor(c)) {
		rates = append(rates, logSpan{rate.LogQuantile(f.tail()), rate.LogQuantile(0.5), rate.LogQuantile(1 - f.tail())})
	}
	slack := math.Log(c.Ceiling()) - rates[0].upper
	if c.Metric.Needs == criterion.ForecastCount {
		slack = f.countSlack(c)
	}
	z := mathext.NormalQuantile(1 - f.tail())
	for i, ahead := range steps {
		chance.Add(ahead, chanceOfShowing(slack, rates[0], rates[i], z, ahead/f.past.End))
	}
	return chance
}

// upTo returns the steps as far as the first that is at or beyond reach.
func upTo(steps []float64, reach float64) []float64 {
	for i, step := range steps {
		if step >= reach {
			return steps[:i+1]
		}
	}
	return steps
}

// logSpan is the log of a rate: its median, and the ends of its interval.
type logSpan struct{ lower, median, upper float64 }

// scatter is the variance that one more length of history adds to the log of a later estimate,
// beyond what the outlook's widening accounts for.
const scatter = 0.25

// chanceOfShowing is that of a later cautious end being within a limit. The later estimate will
// scatter round the outlook's median by as much as the new data resolve, and its cautious end will
// lie about as far above it as today's does. slack is the log of the limit over today's cautious
// end, z that end's normal quantile, and lengths the time ahead in lengths of the history.
func chanceOfShowing(slack float64, now, later logSpan, z, lengths float64) float64 {
	variance := func(s logSpan) float64 {
		deviation := (s.upper - s.lower) / (2 * z)
		return deviation * deviation
	}
	margin := slack - (later.median - now.median)
	deviation := math.Sqrt(max(variance(later)-variance(now), 0) + scatter*lengths)
	if deviation == 0 && margin == 0 {
		return 1
	}
	return distuv.UnitNormal.CDF(margin / deviation)
}

// countSlack is the log of the factor by which the rate may grow before the cautious end of a
// count passes its limit. That end is a whole number, and does not grow in proportion.
func (f *Forecast) countSlack(c criterion.Scaled) float64 {
	const widest = 30
	mean, most := f.mean(c.Span), int(min(c.Ceiling(), 1e15))
	spare := func(log float64) float64 { return mean.Times(math.Exp(log)).Poisson().AtMost(most) - (1 - f.tail()) }
	if slack, found := numeric.Root(spare, -widest, widest, 1e-4); found {
		return slack
	}
	return math.Copysign(widest, spare(0))
}
