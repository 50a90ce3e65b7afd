package numeric_test

import (
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/numeric"
)

func TestStepRate(t *testing.T) {
	// The second period is empty, as tied failures make it.
	r := numeric.NewStepRate([]float64{2, 2, 6}, []float64{0.5, 100, 2})
	for _, c := range []struct{ from, to, failures, meanGap float64 }{
		{0, 0, 0, 0.5}, {0, 2, 4, 0.5}, {1, 4, 3, 2}, {6, 16, 5, 2},
	} {
		if failures, gap := r.Failures(c.from, c.to), r.MeanGap(c.to); failures != c.failures || gap != c.meanGap {
			t.Errorf("%+v: got %g failures and a mean gap of %g", c, failures, gap)
		}
	}
}

func TestThin(t *testing.T) {
	values := []int{0, 1, 2, 3, 4, 5, 6}
	for most, want := range map[int][]int{2: {0, 6}, 4: {0, 2, 4, 6}, 9: values} {
		if got := numeric.Thin(values, most); !slices.Equal(got, want) {
			t.Errorf("at most %d: got %v, want %v", most, got, want)
		}
	}
}
