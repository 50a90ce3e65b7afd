package nhpp

import "math"

const mustNotFall = "m(t) counts all failures up to t and must never fall, so check it and its parameters' ranges"

// fall returns the first stretch of time over which a curve plainly falls. It looks
// closely at a history of the given length, and as far beyond it as forecasts go.
func fall(mean func(t float64) float64, end float64) (from, to float64, falls bool) {
	const steps, growth, farthest = 250, 1.05, 1001
	// A naive formula loses many digits near a limit.
	rounding := 1e-4 * math.Abs(mean(end))
	highest := 0.0
	for u := 1.0 / steps; u < farthest*growth; {
		m := mean(u * end)
		if m < highest*(1-1e-6)-rounding {
			return from, u * end, true
		}
		if m > highest {
			from, highest = u*end, m
		}
		if u < 1 {
			u += 1.0 / steps
		} else {
			u *= growth
		}
	}
	return 0, 0, false
}
