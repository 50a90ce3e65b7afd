package ksbounds

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestConformance(t *testing.T) {
	for _, name := range curveNames() {
		plugintest.Conforms(t, Plugin(), sdk.Options{"curve": name})
	}
}

func TestProcess(t *testing.T) {
	process := plugintest.Start(t, "ksbounds")
	t.Run("reference fits", func(t *testing.T) { referenceFits(t, process) })
	t.Run("critical values", func(t *testing.T) { criticalValues(t, process) })
	t.Run("refusals", func(t *testing.T) { refusals(t, process) })
	t.Run("public histories", func(t *testing.T) { publicHistories(t, process) })
}

func referenceFits(t *testing.T, process *plugintest.Process) {
	shuttle := plugintest.Example(t, "shuttle")
	for _, c := range []struct {
		model      string
		options    sdk.Options
		a, b, risk float64
		weights    []float64 // in rising order
		note       string
	}{
		{"least-squares", nil, 50.8086, 0.00323121, 1.016364, []float64{1, 1, 1, 1, 1, 1, 1, 1}, ""},
		{"minimin", sdk.Options{"nu": "0.358"}, 50.2902, 0.00345290, 0.00187718, []float64{0, 0, 0, 0, 0.136, 0.136, 1, 1}, "exact search"},
		{"minimax", sdk.Options{"nu": "0.358", "solver": "subsets"}, 56.9018, 0.00267276, 0.511352, []float64{0, 0, 0, 0, 0, 0.272, 1, 1}, "is 0.94"},
		{"minimax", sdk.Options{"nu": "0.358"}, 52.2817, 0.00302215, 0.547043, []float64{0, 0, 0, 0, 0, 0.272, 1, 1}, ""},
		{"minimax", sdk.Options{"nu": "0.408"}, 52.2817, 0.00302215, 0.354422, []float64{0, 0, 0, 0, 0, 0, 0.472, 1}, ""},
	} {
		r := process.Fit(t, shuttle, &pb.FitJob{Model: c.model, Options: c.options, Horizon: 100})
		for name, want := range map[string]float64{"a": c.a, "b": c.b, "risk": c.risk} {
			plugintest.Near(t, c.model+" "+name, plugintest.Quantity(t, r, name).GetValue(), want, 3e-6)
		}
		remaining := c.a * math.Exp(-c.b*shuttle.End)
		plugintest.Near(t, "faults remaining", r.GetRemaining().GetValue(), remaining, 1e-5)
		plugintest.Near(t, "forecast", r.GetExpected().GetValue(), remaining*(1-math.Exp(-c.b*100)), 1e-5)
		plugintest.Near(t, "next gap", r.GetNextGap().GetValue(), -math.Log(1-1/remaining)/c.b, 1e-5)
		weights := slices.Sorted(slices.Values(r.GetCharts()[0].GetSeries()[0].GetY()))
		if !slices.EqualFunc(weights, c.weights, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 }) {
			t.Errorf("%s %v: weights %v, want %v", c.model, c.options, weights, c.weights)
		}
		if notes := strings.Join(r.GetNotes(), "; "); r.GetStatus() != pb.Status_STATUS_OK || !strings.Contains(notes, c.note) {
			t.Errorf("%s %v: status %s with notes %q, want ok with %q", c.model, c.options, r.GetStatus(), notes, c.note)
		}
	}
}

func criticalValues(t *testing.T, process *plugintest.Process) {
	shuttle := plugintest.Example(t, "shuttle")
	for _, c := range []struct {
		model   string
		history sdk.History
		options sdk.Options
		nu      float64
	}{
		{"minimax", shuttle, nil, 0.358286},
		{"minimin", shuttle, nil, 0.358286},
		{"minimax", shuttle, sdk.Options{"confidence": "0.9"}, 0.409622},
		{"minimax", plugintest.FromCounts(9, 7, 8, 5, 4, 4, 2, 3, 1, 1), sdk.Options{"confidence": "0.9"}, 0.368662},
	} {
		r := process.Fit(t, c.history, &pb.FitJob{Model: c.model, Options: c.options})
		plugintest.Near(t, "nu", plugintest.Quantity(t, r, "nu").GetValue(), c.nu, 2e-6)
	}
}

func refusals(t *testing.T, process *plugintest.Process) {
	shuttle := plugintest.Example(t, "shuttle")
	batch := sdk.History{Kind: sdk.Times, Times: []float64{1, 5, 5, 5, 5, 5, 40}, End: 40}
	for _, c := range []struct {
		model   string
		history sdk.History
		options sdk.Options
		reason  string
	}{
		{"minimax", shuttle, sdk.Options{"nu": "0.5"}, "none of the 8 points"},
		{"minimin", shuttle, sdk.Options{"nu": "0.408"}, "no more of the 8 points"},
		{"minimax", shuttle, sdk.Options{"nu": "0.408", "solver": "subsets"}, "no more of the 8 points"},
		{"minimax", plugintest.Growing(2000, 7), sdk.Options{"solver": "subsets"}, "try solver=exact"},
		{"least-squares", plugintest.FromCounts(0, 0, 0, 0), nil, "at least one failure"},
		{"least-squares", plugintest.FromCounts(3, 1), nil, "3 or more different times"},
		{"least-squares", plugintest.FromCounts(0, 0, 0, 9), sdk.Options{"curve": "duane"}, "too abruptly"},
		{"minimax", batch, sdk.Options{"nu": "0.3", "solver": "subsets"}, "too few different times"},
	} {
		r := process.Fit(t, c.history, &pb.FitJob{Model: c.model, Options: c.options})
		if r.GetStatus() != pb.Status_STATUS_UNSUITED || !strings.Contains(r.GetReason(), c.reason) {
			t.Errorf("%s %v: %s %q, want unsuited with %q", c.model, c.options, r.GetStatus(), r.GetReason(), c.reason)
		}
	}
}

func publicHistories(t *testing.T, process *plugintest.Process) {
	for name, h := range plugintest.PublicHistories(t) {
		for _, m := range Plugin().Models {
			for _, curve := range curveNames() {
				for _, loss := range []string{"squared", "absolute"} {
					r := process.Fit(t, h, &pb.FitJob{Model: m.Name, Options: sdk.Options{"curve": curve, "loss": loss}})
					if !protocol.Usable(r.GetStatus()) {
						t.Errorf("%s %s %s on %s: %s", m.Name, curve, loss, name, r.GetReason())
					}
				}
			}
			want := process.Fit(t, h, &pb.FitJob{Model: m.Name}).GetExpected().GetValue()
			for _, factor := range []float64{1e-6, 1e9} {
				got := process.Fit(t, plugintest.Rescale(h, factor), &pb.FitJob{Model: m.Name}).GetExpected().GetValue()
				plugintest.Near(t, m.Name+" on rescaled "+name, got, want, 1e-6)
			}
		}
	}
}
