package plp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/plugins/plp/internal/powerlaw"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
	"github.com/srgm/srgm/sdk"
)

// posteriorChart draws the prior and the posteriors behind the estimate and the
// bounds. One may be far narrower than the other, so each adds its own points.
func posteriorChart(p prior.Prior, point, bounds powerlaw.Posterior) sdk.Chart {
	const points, tail = 100, 5e-4
	var betas []float64
	for _, posterior := range []powerlaw.Posterior{point, bounds} {
		betas = append(betas, floats.Span(make([]float64, points), posterior.Quantile(tail), posterior.Quantile(1-tail))...)
	}
	slices.Sort(betas)
	betas = slices.Compact(betas)

	area := 1.0
	if _, improper := p.(prior.Jeffreys); improper {
		area = math.Log(betas[len(betas)-1] / betas[0])
	}
	priorDensity := func(beta float64) float64 {
		if beta <= p.Floor() {
			return 0
		}
		return math.Exp(p.LogDensity(beta-p.Floor())) / area
	}
	line := func(name string, f func(float64) float64) sdk.Series {
		series := sdk.Series{Name: name, Style: sdk.Line}
		for _, beta := range betas {
			if y := f(beta); y < math.Inf(1) {
				series.X, series.Y = append(series.X, beta), append(series.Y, y)
			}
		}
		return series
	}
	return sdk.Chart{Title: "Prior and posterior of beta", XLabel: "beta", YLabel: "density", Series: []sdk.Series{
		line("prior", priorDensity),
		line("posterior for the estimate", point.Density),
		line("posterior for the bounds", bounds.Density),
	}}
}
