package forecast

import (
	"math"
	"testing"
)

// After 108.75 days the rate is 0.618 (0.377 to 1.089), and the limit is 1.
func TestTheChanceOfShowingALowEnoughRate(t *testing.T) {
	logs := func(lower, median, upper float64) logSpan {
		return logSpan{math.Log(lower), math.Log(median), math.Log(upper)}
	}
	now := logs(0.377, 0.618, 1.089)
	for _, c := range []struct {
		days  float64
		later logSpan
		want  float64
	}{
		{0, now, 0},
		{7, logs(0.282, 0.507, 1.102), 0.65},
		{21, logs(0.164, 0.336, 1.049), 0.85},
		{28, logs(0.125, 0.272, 1.004), 0.89},
	} {
		if got := chanceOfShowing(-now.upper, now, c.later, 1.645, c.days/108.75); math.Abs(got-c.want) > 0.005 {
			t.Errorf("after %g days the chance is %.3f, want %.2f", c.days, got, c.want)
		}
	}
	if got := chanceOfShowing(0, now, now, 1.645, 0); got != 1 {
		t.Errorf("a rate at its limit now has the chance %g", got)
	}
}
