package rank_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rank"
	"github.com/srgm/srgm/sdk"
)

func fitOn(t testing.TB, m sdk.Model, h sdk.History, scale string) *sdk.Fit {
	t.Helper()
	return plugintest.Fit(t, m, h, sdk.Options{"scale": scale})
}

func eachModel(t *testing.T, test func(t *testing.T, m sdk.Model, scale string)) {
	for _, m := range rank.Plugin().Models {
		for _, scale := range []string{"linear", "log"} {
			t.Run(m.Name+"/"+scale, func(t *testing.T) { test(t, m, scale) })
		}
	}
}

func TestTheUnitOfTimeChangesNoForecast(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	histories := []sdk.History{plugintest.Example(t, "crow"), plugintest.Generate(12, func(int) float64 { return 7 })}
	for n := 12; n < 120; n++ {
		histories = append(histories, plugintest.Generate(n, func(i int) float64 { return math.Floor(rng.ExpFloat64() * float64(5+i/8*(n%2))) }))
	}
	eachModel(t, func(t *testing.T, m sdk.Model, scale string) {
		for _, h := range histories {
			want := fitOn(t, m, h, scale).Expected(h.End)
			for _, factor := range []float64{1e-6, 1e9 / 7} {
				plugintest.Near(t, "expected", fitOn(t, m, plugintest.Rescale(h, factor), scale).Expected(h.End*factor), want, 1e-7)
			}
		}
	})
}

// Counting median gaps would give 44% too many, and geometric means 78%.
func TestCountsRestOnTheMeanGap(t *testing.T) {
	eachModel(t, func(t *testing.T, m sdk.Model, scale string) {
		plugintest.Near(t, "expected", fitOn(t, m, plugintest.Growing(10_000, 1), scale).Expected(100), 100, 0.07)
	})
}

func TestCountsAreTheIntegralOfTheIntensity(t *testing.T) {
	eachModel(t, func(t *testing.T, m sdk.Model, scale string) {
		for _, growth := range []float64{1e-3, 0.4, 1, 20, 1e6} {
			h := plugintest.Growing(50, growth)
			fit := fitOn(t, m, h, scale)
			area := 0.0
			for i := 1; i < len(h.Times); i++ {
				area += quad.Fixed(fit.Intensity, h.Times[i-1], h.Times[i], 50, nil, 0)
			}
			plugintest.Near(t, "fitted", fit.Mean(h.End)-fit.Mean(h.Times[0]), area, 1e-4)
			plugintest.Near(t, "expected", fit.Expected(3*h.End), quad.Fixed(fit.Intensity, h.End, 4*h.End, 500, nil, 0), 1e-4)
		}
	})
}

// Gaps that double lie on the line (1 + t)/2, and on no other.
func TestAnExactLineHasItsClosedForm(t *testing.T) {
	h := plugintest.Generate(10, func(i int) float64 { return math.Exp2(float64(i)) })
	for _, m := range rank.Plugin().Models {
		want := 2 * math.Log(3)
		if m.Name == "monotone" {
			want = 4 // the last gap, 512, goes on
		}
		plugintest.Near(t, m.Name, fitOn(t, m, h, "linear").Expected(2048), want, 1e-9)
	}
}

func TestAFallingLineStopsAtTheBusiestRate(t *testing.T) {
	h := plugintest.Generate(25, func(i int) float64 { return 1000 * math.Exp(-float64(i)/4) })
	busiest := 5 / (h.Times[24] - h.Times[19])
	eachModel(t, func(t *testing.T, m sdk.Model, scale string) {
		fit := fitOn(t, m, h, scale)
		gap, _ := fit.NextGap(0)
		if got, most := fit.Expected(1000*h.End), 1000*h.End*busiest; !(gap.Value > 0 && got > 0 && got <= most*(1+1e-12)) {
			t.Errorf("next gap %v and %v failures, want a positive gap and at most %v", gap.Value, got, most)
		}
	})
}

func TestAFallingLineDoesNotFallThroughAQuietEnd(t *testing.T) {
	h := plugintest.Generate(25, func(i int) float64 { return float64(50 - i) })
	h.End *= 10
	eachModel(t, func(t *testing.T, m sdk.Model, scale string) {
		plugintest.Near(t, "expected", fitOn(t, m, h, scale).Expected(h.End), 25, 1e-9)
	})
}

func TestZeroGaps(t *testing.T) {
	h, theil := plugintest.Generate(60, func(i int) float64 { return float64(i % 10 / 9) }), rank.Plugin().Models[2]
	plugintest.Declines(t, theil, h, nil, "bursts")
	fit := fitOn(t, theil, h, "log")
	plugintest.Near(t, "expected", fit.Expected(1), 10, 1e-9)
	if notes := strings.Join(fit.Notes, "; "); !strings.Contains(notes, "leaves out 54 of 60") {
		t.Errorf("log: notes = %q, want one about the zero gaps", notes)
	}
}

// BenchmarkFit includes the slope's interval and the details, as `srgm fit` does.
func BenchmarkFit(b *testing.B) {
	for _, n := range []int{5000, 100_000, 1_000_000} {
		h := plugintest.Growing(n, 10)
		for _, m := range rank.Plugin().Models {
			b.Run(fmt.Sprintf("%d/%s", n, m.Name), func(b *testing.B) {
				for b.Loop() {
					fit := fitOn(b, m, h, "linear")
					fit.ParamBounds(0.9)
					fit.Details(0.9)
				}
			})
		}
	}
}
