package imprecise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// drawn returns n entries over which the failure rate falls by the given factor.
func drawn(kind sdk.Kind, n int, fall float64, seed uint64) sdk.History {
	rng := rand.New(rand.NewPCG(seed, seed))
	h := sdk.History{Kind: kind}
	for i := range n {
		slowing := math.Pow(fall, float64(i)/float64(n))
		if kind == sdk.Counts {
			k := 0
			for t := rng.ExpFloat64(); t < 4/slowing; t += rng.ExpFloat64() {
				k++
			}
			h.End, h.Counts = h.End+1, append(h.Counts, k)
		} else {
			h.End += math.Ceil(20 * slowing * rng.ExpFloat64())
		}
		h.Times = append(h.Times, h.End)
	}
	return h
}

func TestConformance(t *testing.T) {
	plugintest.Conforms(t, Plugin(), nil)
}

func TestConformanceOfOptions(t *testing.T) {
	for _, o := range [][2]string{
		{"curve", "musa-okumoto"}, {"curve", "duane"}, {"curve", "constant"},
		{"dependence", "unknown"}, {"s", noCaution}, {"s", "1e6"}, {"gamma", "0"}, {"gamma", "1"},
	} {
		plugintest.Conforms(t, Plugin(), sdk.Options{o[0]: o[1]})
	}
}

func TestUnitOfTime(t *testing.T) {
	check := func(m sdk.Model, o sdk.Options, h sdk.History) {
		want, horizon := plugintest.Fit(t, m, h, o), h.End/5
		for _, factor := range []float64{1e-6, 1e9} {
			got := plugintest.Fit(t, m, plugintest.Rescale(h, factor), o)
			plugintest.Near(t, fmt.Sprint(m.Name, o), got.Expected(horizon*factor), want.Expected(horizon), 1e-5)
			plugintest.Near(t, fmt.Sprint(m.Name, o, " lower"), got.ExpectedBounds(horizon*factor, 0).Lower, want.ExpectedBounds(horizon, 0).Lower, 1e-5)
		}
	}
	for seed, fall := range []float64{0.3, 1, 3, 30} {
		check(fuzzyModel(), nil, drawn(sdk.Times, 60, fall, uint64(seed)))
		for _, curve := range curveNames {
			check(negativeBinomial(), sdk.Options{"curve": curve}, drawn(sdk.Counts, 20, fall, uint64(seed)))
		}
	}
}

func TestBoundsAreOrderedAndMeet(t *testing.T) {
	for seed := range uint64(24) {
		fall := []float64{0.3, 1, 3, 30}[seed%4]
		for _, m := range Plugin().Models[:2] {
			h := drawn(m.Kinds[0], 30, fall, seed)
			fit, horizon := plugintest.Fit(t, m, h, nil), h.End/5
			if b, e := fit.ExpectedBounds(horizon, 0), fit.Expected(horizon); !(0 < b.Lower && b.Lower < e && e < b.Upper) {
				t.Errorf("%s, seed %d: %g in %v", m.Name, seed, e, b)
			}
			for _, row := range fit.Details(0).Tables[0].Rows {
				if !(0 <= row.Values[0] && row.Values[0] < row.Values[1] && row.Values[1] <= 1) {
					t.Errorf("%s, seed %d: CDFs %v", m.Name, seed, row)
				}
			}
			b := plugintest.Fit(t, m, h, m.PreciseOptions).ExpectedBounds(horizon, 0)
			plugintest.Near(t, m.Name+" without caution", b.Lower, b.Upper, 1e-5)
		}
	}
}

// A fitted b moves with s as well; negbinom's tests hold it still.
func TestBoundsWidenWithCaution(t *testing.T) {
	check := func(m sdk.Model, h sdk.History, o sdk.Options, cautions ...string) {
		width := 0.0
		for _, o["s"] = range cautions {
			b := plugintest.Fit(t, m, h, o).ExpectedBounds(h.End/5, 0)
			if b.Upper-b.Lower <= width {
				t.Errorf("%s %v: the width falls from %g to %g", m.Name, o, width, b.Upper-b.Lower)
			}
			width = b.Upper - b.Lower
		}
	}
	all := []string{"1e-6", "0.01", "0.5", "1", "2", "5"}
	check(negativeBinomial(), plugintest.Example(t, "shuttle"), sdk.Options{}, "1e-6", "0.01", "1", "2", "5", "20")
	for seed := range uint64(10) {
		check(betaGeometric(), drawn(sdk.Runs, 40, 5, seed), sdk.Options{}, all...)
		check(negativeBinomial(), drawn(sdk.Counts, 40, 5, seed), sdk.Options{"curve": "duane"}, all...)
	}
}

