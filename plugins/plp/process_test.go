package plp

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestProcess(t *testing.T) {
	p := plugintest.Start(t, "plp")
	t.Run("Crow's data", func(t *testing.T) { testCrow(t, p) })
	t.Run("handbooks", func(t *testing.T) { testHandbooks(t, p) })
	t.Run("kernels", func(t *testing.T) { testKernels(t, p) })
	t.Run("simulation", func(t *testing.T) { testSimulation(t, p) })
	t.Run("Musa", func(t *testing.T) { testMusa(t, p) })
	t.Run("extreme options", func(t *testing.T) { testExtremeOptions(t, p) })
}

func expect(t *testing.T, r *pb.FitResult, tolerance float64, want map[string]float64) {
	t.Helper()
	for name, value := range want {
		plugintest.Near(t, name, plugintest.Quantity(t, r, name).GetValue(), value, tolerance)
	}
}

func testCrow(t *testing.T, p *plugintest.Process) {
	type values = map[string]float64
	crow := plugintest.Example(t, "crow")
	fit := func(o sdk.Options) *pb.FitResult { return p.Fit(t, crow, &pb.FitJob{Model: "bayes", Options: o}) }
	expect(t, p.Fit(t, crow, &pb.FitJob{Model: "mle"}), 3e-7, values{"beta": 0.4897527, "theta": 1.744069})
	expect(t, fit(nil), 2e-7, values{"beta": 0.4875166})
	expect(t, fit(tsokos), 2e-7, values{"beta": 0.4893739})
	expect(t, fit(crowBurr), 2e-7, values{"beta": 0.5012179})
	expect(t, fit(merge(crowBurr, tsokos)), 2e-7, values{"beta": 0.5023940})
	expect(t, fit(sdk.Options{"prior": "inverse-gamma", "ig_shape": "20", "ig_scale": "11"}), 2e-7, values{"beta": 0.4897204})

	fitted := fit(sdk.Options{"prior": "burr"})
	expect(t, fitted, 1e-4, values{"beta": 0.501199})
	expect(t, fitted, 2e-3, values{"burr_alpha": 4.258, "burr_kappa": 1.0075, "burr_gamma": 0.427, "burr_delta": 0.1177})

	// A prior this tight pins β to the paper's estimate.
	pinned := fit(sdk.Options{"prior": "inverse-gamma", "ig_shape": "1e9", "ig_scale": "0.501199e9"})
	expect(t, pinned, 3e-6, values{"theta": 2.071426, "intensity_coefficient": 0.347933, "intensity_exponent": -0.498801})
	expect(t, pinned, 1e-4, values{"conditional_reliability": 0.6273})
}

func testHandbooks(t *testing.T, p *plugintest.Process) {
	fit := func(name string, end float64) *pb.FitResult {
		h := plugintest.History(t, "worked/"+name)
		h.End = end
		return p.Fit(t, h, &pb.FitJob{Model: "mle"})
	}
	expect(t, fit("nist-1500h", 1500), 2e-6, map[string]float64{"beta_corrected": 0.483506, "mtbf_corrected": 310.234})
	expect(t, fit("milhdbk189-300h", 300), 1e-6, map[string]float64{"beta": 0.716339})
}

// The ratios of AMISE do not depend on the reference density, so the paper's
// table for n = 50 checks them.
func testKernels(t *testing.T, p *plugintest.Process) {
	table := map[string]float64{
		"epanechnikov": 0.362827, "cosine": 0.362986, "biweight": 0.364607, "triweight": 0.366740, "gaussian": 0.377644,
		"triangle": 0.366972, "uniform": 0.384675, "tricube": 0.363433, "logistic": 0.399132,
	}
	amise := func(kernel string) float64 {
		r := p.Fit(t, plugintest.Example(t, "crow"), &pb.FitJob{Model: "bayes", Options: sdk.Options{"prior": "kernel", "kernel": kernel}})
		return plugintest.Quantity(t, r, "amise").GetValue()
	}
	best := amise("epanechnikov")
	for kernel, want := range table {
		plugintest.Near(t, kernel, amise(kernel)/best, want/table["epanechnikov"], 5e-6)
	}
}

