package forecast

import (
	"math"
	"slices"
	"sync"

	"github.com/srgm/srgm/host/internal/result"
)

// draw adds the smoothed rate and the forecast to the curves. Each part fills bands of its own.
func (f *Forecast) draw(curves *result.Curves, q Questions, release *result.Release) {
	var parts sync.WaitGroup
	parts.Go(func() { f.drawSmoothed(&curves.Smoothed) })
	parts.Go(func() { f.drawCount(&curves.Forecast) })
	parts.Go(func() { f.drawRate(curves, release.Target) })
	parts.Go(func() { f.drawReliability(&curves.Reliability, q) })
	parts.Wait()
}

func add(band *result.Band, x float64, s span) { band.Add(x, s.value, s.lower, s.upper) }

func (f *Forecast) drawSmoothed(band *result.Band) {
	end, rate := f.past.End, f.past.pastRate()
	for i := range pastPoints {
		t := end * (1 - math.Pow(1-(float64(i)+0.25)/pastPoints, 1.5)) // most closely at the end
		add(band, t, spanOf(rate(t), f.tail()))
	}
	add(band, end, spanOf(f.now, f.tail()))
}

func (f *Forecast) drawCount(band *result.Band) {
	end, seen := f.past.End, float64(f.past.Failures())
	add(band, end, span{seen, seen, seen})
	for _, h := range fan(f.horizon) {
		c := f.count(h)
		add(band, end+h, span{seen + c.value, seen + c.lower, seen + c.upper})
	}
}

// drawRate runs on past the horizon to take in a target's date.
func (f *Forecast) drawRate(curves *result.Curves, target *result.Target) {
	end := f.past.End
	steps := append([]float64{0}, fan(f.horizon)...)
	if target != nil && target.Testing != nil {
		for _, ahead := range f.steps {
			if ahead > 1.05*f.horizon && ahead < min(1.4*target.Testing.Value, 3*end) {
				steps = append(steps, ahead)
			}
		}
	}
	for i, rate := range f.outlook(steps, f.rate) {
		add(&curves.Intensity, end+steps[i], spanOf(rate, f.tail()))
		add(&curves.Likely, end+steps[i], spanOf(rate, 0.25))
	}
}

func (f *Forecast) drawReliability(band *result.Band, q Questions) {
	add(band, 0, span{1, 1, 1})
	for _, mission := range slices.DeleteFunc(missions(f.past.History, q), func(span float64) bool { return span == 0 }) {
		r := f.reliability(mission)
		add(band, mission, r)
		if r.value < 0.02 && mission >= q.Mission {
			break
		}
	}
}
