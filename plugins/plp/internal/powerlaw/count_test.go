package powerlaw

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/srgm/srgm/internal/numeric"
)

func TestSmallCountsEqualTheIncompleteBetaFunction(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		size := math.Round(3 * math.Exp(8*rng.Float64()))
		mean, k := math.Exp(10*rng.Float64()-5), rng.IntN(mostSummed+1)
		cdf, logProb := newSmallCount(size, k).given(math.Log1p(mean / size))
		wantCDF, wantLog := numeric.NegativeBinomial(mean, size, k)
		if !(math.Abs(cdf-wantCDF) < 1e-9 && math.Abs(logProb-wantLog) < 1e-9) {
			t.Errorf("size %g, mean %g, k %d: %v and %v, want %v and %v", size, mean, k, cdf, logProb, wantCDF, wantLog)
		}
	}
}
