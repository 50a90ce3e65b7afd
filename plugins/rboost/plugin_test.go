package rboost_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rboost"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestConformance(t *testing.T) {
	plugintest.Conforms(t, rboost.Plugin(), nil)
}

func TestProcess(t *testing.T) {
	process := plugintest.Start(t, "rboost")
	t.Run("scikit-learn's values", func(t *testing.T) { testReference(t, process) })
	t.Run("hold-out of the last seven NTDS gaps", func(t *testing.T) { testHoldOut(t, process) })
	t.Run("public histories", func(t *testing.T) { testMusa(t, process) })
}

func reference(extra map[string]string) map[string]string {
	options := map[string]string{"inputs": "index", "standardize": "false", "c": "1000", "sigma": "8", "rounds": "10", "combine": "mean"}
	maps.Copy(options, extra)
	return options
}

// The expected values are from scikit-learn's SVR at a tolerance of 1e-9. It keeps
// its kernel in single precision, which limits the agreement.
func testReference(t *testing.T, process *plugintest.Process) {
	h := plugintest.History(t, "worked/ntds27")
	for _, want := range []struct {
		model   string
		options map[string]string
		rounds  int
		alphas  []float64
		f       map[int]float64
	}{
		{"svr", nil, 0, nil, map[int]float64{1: 9, 14: 3.6993, 28: 7.9284, 34: 7.8049}},
		{"adaboost", nil, 4, []float64{2.0838, 1.6986, 0.4745}, map[int]float64{1: 11.7226, 14: 3.2258, 28: 47.0124, 34: 32.0281}},
		{"contaminated", map[string]string{"epsilon": "0.4"}, 10, []float64{1.5417, 1.3888, 1.2734}, map[int]float64{1: 12.0728, 14: 3.8882, 28: 39.4567, 34: 35.6027}},
	} {
		r := process.Fit(t, h, &pb.FitJob{Model: want.model, Options: reference(want.options)})
		curves := r.GetCharts()[0].GetSeries()
		f := slices.Concat(curves[1].GetY(), curves[2].GetY())
		for failure, gap := range want.f {
			plugintest.Near(t, want.model+" f", f[failure-1], gap, 3e-5)
		}
		plugintest.Near(t, want.model+" next gap", r.GetNextGap().GetValue(), want.f[28], 3e-5)
		if want.rounds > 0 {
			plugintest.Near(t, want.model+" rounds", plugintest.Quantity(t, r, "rounds").GetValue(), float64(want.rounds), 0)
		}
		for i, alpha := range want.alphas {
			plugintest.Near(t, want.model+" alpha", r.GetTables()[1].GetRows()[i].GetValues()[0], alpha, 1.1e-4)
		}
	}
}

func testHoldOut(t *testing.T, process *plugintest.Process) {
	h := plugintest.History(t, "worked/ntds")
	r := process.Fit(t, h, &pb.FitJob{Model: "contaminated", Options: reference(map[string]string{"epsilon": "0.4"})})
	rmse, plain := plugintest.Quantity(t, r, "rmse").GetValue(), plugintest.Quantity(t, r, "svr_rmse").GetValue()
	plugintest.Near(t, "rmse", rmse, 91.48, 1e-4)
	plugintest.Near(t, "ramse", plugintest.Quantity(t, r, "ramse").GetValue(), 100*(plain-rmse)/rmse, 1e-12)
	r = process.Fit(t, h, &pb.FitJob{Model: "svr", Options: reference(nil)})
	plugintest.Near(t, "svr_rmse", plain, plugintest.Quantity(t, r, "rmse").GetValue(), 1e-9)

	// The paper's Table 2 approximates the critical value for 27.2 examples.
	r = process.Fit(t, plugintest.History(t, "worked/ntds27"), &pb.FitJob{Model: "ks"})
	plugintest.Near(t, "critical", plugintest.Quantity(t, r, "critical").GetValue(), 1.22/(math.Sqrt(27.2)+0.12+0.11/math.Sqrt(27.2)), 0.01)
}

func testMusa(t *testing.T, process *plugintest.Process) {
	for name, h := range plugintest.PublicHistories(t) {
		want := pb.Status_STATUS_OK
		if h.Kind == sdk.Counts {
			want = pb.Status_STATUS_UNSUITED
		}
		for _, m := range rboost.Plugin().Models {
			for _, inputs := range []string{"index", "lags"} {
				job := &pb.FitJob{Model: m.Name, Options: map[string]string{"inputs": inputs}, At: []float64{h.End / 100, h.End}, Ahead: []float64{h.End, 1000 * h.End}}
				if r := process.Fit(t, h, job); r.GetStatus() != want {
					t.Errorf("%s on %s with %s: status %s (%s)", m.Name, name, inputs, r.GetStatus(), r.GetReason())
				}
			}
		}
	}
}
