package classic

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
	"github.com/srgm/srgm/sdk/sdktest"
)

var leastSquares = sdk.Options{"method": "least-squares"}

func sumOfSquares(mean func(float64) float64, h sdk.History) float64 {
	sum, total := 0.0, 0.0
	for i, t := range h.Times {
		if h.Kind == sdk.Counts {
			total += float64(h.Counts[i])
		} else {
			total++
		}
		sum += math.Pow(mean(t)-total, 2)
	}
	if h.End > h.Times[len(h.Times)-1] {
		sum += math.Pow(mean(h.End)-total, 2)
	}
	return sum
}

func TestLeastSquaresConforms(t *testing.T) { plugintest.Conforms(t, Plugin(), leastSquares) }

func TestLeastSquaresReference(t *testing.T) {
	checked := 0
	for _, row := range plugintest.Rows(t, "reference/fit-criteria.csv")[1:] {
		if row[2] != "least-squares" {
			continue
		}
		number := func(column int) float64 {
			x, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		h, until := plugintest.History(t, "musa/"+row[0]), number(3)
		n := slices.Index(h.Times, until) + 1
		h.Times, h.Counts, h.End = h.Times[:n], h.Counts[:n], until
		fit := plugintest.Fit(t, model(t, strings.TrimPrefix(row[1], "classic/")), h, leastSquares)
		plugintest.Near(t, row[1]+" a", fit.Params[0].Value, number(4), 1e-4)
		plugintest.Near(t, row[1]+" mse", sumOfSquares(fit.Mean, h)/float64(n-len(fit.Params)), number(5), 1e-5)
		checked++
	}
	if checked == 0 {
		t.Error("the reference has no fit by least squares")
	}
}

// No other member of the family may come closer: neither the most likely one, nor the one
// that package nhpp finds from m(t) alone, in other coordinates.
func TestLeastSquaresIsLeast(t *testing.T) {
	for _, seed := range []int{4, 19} { // on these, rounding in m(t) could pass for a closer fit
		h := varied(seed)
		for _, p := range processes() {
			got := sumOfSquares(plugintest.Fit(t, model(t, p.Name), h.History, leastSquares).Mean, h.History)
			rivals := []*sdk.Fit{plugintest.Fit(t, model(t, p.Name), h.History, nil)}
			// The rate of pham-nordmann-zhang is capped in the plugin, but not in its formula.
			generic, err := sdktest.Fit(t.Context(), nhpp.New(p.Model), h.History, leastSquares)
			if err == nil && p.Name != "pham-nordmann-zhang" {
				rivals = append(rivals, generic)
			}
			for _, rival := range rivals {
				if other := sumOfSquares(rival.Mean, h.History); !(got <= other*1.001) {
					t.Errorf("%s on %s: the squares sum to %g, at %v to %g", p.Name, h.name, got, rival.Params, other)
				}
			}
		}
	}
}
