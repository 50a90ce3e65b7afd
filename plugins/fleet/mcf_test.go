package fleet

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// rowAt returns the systems at risk, the mean, its error and its 95% bounds.
func rowAt(t *testing.T, h sdk.History, age string) []float64 {
	t.Helper()
	for _, row := range fitted(t, mcfModel, h).Details(0.95).Tables[0].Rows {
		if row.Label == age {
			return row.Values
		}
	}
	t.Fatalf("no row for age %s", age)
	return nil
}

// expectRow checks values printed to six decimals, from the mean on.
func expectRow(t *testing.T, h sdk.History, age string, want ...float64) {
	t.Helper()
	got := rowAt(t, h, age)[1:]
	for i, value := range want {
		plugintest.Near(t, "at age "+age, got[i], value, 6e-7/value)
	}
}

func TestMCFOfValveSeats(t *testing.T) {
	h := external(t, "valve-seats")
	expectRow(t, h, "377", 0.658537, 0.131842)
	expectRow(t, h, "653", 1.542688, 0.311656)

	reference := plugintest.Rows(t, "reference/mcf-valve-seats.csv")[1:]
	steps := readSample(h).fleet.MCF()
	if len(steps) != len(reference) {
		t.Fatalf("%d ages, want %d", len(steps), len(reference))
	}
	for i, want := range reference {
		row := rowAt(t, h, want[0])
		// The reference has the textbook bounds, which follow from the standard error.
		atRisk, mean, standardError := row[0], row[1], row[2]
		textbook := logBounds(mean, 1.959963985*standardError/mean)
		for j, got := range []float64{atRisk, float64(steps[i].Failures), mean, standardError, textbook.Lower, textbook.Upper} {
			plugintest.Near(t, "at age "+want[0], got, number(t, want[j+1]), 6e-7)
		}
	}
}

// startingLate is five-systems as seen from the ages 0, 0, 10, 14 and 18.
func startingLate(t *testing.T) sdk.History {
	systems := external(t, "five-systems").Systems
	for k, start := range []float64{0, 0, 10, 14, 18} {
		systems[k].Start = start
		systems[k].Times = slices.DeleteFunc(systems[k].Times, func(age float64) bool { return age <= start })
	}
	return history(systems...)
}

func TestMCFOfFiveSystems(t *testing.T) {
	h := external(t, "five-systems")
	expectRow(t, h, "17", 2, 0.4)
	expectRow(t, h, "25", 3.666667, 0.381032)
	expectRow(t, startingLate(t), "25", 4.583333, 0.230321)
}

// slowMCF transcribes the formulas, for the ages up to the given one.
func slowMCF(h sdk.History, upTo float64) (atRisk, mean, variance float64) {
	residuals, poisson := make([]float64, len(h.Systems)), 0.0
	for _, age := range slices.Compact(slices.Clone(h.Times)) {
		if age > upTo {
			break
		}
		own, all := map[int]float64{}, 0.0
		for k, s := range h.Systems {
			if s.Start < age && age <= s.End {
				own[k] = float64(len(slices.DeleteFunc(slices.Clone(s.Times), func(t float64) bool { return t != age })))
				all += own[k]
			}
		}
		if all == 0 {
			continue
		}
		atRisk = float64(len(own))
		mean += all / atRisk
		poisson += all / (atRisk * atRisk)
		for k, d := range own {
			residuals[k] += (d - all/atRisk) / atRisk
		}
	}
	for _, r := range residuals {
		variance += r * r
	}
	if variance < 1e-20 {
		variance = poisson
	}
	return atRisk, mean, variance
}

func TestMCFAgainstTheFormulas(t *testing.T) {
	for seed := range uint64(30) {
		// Coarse ages tie failures with each other, with starts and with ends.
		h := mapAges(mixed(2+int(seed), seed), func(age float64) float64 { return math.Round(age / 4) })
		for _, row := range fitted(t, mcfModel, h).Details(0).Tables[0].Rows {
			atRisk, mean, variance := slowMCF(h, number(t, row.Label))
			for i, want := range []float64{atRisk, mean, math.Sqrt(variance)} {
				plugintest.Near(t, "at age "+row.Label, row.Values[i], want, 1e-10)
			}
		}
	}
}

