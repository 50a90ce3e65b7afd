package fleet

import (
	"math"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestConformance(t *testing.T) {
	plugintest.Conforms(t, Plugin(), nil)
	plugintest.Conforms(t, Plugin(), sdk.Options{"in_use": "survivors", "retire_at": "95"})
}

// Process.Fit fails the test if the host would reject a result.
func TestProcess(t *testing.T) {
	p := plugintest.Start(t, "fleet")
	for name, h := range map[string]sdk.History{
		"large":         mixed(10_000, 1),
		"limit":         history(system(10, 100, 11, 12, 13, 15), system(20, 30)),
		"near a limit":  history(system(10, 1000, 50, 100, 200.01)),
		"new systems":   history(system(0, 0, 0), system(0, 9, 1, 2, 7), system(4, 4)),
		"a short stint": history(system(0, 9, 1, 2, 7), system(5, 5+1e-12, 5+1e-12)),
		"steep":         history(system(0, 100, 97, 98, 99), system(0, 0.001)),
	} {
		for _, model := range []string{"power-law", "mcf"} {
			r := p.Fit(t, h, &pb.FitJob{Model: model, At: []float64{h.End / 2, h.End}, Ahead: []float64{0, 1000 * h.End}, CountProbes: []int64{0, 3}})
			if len(r.GetFindings()) == 0 {
				t.Errorf("%s, %s: %s", name, model, r.GetReason())
			}
		}
	}
}

func TestUnitOfTime(t *testing.T) {
	h := mapAges(mixed(25, 1), math.Ceil)
	for _, factor := range []float64{1e-6, 1.0 / 24, 1e9} {
		scaled := mapAges(h, func(age float64) float64 { return age * factor })
		for _, m := range Plugin().Models {
			got, want := fitted(t, m, scaled), fitted(t, m, h)
			plugintest.Near(t, m.Name, got.Expected(20*factor), want.Expected(20), 1e-9)
			if want.ExpectedBounds != nil && got.ExpectedBounds(20*factor, 0.9) != want.ExpectedBounds(20, 0.9) {
				t.Errorf("%s: the bounds change with a factor of %g", m.Name, factor)
			}
		}
	}
}

func TestSystemsInUse(t *testing.T) {
	h := history(system(0, 0), system(0, 4, 1, 4), system(0, 6, 2), system(0, 10, 3, 7))
	all := fitted(t, lawModel, h)
	gain := func(from, to float64) float64 { return all.Mean(to) - all.Mean(from) }
	for _, c := range []struct {
		options sdk.Options
		want    float64
	}{
		{nil, gain(0, 2) + gain(4, 6) + gain(6, 8) + gain(10, 12)},
		{sdk.Options{"in_use": "survivors"}, gain(0, 2) + gain(6, 8) + gain(10, 12)},
		{sdk.Options{"in_use": "oldest"}, gain(10, 12)},
		{sdk.Options{"retire_at": "7"}, gain(0, 2) + gain(4, 7)},
		{sdk.Options{"in_use": "oldest", "retire_at": "7"}, 0},
	} {
		plugintest.Near(t, "forecast", plugintest.Fit(t, lawModel, h, c.options).Expected(2), c.want, 1e-12)
	}
	oldest := plugintest.Fit(t, mcfModel, h, sdk.Options{"in_use": "oldest"})
	plugintest.Near(t, "5 failures in 20 units", oldest.Expected(2), 0.5, 1e-12)
	mentions(t, oldest.Notes, "1 of 4")
}

func TestFailuresAtTheStartAreLeftOut(t *testing.T) {
	with, without := history(system(0, 9, 0, 1, 4), system(2, 7, 2, 6)), history(system(0, 9, 1, 4), system(2, 7, 6))
	for _, m := range Plugin().Models {
		fit := fitted(t, m, with)
		plugintest.Near(t, m.Name, fit.Expected(3), fitted(t, m, without).Expected(3), 0)
		mentions(t, fit.Notes, "(2) only start")
		mentions(t, fit.Notes, "fewer than 10 systems")
	}
}

func TestUnobservedAgesAreNoted(t *testing.T) {
	fit := fitted(t, mcfModel, history(system(8, 9), system(1, 5, 3), system(2, 4), system(5, 6)))
	mentions(t, fit.Notes, "observed: 0 to 1, 6 to 8")
	mentions(t, fit.Details(0).Findings, "not counting")
}

func TestSystemsThatCannotBeComparedAreNoted(t *testing.T) {
	h := history(system(0, 5, 1, 2), system(5, 9, 6, 8))
	for _, m := range Plugin().Models {
		mentions(t, fitted(t, m, h).Notes, "assume that all systems behave alike")
	}
}

func TestUnsuited(t *testing.T) {
	plugintest.Declines(t, lawModel, history(system(0, 9, 0, 1, 2)), nil, "at least 3")
	plugintest.Declines(t, lawModel, history(system(0, 1000, 999, 1000), system(0, 1000, 999)), nil, "greatest age")
	plugintest.Declines(t, mcfModel, history(system(3, 9, 3)), nil, "at least 1")
}

func BenchmarkFit(b *testing.B) {
	for _, size := range []struct {
		name    string
		systems int
	}{{"25", 25}, {"10000", 10_000}} {
		h := mixed(size.systems, 1)
		for _, m := range Plugin().Models {
			b.Run(size.name+"/"+m.Name, func(b *testing.B) {
				for b.Loop() {
					fit := fitted(b, m, h)
					fit.Expected(20)
					fit.Details(0.9)
					if fit.ExpectedBounds != nil {
						fit.ExpectedBounds(20, 0.9)
						fit.ParamBounds(0.9)
					}
				}
				b.ReportMetric(float64(len(h.Times)), "failures")
			})
		}
	}
}
