package classic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

func recentRate() sdk.Model {
	return sdk.Model{
		Name:     "recent-rate",
		Summary:  "the failure rate of the last part of the history continues",
		Kinds:    []sdk.Kind{sdk.Times, sdk.Counts},
		Baseline: true,
		Options: []sdk.Option{{
			Name: "window", Type: sdk.Number, Default: "0.25", Range: &sdk.Range{Min: 0, Max: 1, MinExcluded: true},
			Summary: "the fraction of the history to use; for counts, whole intervals that cover at least that",
		}},
		Fit: func(_ context.Context, r sdk.Request) (*sdk.Fit, error) {
			w := lastPart(r.History, r.Options.Number("window"))
			fit := w.fit()
			fit.Notes = endNotes(r.History, w.within, "window")
			return fit, nil
		},
		Simulation: &sdk.Simulation{Params: []string{"rate"}, New: steadyProcess},
	}
}

// window is the last part of a history, with the failures before and within it.
type window struct {
	start, length  float64
	before, within float64
}

func lastPart(h sdk.History, fraction float64) window {
	// A time on the edge must fall on the same side of it in every unit.
	const rounding = 1e-12
	length := h.End * max(fraction, 2*rounding)
	first := sort.Search(len(h.Times), func(i int) bool { return h.Times[i] > h.End-length+rounding*h.End })
	before := first
	switch {
	case h.Kind == sdk.Counts:
		before = sdk.History{Kind: sdk.Counts, Counts: h.Counts[:first]}.Failures()
		if length = h.End; first > 0 {
			length -= h.Times[first-1]
		}
	case fraction == 1:
		before = 0 // failures at time 0 count too
	}
	return window{start: h.End - length, length: length, before: float64(before), within: float64(h.Failures() - before)}
}

// steadyFit forecasts a Poisson process of the given rate.
func steadyFit(rate float64) *sdk.Fit {
	return &sdk.Fit{
		Expected: func(horizon float64) float64 { return rate * horizon },
		Params:   []sdk.Quantity{{Name: "rate", Value: rate}},
		NextGap: func(level float64) (sdk.Estimate, bool) {
			return poisson.MedianWait(func(hazard float64) float64 { return hazard / rate }, level)
		},
		CountDistribution: func(horizon float64, k int) (cdf, logProb float64) { return numeric.Poisson(rate*horizon, k) },
		GapDistribution:   func(x float64) (cdf, logDensity float64) { return -math.Expm1(-rate * x), math.Log(rate) - rate*x },
	}
}

// endNotes warns when most of the failures counted lie at the very end. A history
// that stops at a failure has one in every window, however short, so the rate
// then says more about the option than about the data.
func endNotes(h sdk.History, counted float64, option string) []string {
	atEnd := len(h.Times) - sort.SearchFloat64s(h.Times, h.End)
	if h.Kind == sdk.Counts || float64(atEnd) <= counted/2 {
		return nil
	}
	return []string{"the rate rests mostly on the moment that ends the history, so it may be far too high; try a larger " + option}
}

func (w window) fit() *sdk.Fit {
	rate := w.within / w.length
	fit := steadyFit(rate)
	fit.ExpectedBounds = w.bounds
	fit.ParamBounds = func(level float64) map[string]sdk.Bounds { return map[string]sdk.Bounds{"rate": w.bounds(1, level)} }
	fit.Mean = func(t float64) float64 {
		if t < w.start {
			return w.before * t / w.start
		}
		return w.before + rate*(t-w.start)
	}
	fit.Intensity = func(t float64) float64 {
		if t < w.start {
			return w.before / w.start
		}
		return rate
	}
	if w.within == 0 {
		fit.Limit = "the window holds no failure, so the best fit is a rate of 0"
	}
	return fit
}

// bounds is Garwood's exact interval for a Poisson mean, scaled to the horizon.
func (w window) bounds(horizon, level float64) sdk.Bounds {
	tail, windows := (1-level)/2, horizon/w.length
	b := sdk.Bounds{Kind: sdk.Confidence, Upper: windows * mathext.GammaIncRegCompInv(w.within+1, tail)}
	if w.within > 0 {
		b.Lower = windows * mathext.GammaIncRegInv(w.within, tail)
	}
	return b
}

func steadyProcess(params map[string]float64, _ sdk.Options) (sdk.Process, error) {
	rate := params["rate"]
	if !(rate > 0) {
		return sdk.Process{}, errors.New("rate must be positive")
	}
	return sdk.Process{
		Next:      func(rng *rand.Rand, _ int, last float64) float64 { return last + rng.ExpFloat64()/rate },
		Intensity: func(float64) float64 { return rate },
	}, nil
}
