package likelihood

import (
	"context"
	"math"
	"testing"
)

func TestMaximise(t *testing.T) {
	for name, c := range map[string]struct {
		f     func(float64) float64
		x     float64
		place Place
	}{
		"narrow peak beside a plateau": {func(x float64) float64 { return max(-1-x, -30*(x-3.3)*(x-3.3)) }, 3.3, Inside},
		"peak close to an edge":        {func(x float64) float64 { return -math.Abs(x - 0.1) }, 0.1, Inside},
		"falling":                      {func(x float64) float64 { return -x }, 0, LowEdge},
		"rising to a plateau":          {func(x float64) float64 { return min(x, 4) }, 6, HighEdge},
	} {
		if peak, err := Maximise(t.Context(), c.f, 0, 6); err != nil || peak.Place != c.place || math.Abs(peak.X-c.x) > 1e-6 {
			t.Errorf("%s: %+v, %v", name, peak, err)
		}
	}
}

func TestMaximiseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	_, err := Maximise(ctx, func(float64) float64 { calls++; cancel(); return 0 }, 0, 6)
	if err == nil || calls != 1 {
		t.Errorf("%d calls, error %v", calls, err)
	}
}