// With equal windows, the estimate is the mean of the counts and V their variance over K.
func TestMCFOfALargeFleet(t *testing.T) {
	const systems = 10_000
	h := mixed(systems, 1)
	var sum, squares float64
	for k, s := range h.Systems {
		h.Systems[k].Start, h.Systems[k].End = 0, 100
		sum += float64(len(s.Times))
		squares += float64(len(s.Times) * len(s.Times))
	}
	fit := fitted(t, mcfModel, history(h.Systems...))
	expect(t, fit, 1e-9, map[string]float64{"mcf": sum / systems, "mcf_se": math.Sqrt(squares-sum*sum/systems) / systems})
	rows := fit.Details(0.9).Tables[0].Rows
	if len(rows) != sdk.MaxDetailSize {
		t.Errorf("the table has %d rows", len(rows))
	}
	plugintest.Near(t, "the last row", rows[len(rows)-1].Values[1], sum/systems, 1e-9)
}

// With equal windows, the margin on ln M is that of Student's interval for the
// mean count, unless the Poisson margin is wider.
func TestMCFBoundsOfEqualWindows(t *testing.T) {
	const normal, student = 1.959964, 3.182446 // 97.5%; 3 degrees of freedom
	for _, c := range []struct {
		counts []int
		margin float64
	}{
		{[]int{2, 6, 12, 20}, student * math.Sqrt(184.0/3/4)},
		{[]int{9, 10, 10, 11}, normal * math.Sqrt(10.0/4)},
	} {
		var systems []sdk.System
		for _, count := range c.counts {
			systems = append(systems, system(0, 9, slices.Repeat([]float64{5}, count)...))
		}
		row := rowAt(t, history(systems...), "5")
		factor := math.Exp(c.margin / 10)
		plugintest.Near(t, "lower", row[3], 10/factor, 1e-6)
		plugintest.Near(t, "upper", row[4], 10*factor, 1e-6)
	}
}

func TestMCFBoundsStayFinite(t *testing.T) {
	h := history(system(0, 9, 1, 2, 3, 4, 5), system(0, 9))
	band := fitted(t, mcfModel, h).Details(0.9999).Charts[0].Series[1]
	if math.IsInf(slices.Max(band.Upper), 1) {
		t.Errorf("upper bounds %v", band.Upper)
	}
}

func TestCopiesGetThePoissonVariance(t *testing.T) {
	for _, k := range []int{1, 7} {
		h := history(slices.Repeat([]sdk.System{system(0, 10, 1, 2, 5)}, k)...)
		expect(t, fitted(t, mcfModel, h), 1e-12, map[string]float64{"mcf": 3, "mcf_se": math.Sqrt(3 / float64(k))})
	}
}

func TestMCFForecast(t *testing.T) {
	// M is 2 at age 4, then 3, 4, 5 at 6, 8, 10. Above age 3 are 5 failures in 9 units of exposure.
	fit := fitted(t, mcfModel, history(system(0, 5, 1, 3.5), system(0, 10, 3, 4, 6, 8, 10)))
	plugintest.Near(t, "forecast", fit.Expected(2), (3.5-2.5)+2*5.0/9, 1e-12)
	plugintest.Near(t, "mean between failures", fit.Mean(7), 3, 1e-12)
	plugintest.Near(t, "mean past the end", fit.Mean(19), 10, 1e-12)
}

func TestMCFChart(t *testing.T) {
	h := history(system(0, 5, 1), system(0, 10, 3, 4))
	h.Unit = "days"
	d := fitted(t, mcfModel, h).Details(0.95)
	chart := d.Charts[0]
	curve, band := chart.Series[0], chart.Series[1]
	if !chart.Featured || chart.XLabel != "age (days)" || !slices.Equal(curve.X, []float64{0, 1, 3, 4, 10}) || !slices.Equal(curve.Y, []float64{0, 0.5, 1, 1.5, 1.5}) {
		t.Errorf("chart %+v", chart)
	}
	if !slices.Equal(band.X, curve.X[1:]) {
		t.Errorf("the band has the ages %v", band.X)
	}
	// The counts 1 and 2 give an error of 0.5, and t on one degree is tan(0.475π).
	factor := math.Exp(math.Tan(0.475*math.Pi) * 0.5 / 1.5)
	// From age 4 to 10 there are 7/6 systems at risk, and until then there were 2.
	unseen := (6.0/7 - 1.0/2) / 2
	plugintest.Near(t, "lower", band.Y[3], 1.5/factor, 1e-6)
	plugintest.Near(t, "upper", band.Upper[3], 1.5*factor+unseen, 1e-6)
	mentions(t, d.Findings, "1.5 failures per system by an age of 10 days")
}

func mentions(t *testing.T, texts []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(texts, "\n"), want) {
		t.Errorf("%q does not say %q", texts, want)
	}
}
