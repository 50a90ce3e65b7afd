package criterion

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// Metric is something that a criterion can limit.
type Metric struct {
	// Key is that of its field in config.Limits.
	Key string
	// Form says how its limit is read, and how its figures are written.
	Form Form
	// IsFloor says that the figure must be at least the limit. Otherwise it must be at most that.
	IsFloor bool
	Needs   Need
	// Measure is called only with the figures that the metric needs.
	Measure func(Figures) Measurement
	// Ceiling, for a metric that needs a forecast, turns a limit into the most that the forecast may be.
	Ceiling func(limit, span float64) float64
	// Says words the figure that was judged, as %[1]s with its unit, and may use the span as %[2]s.
	// The limit is added to it.
	// For a question of yes or no it is the yes, and Denies is the no.
	Says, Denies string
}

// Form is a sort of figure.
type Form int

// The forms.
const (
	// Number is a count of bugs or failures.
	Number Form = iota
	// Rate is in failures per unit of the history's time, and Span is a length of that time.
	Rate
	Span
	Probability
	// YesOrNo has no limit: it is asked for or not.
	YesOrNo
)

// Need is what a metric is measured on.
type Need int

// The needs. Those from ForecastRate on take a forecast, and so the models.
const (
	// History is there in any case.
	History Need = iota
	// OpenCount is the number of open bugs. It has a forecast, and the bugs in its way are listed.
	OpenCount
	// OpenList is the open bugs one by one, for a figure such as their age. It has no forecast,
	// so a release with such a criterion has no date.
	OpenList
	Trend
	// ForecastRate is the failure rate, ForecastMission its mean over a mission, and
	// ForecastCount the failures in a span.
	ForecastRate
	ForecastMission
	ForecastCount
)

// IsForecast reports whether the models are needed.
func (n Need) IsForecast() bool { return n >= ForecastRate }

// IsBacklog reports whether it must be known which bugs are closed.
func (n Need) IsBacklog() bool { return n == OpenCount || n == OpenList }

// Figures are what is known of the rows that a criterion is about.
type Figures struct {
	// History ends now.
	History history.History
	Backlog *history.Backlog
	Trend   *result.Trend
	// Forecast is of what the metric needs, or nil if no model could be used.
	Forecast *result.Estimate
	// Span is the criterion's own.
	Span float64
}

// Measurement is a metric's figure. Judged is the cautious end of its interval, or the figure
// itself where that is known exactly. Either is NaN if the data do not give it.
type Measurement struct {
	Estimate, Judged float64
	// Holds is the answer to a question of yes or no.
	Holds bool
}

// Metrics are judged and shown in this order.
var Metrics = []*Metric{
	{
		Key:     result.RequireGrowth,
		Form:    YesOrNo,
		Needs:   Trend,
		Measure: growth,
		Says:    "reliability is growing",
		Denies:  "the trend test finds no lasting growth",
	},
	{
		Key:     result.MaxFailures,
		Form:    Number,
		Needs:   ForecastCount,
		Measure: ofForecast(func(failures, _ float64) float64 { return failures }),
		Ceiling: func(failures, _ float64) float64 { return failures },
		Says:    "the failures in the next %[2]s may be as many as %[1]s",
	},
	{
		Key:     result.MaxIntensity,
		Form:    Rate,
		Needs:   ForecastRate,
		Measure: ofForecast(func(rate, _ float64) float64 { return rate }),
		Ceiling: func(rate, _ float64) float64 { return rate },
		Says:    "the failure rate may be as high as %[1]s",
	},
	{
		Key:     result.MinMTBF,
		Form:    Span,
		IsFloor: true,
		Needs:   ForecastRate,
		Measure: ofForecast(func(rate, _ float64) float64 { return 1 / rate }),
		Ceiling: func(mtbf, _ float64) float64 { return 1 / mtbf },
		Says:    "the MTBF may be as low as %[1]s",
	},
	{
		Key:     result.MinReliability,
		Form:    Probability,
		IsFloor: true,
		Needs:   ForecastMission,
		Measure: ofForecast(func(rate, mission float64) float64 { return math.Exp(-rate * mission) }),
		Ceiling: func(reliability, mission float64) float64 { return -math.Log(reliability) / mission },
		Says:    "the chance of no failure in %[2]s may be as low as %[1]s",
	},
	{
		Key:     result.MaxOpen,
		Form:    Number,
		Needs:   OpenCount,
		Measure: func(f Figures) Measurement { return exactly(float64(f.Backlog.Open())) },
		Says:    "the open bugs number %[1]s",
	},
}

// MetricOf returns the metric of a key, or nil.
func MetricOf(key string) *Metric {
	if i := slices.IndexFunc(Metrics, func(m *Metric) bool { return m.Key == key }); i >= 0 {
		return Metrics[i]
	}
	return nil
}

// Allows reports whether a figure is within a limit. One that is not known is not.
func (m *Metric) Allows(figure, limit float64) bool {
	if m.IsFloor {
		return figure >= limit
	}
	return figure <= limit
}

func exactly(figure float64) Measurement { return Measurement{Estimate: figure, Judged: figure} }

// ofForecast measures a function of the forecast. More failures are always worse, so the
// cautious end is that of the forecast's upper end.
func ofForecast(figure func(forecast, span float64) float64) func(Figures) Measurement {
	return func(f Figures) Measurement {
		m := Measurement{Estimate: figure(f.Forecast.Value, f.Span), Judged: math.NaN()}
		if upper := f.Forecast.Upper; upper != nil {
			m.Judged = figure(*upper, f.Span)
		}
		return m
	}
}

func growth(f Figures) Measurement {
	m := exactly(math.NaN())
	if f.Trend.Laplace != nil {
		m = exactly(*f.Trend.Laplace)
	}
	m.Holds = f.Trend.Improving()
	return m
}
