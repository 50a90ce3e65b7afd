package goodness

import (
	"math"
	"testing"
)

// The misses are 1, 0, −2 and, held out, 3.
func TestCriteriaByHand(t *testing.T) {
	got := Of([]float64{1, 4, 10, 12}, []float64{2, 4, 8, 15}, 3, 2)
	for want, value := range map[float64]*float64{
		5:                          got.MSE,
		1 - 5.0/42:                 got.R2,
		0.25 + 0.0625:              got.PRR,
		1 + 0.04:                   got.PP,
		100 * math.Sqrt(5.0/117.0): got.Theil,
		9:                          got.HoldoutMSE,
	} {
		if math.Abs(*value-want) > 1e-12 {
			t.Errorf("got %v, want %v", *value, want)
		}
	}
}

func TestWhatHasNoValueIsLeftOut(t *testing.T) {
	got := Of([]float64{1, 1}, []float64{0, 1}, 2, 2)
	if got.MSE != nil || got.R2 != nil || got.PRR != nil || got.HoldoutMSE != nil {
		t.Errorf("got %+v", got)
	}
}
