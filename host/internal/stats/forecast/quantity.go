package forecast

import (
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// Now returns the forecast of what a criterion needs. The criterion must have been among the
// Questions, and Conclude called.
func (f *Forecast) Now(c criterion.Scaled) *result.Estimate {
	switch c.Metric.Needs {
	case criterion.ForecastCount:
		return f.count(c.Span).estimate()
	case criterion.ForecastMission:
		return spanOf(f.missionRate(0, c.Span), f.tail()).estimate()
	default:
		return spanOf(f.now, f.tail()).estimate()
	}
}
