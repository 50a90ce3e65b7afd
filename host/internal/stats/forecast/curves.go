package forecast

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

// draw adds the smoothed rate and the forecast to the curves.
func (f *Forecast) draw(curves *result.Curves, q Questions, release *result.Release) {
	end, seen := f.past.End, float64(f.past.Failures())
	add := func(band *result.Band, x float64, s span) { band.Add(x, s.value, s.lower, s.upper) }
	for i := range pastPoints {
		t := end * (1 - math.Pow(1-(float64(i)+0.25)/pastPoints, 1.5)) // most closely at the end
		add(&curves.Smoothed, t, spanOf(f.past.pastRate(t), f.tail()))
	}
	add(&curves.Smoothed, end, spanOf(f.now, f.tail()))

	add(&curves.Forecast, end, span{seen, seen, seen})
	for _, h := range fan(f.horizon) {
		c := f.count(h)
		add(&curves.Forecast, end+h, span{seen + c.value, seen + c.lower, seen + c.upper})
	}

	// The rate runs on past the horizon to take in a target's date.
	steps := append([]float64{0}, fan(f.horizon)...)
	if t := release.Target; t != nil && t.Testing != nil {
		for _, ahead := range f.steps {
			if ahead > 1.05*f.horizon && ahead < min(1.4*t.Testing.Value, 3*end) {
				steps = append(steps, ahead)
			}
		}
	}
	for i, rate := range f.outlook(steps, f.rate) {
		add(&curves.Intensity, end+steps[i], spanOf(rate, f.tail()))
		add(&curves.Likely, end+steps[i], spanOf(rate, 0.25))
	}

	add(&curves.Reliability, 0, span{1, 1, 1})
	for _, mission := range slices.DeleteFunc(missions(f.past.History, q), func(span float64) bool { return span == 0 }) {
		r := f.reliability(mission)
		add(&curves.Reliability, mission, r)
		if r.value < 0.02 && mission >= q.Mission {
			break
		}
	}
}