func testSimulation(t *testing.T, p *plugintest.Process) {
	const samples, n = 2000, 40
	request := &pb.FitRequest{}
	for i := range uint32(samples) {
		job := &pb.SimulateJob{Model: "mle", Params: map[string]float64{"beta": paperBeta, "theta": paperTheta}, Failures: n, Seed: uint64(i)}
		drawn, err := protocol.Draw(t.Context(), p.Client, job)
		if err != nil {
			t.Fatal(err)
		}
		request.Histories = append(request.Histories, drawn.GetHistory())
		request.Jobs = append(request.Jobs,
			&pb.FitJob{History: i, Model: "mle", Horizon: 1},
			&pb.FitJob{History: i, Model: "bayes", Horizon: 1, Options: merge(crowBurr, known)})
	}
	results, err := protocol.Collect(t.Context(), p.Client, request)
	if err != nil {
		t.Fatal(err)
	}
	var mean, mse [2]float64
	for i, r := range results {
		beta := plugintest.Quantity(t, r, "beta").GetValue()
		mean[i%2] += beta / samples
		mse[i%2] += (beta - paperBeta) * (beta - paperBeta) / samples
	}
	plugintest.Near(t, "mean of the MLE", mean[0], n*paperBeta/(n-2), 0.011) // three standard errors
	plugintest.Near(t, "mean of the Bayes estimate", mean[1], 0.692, 0.004)
	if mse[1] > mse[0]/10 {
		t.Errorf("with theta known the Bayes MSE is %g, and the MLE's %g", mse[1], mse[0])
	}
}

func testMusa(t *testing.T, p *plugintest.Process) {
	for name, h := range plugintest.PublicHistories(t) {
		jobs := []*pb.FitJob{{Model: "mle"}}
		if h.Kind == sdk.Times {
			for _, prior := range priors {
				jobs = append(jobs, &pb.FitJob{Model: "bayes", Options: sdk.Options{"prior": prior}})
			}
		}
		for _, job := range jobs {
			if r := p.Fit(t, h, job); r.GetStatus() != pb.Status_STATUS_OK {
				t.Errorf("%s, %s %v: %s", name, job.GetModel(), job.GetOptions(), r.GetReason())
			}
		}
	}
}

// Any options in range give a sound result or a refusal; Fit checks which.
func testExtremeOptions(t *testing.T, p *plugintest.Process) {
	rng := rand.New(rand.NewPCG(7, 7))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	text := func(low, high float64) string { return strconv.FormatFloat(between(low, high), 'g', 6, 64) }
	const trials = 200
	usable := 0
	for i := range trials {
		h, _ := draw(rng, between(0.1, 10), int(between(3, 60)), 0)
		o := sdk.Options{
			"prior": priors[i%3], "loss": "higgins-tsokos", "f1": text(1e-9, 1e6), "f2": text(1e-9, 1e6),
			"burr_alpha": text(0.1, 1e6), "burr_kappa": text(1e-6, 1e6), "burr_gamma": text(1e-3, 100), "burr_delta": text(1e-6, 1e6),
			"ig_shape": text(1e-6, 1e9), "ig_scale": text(1e-6, 1e9),
		}
		if i%2 == 0 {
			o["theta"] = text(h.End*1e-9, h.End)
		}
		if protocol.Usable(p.Fit(t, h, &pb.FitJob{Model: "bayes", Options: o, CountProbes: []int64{3}, GapProbes: []float64{1}}).GetStatus()) {
			usable++
		}
	}
	if usable < trials/2 {
		t.Errorf("only %d of %d fits are usable", usable, trials)
	}
}
