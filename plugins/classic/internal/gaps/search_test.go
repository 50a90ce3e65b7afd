package gaps

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/sdk"
)

func TestNoGridPointBeatsTheSearch(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		h := sdk.History{Kind: sdk.Times}
		n, wildness, trend := 5+rng.IntN(60), 2*rng.Float64(), 1+3*rng.NormFloat64()
		for i := range n + 1 {
			h.End += rng.ExpFloat64() * math.Exp(wildness*rng.NormFloat64()+trend*float64(i)/float64(n))
			h.Times = append(h.Times, h.End)
		}
		h.Times = h.Times[:n]
		r, err := newRecord(h, 3)
		if err != nil {
			t.Fatal(err)
		}
		for name, excess := range map[string]float64{
			"jelinski-moranda": gridExcess(t, depletionProblem(r, false)), "schick-wolverton": gridExcess(t, depletionProblem(r, true)),
			"geometric": gridExcess(t, geometricProblem(r)),
			"linear":    gridExcess(t, littlewoodProblem(r, false)), "quadratic": gridExcess(t, littlewoodProblem(r, true)),
		} {
			if excess > 1e-6 {
				t.Errorf("%s, seed %d: a grid point is higher by %g", name, seed, excess)
			}
		}
	}
}

func gridExcess[P process](t *testing.T, p problem[P]) float64 {
	fit, err := p.fit(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var lists [][]float64
	for _, a := range p.axes {
		var list []float64
		for i := range 51 {
			list = append(list, min(a.High, 16)*float64(i*i)/2500)
		}
		lists = append(lists, list)
	}
	best := math.Inf(-1)
	for _, theta := range likelihood.Grid(lists...) {
		shape, exposure := p.terms(theta)
		best = max(best, shape+p.n*(math.Log(p.n/exposure/p.unit)-1))
	}
	return best - fit.Likelihood.Log
}
