package rank_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rank"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestConformanceOnBothScales(t *testing.T) {
	for _, scale := range []string{"linear", "log"} {
		plugintest.Conforms(t, rank.Plugin(), sdk.Options{"scale": scale})
	}
}

func TestProcess(t *testing.T) {
	process := plugintest.Start(t, "rank")
	t.Run("reference values", func(t *testing.T) { testReference(t, process) })
	t.Run("slope intervals", func(t *testing.T) { testIntervals(t, process) })
	t.Run("leverage and outliers", func(t *testing.T) { testInfluence(t, process) })
	t.Run("public histories", func(t *testing.T) { testMusa(t, process) })
}

// The expected values were computed with NumPy and SciPy, over all pairs.
func testReference(t *testing.T, process *plugintest.Process) {
	for _, c := range []struct {
		data, scale, model string
		want               map[string]float64
	}{
		{"worked/ntds26", "linear", "least-squares", map[string]float64{
			"intercept": -1.234484, "slope": 0.1132009, "mse": 250.0506, "r2": 0.4220248 * 0.4220248,
			"pearson": 0.4220248, "pearson_p": 0.03174914, "spearman": -0.1821645, "spearman_p": 0.3731100,
		}},
		{"worked/ntds26", "linear", "monotone", map[string]float64{"intercept": 15.946154, "slope": -0.1811966, "mse": 327.8673, "mavd": 7.006522}},
		{"worked/ntds26", "linear", "theil", map[string]float64{"intercept": 6.629032, "slope": -0.01612903}},
		{"worked/ntds26", "linear", "jaeckel", map[string]float64{"intercept": 6.157277, "slope": -0.009389671, "mse": 332.5914, "dispersion": 1948.3615}},
		{"musa/sys40", "log", "monotone", map[string]float64{"mse": 2.98078, "spearman": 0.6091917}},
		{"musa/sys1", "log", "monotone", map[string]float64{"mse": 2.05234, "spearman": 0.5821276}},
		{"musa/sys40", "log", "theil", map[string]float64{"slope": 0.7650629}},
		{"musa/sys40", "log", "jaeckel", map[string]float64{"slope": 0.6725736}},
	} {
		r := process.Fit(t, plugintest.History(t, c.data), &pb.FitJob{Model: c.model, Options: map[string]string{"scale": c.scale}})
		for _, name := range slices.Sorted(maps.Keys(c.want)) {
			plugintest.Near(t, c.data+" "+c.model+" "+name, plugintest.Quantity(t, r, name).GetValue(), c.want[name], 1e-6)
		}
	}
}

// The expected values are from SciPy's theilslopes and linregress.
func testIntervals(t *testing.T, process *plugintest.Process) {
	const half = 1.710882 * 0.04963802 // Student's 95% point with 24 degrees of freedom
	for _, c := range []struct {
		data, scale, model string
		lower, upper       float64
	}{
		{"worked/ntds26", "linear", "least-squares", 0.1132009 - half, 0.1132009 + half},
		{"worked/ntds26", "linear", "theil", -1.0 / 23, 1.0 / 54},
		{"musa/sys40", "log", "theil", 0.5933512, 0.9541818},
		{"musa/sys1", "log", "theil", 0.4868507, 0.7138152},
	} {
		r := process.Fit(t, plugintest.History(t, c.data), &pb.FitJob{Model: c.model, Options: map[string]string{"scale": c.scale}})
		bounds := plugintest.Quantity(t, r, "slope").GetBounds()
		plugintest.Near(t, c.data+" "+c.model+" lower", bounds.GetLower(), c.lower, 2e-6)
		plugintest.Near(t, c.data+" "+c.model+" upper", bounds.GetUpper(), c.upper, 2e-6)
	}
}

func testInfluence(t *testing.T, process *plugintest.Process) {
	h := plugintest.History(t, "worked/ntds26")
	tables := process.Fit(t, h, &pb.FitJob{Model: "least-squares"}).GetTables()
	for i, want := range map[int][]string{0: {"24", "25", "26"}, 2: {"24"}} {
		var got []string
		for _, row := range tables[i].GetRows() {
			got = append(got, row.GetLabel())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s = %v, want %v", tables[i].GetTitle(), got, want)
		}
	}
	plugintest.Near(t, "studentised residual", tables[2].GetRows()[0].GetValues()[3], 11.115, 1e-4)

	// Without its leverage points, the history is its first 23 failures.
	h.Times, h.End = h.Times[:23], h.Times[22]
	rest := process.Fit(t, h, &pb.FitJob{Model: "least-squares"})
	for _, row := range tables[1].GetRows() {
		with, without := row.GetValues()[0], plugintest.Quantity(t, rest, row.GetLabel()).GetValue()
		plugintest.Near(t, row.GetLabel()+" without", row.GetValues()[1], without, 1e-12)
		plugintest.Near(t, row.GetLabel()+" effect", row.GetValues()[2], 100*(with-without)/with, 1e-9)
	}
}

func testMusa(t *testing.T, process *plugintest.Process) {
	for name, h := range plugintest.PublicHistories(t) {
		want := pb.Status_STATUS_OK
		if h.Kind == sdk.Counts {
			want = pb.Status_STATUS_UNSUITED
		}
		for _, m := range rank.Plugin().Models {
			for _, scale := range []string{"linear", "log"} {
				job := &pb.FitJob{Model: m.Name, Options: map[string]string{"scale": scale}, At: []float64{h.End / 100, h.End}, Ahead: []float64{1000 * h.End}}
				r := process.Fit(t, h, job)
				if r.GetStatus() != want || slices.Contains(r.GetExpectedAhead(), math.Inf(1)) {
					t.Errorf("%s on %s, %s: status %s (%s), forecast %v", m.Name, name, scale, r.GetStatus(), r.GetReason(), r.GetExpectedAhead())
				}
			}
		}
	}
}