func TestConstantCurve(t *testing.T) {
	h := plugintest.Example(t, "shuttle") // 41 failures in 489 hours
	fit := plugintest.Fit(t, negativeBinomial(), h, sdk.Options{"curve": "constant", "s1": "2", "s2": "3", "gamma": "0.25"})
	lower, upper := 41*100/(489+3*489.0/41), (41+2)*100/489.0
	plugintest.Near(t, "lower", fit.ExpectedBounds(100, 0).Lower, lower, 1e-12)
	plugintest.Near(t, "upper", fit.ExpectedBounds(100, 0).Upper, upper, 1e-12)
	plugintest.Near(t, "point", fit.Expected(100), lower/4+3*upper/4, 1e-12)
}

func TestLowEdgeLeavesUsableBounds(t *testing.T) {
	swamped := plugintest.Fit(t, negativeBinomial(), plugintest.Example(t, "shuttle"), sdk.Options{"s": "0.01"})
	plugintest.Near(t, "b without caution", swamped.Params[0].Value, 0.002898, 2e-4)
	rising := sdk.History{Kind: sdk.Counts, Times: []float64{1, 2, 3, 4}, Counts: []int{1, 2, 3, 4}, End: 4}
	flat := plugintest.Fit(t, negativeBinomial(), rising, nil)
	plugintest.Near(t, "lower", flat.ExpectedBounds(4, 0).Lower, 10*10.0/11, 1e-12)
	if !strings.Contains(swamped.Limit, "swamps") || !strings.Contains(flat.Limit, "no growth") {
		t.Errorf("limits %q and %q", swamped.Limit, flat.Limit)
	}
}

func TestLargeHistories(t *testing.T) {
	const n = 100_000
	for _, m := range Plugin().Models[:2] {
		h := drawn(m.Kinds[0], n, 1, 1)
		plugintest.Near(t, m.Name, plugintest.Fit(t, m, h, nil).Expected(h.End/5), float64(h.Failures())/5, 0.03)
	}
	h := drawn(sdk.Times, n, 1, 1)
	if b := plugintest.Fit(t, fuzzyModel(), h, nil).ExpectedBounds(h.End/5, 0); !(0 < b.Lower && b.Lower < n/5 && n/5 < b.Upper) {
		t.Errorf("fuzzy bounds %v", b)
	}
}

func TestUnsuited(t *testing.T) {
	counts := plugintest.FromCounts
	for _, c := range []struct {
		model   sdk.Model
		history sdk.History
		options sdk.Options
		reason  string
	}{
		{negativeBinomial(), counts(0, 0, 0), nil, "one failure"},
		{negativeBinomial(), counts(0, 1, 0), nil, "2 failures"},
		{negativeBinomial(), counts(0, 0, 9), sdk.Options{"curve": "duane"}, "very end"},
		{negativeBinomial(), drawn(sdk.Counts, mostIntervals+1, 1, 1), nil, "try longer ones"},
		{betaGeometric(), drawn(sdk.Runs, 2, 1, 1), nil, "at least 3"},
		{betaGeometric(), sdk.History{Kind: sdk.Runs, Times: []float64{1, 2, 2}, End: 2}, nil, "run of its own"},
		{fuzzyModel(), drawn(sdk.Times, 4, 1, 1), nil, "at least 5"},
		{fuzzyModel(), sdk.History{Kind: sdk.Times, Times: make([]float64, 5), End: 1}, nil, "time 0"},
	} {
		plugintest.Declines(t, c.model, c.history, c.options, c.reason)
	}
}

func TestFuzzyFollowsAnExactCurve(t *testing.T) {
	centre := func(i float64) float64 { return math.Pow(0.5-0.01*i, -2) + 3 }
	h := plugintest.Generate(30, func(i int) float64 { return centre(float64(i + 1)) })
	fit := plugintest.Fit(t, fuzzyModel(), h, sdk.Options{"width": "2"})
	for i, want := range []float64{0.5, -0.01, 3, 2} {
		plugintest.Near(t, fit.Params[i].Name, fit.Params[i].Value, want, 0.01)
	}
	plugintest.Near(t, "expected", fit.Expected(centre(31)+centre(32)), 2, 1e-3)
	reliability := fit.Details(0).Charts[0].Series[0]
	for i, x := range reliability.X {
		plugintest.Near(t, "R(t)", reliability.Y[i], math.Exp(-math.Pow(max(0, x-centre(31))/2, 2)), 0.02)
	}
}

func BenchmarkFit(b *testing.B) {
	for _, m := range Plugin().Models {
		for _, n := range []int{100, 10_000, 100_000} {
			b.Run(fmt.Sprint(m.Name, "/", n), func(b *testing.B) {
				h := drawn(m.Kinds[0], n, 5, 1)
				for b.Loop() {
					plugintest.Fit(b, m, h, nil).Expected(h.End / 5)
				}
			})
		}
	}
}
