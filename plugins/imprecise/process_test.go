package imprecise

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
	p := plugintest.Start(t, "imprecise")
	t.Run("Shuttle", func(t *testing.T) { testShuttle(t, p) })
	t.Run("NTDS", func(t *testing.T) { testNTDS(t, p) })
	t.Run("Musa", func(t *testing.T) { testMusa(t, p) })
	t.Run("ragged histories", func(t *testing.T) { testRagged(t, p) })
}

func expectBounds(t *testing.T, e *pb.Estimate, lower, upper float64) {
	t.Helper()
	if kind := e.GetBounds().GetKind(); kind != pb.BoundsKind_BOUNDS_KIND_IMPRECISE {
		t.Errorf("the bounds are %v", kind)
	}
	plugintest.Near(t, "lower", e.GetBounds().GetLower(), lower, 5e-6)
	plugintest.Near(t, "upper", e.GetBounds().GetUpper(), upper, 5e-6)
	plugintest.Near(t, "point", e.GetValue(), (lower+upper)/2, 5e-6)
}

func expectCDFs(t *testing.T, r *pb.FitResult, label string, lower, upper float64) {
	t.Helper()
	for _, row := range r.GetTables()[0].GetRows() {
		if row.GetLabel() == label {
			plugintest.Near(t, "lower CDF", row.GetValues()[0], lower, 2e-6)
			plugintest.Near(t, "upper CDF", row.GetValues()[1], upper, 2e-6)
			return
		}
	}
	t.Errorf("the table has no row %s", label)
}

func testShuttle(t *testing.T, p *plugintest.Process) {
	fit := func(o sdk.Options, b, tolerance float64) *pb.FitResult {
		r := p.Fit(t, plugintest.Example(t, "shuttle"), &pb.FitJob{Model: "negative-binomial", Options: o, Horizon: 73.5})
		plugintest.Near(t, "b", plugintest.Quantity(t, r, "b").GetValue(), b, tolerance)
		return r
	}
	r := fit(nil, 0.00209385, 5e-6)
	plugintest.Near(t, "log-likelihood", r.GetLikelihood().GetLog(), -6.120185, 1e-7)
	expectBounds(t, r.GetExpected(), 1.28026, 3.35811)
	expectCDFs(t, r, "3", 0.570607, 0.956280)
	r = fit(sdk.Options{"curve": "musa-okumoto"}, 0.00154535, 5e-6)
	plugintest.Near(t, "log-likelihood", r.GetLikelihood().GetLog(), -6.507553, 1e-7)
	fit(sdk.Options{"s": "1e-6"}, 0.002898, 2e-4)
}

func testNTDS(t *testing.T, p *plugintest.Process) {
	r := p.Fit(t, plugintest.History(t, "worked/ntds26-runs"), &pb.FitJob{Model: "beta-geometric"})
	plugintest.Near(t, "phi", plugintest.Quantity(t, r, "phi").GetValue(), 2.09024, 1e-5)
	plugintest.Near(t, "log-likelihood", r.GetLikelihood().GetLog(), -66.464607, 1e-8)
	expectBounds(t, r.GetNextGap(), 11.7056, 12.1739)
	expectCDFs(t, r, "10", 0.583770, 0.598205)
}

func testMusa(t *testing.T, p *plugintest.Process) {
	for name, h := range plugintest.PublicHistories(t) {
		jobs := []*pb.FitJob{{Model: "fuzzy"}}
		if h.Kind == sdk.Counts {
			jobs = nil
			for _, curve := range curveNames {
				for _, dependence := range []string{"independent", "unknown"} {
					jobs = append(jobs, &pb.FitJob{Model: "negative-binomial", Options: sdk.Options{"curve": curve, "dependence": dependence}})
				}
			}
		}
		for _, job := range jobs {
			if r := p.Fit(t, h, job); !protocol.Usable(r.GetStatus()) {
				t.Errorf("%s, %s %v: %s", name, job.GetModel(), job.GetOptions(), r.GetReason())
			}
		}
	}
}

// Gaps and counts that span many powers of ten, with any caution, give a sound
// result or a refusal; Fit checks which.
func testRagged(t *testing.T, p *plugintest.Process) {
	rng := rand.New(rand.NewPCG(7, 7))
	const trials = 300
	usable := 0
	for i := range trials {
		m := Plugin().Models[i%3]
		h, spread := sdk.History{Kind: m.Kinds[0]}, 1+20*rng.Float64()
		for range 5 + rng.IntN(12) {
			h.End += math.Floor(math.Exp(spread * rng.Float64()))
			h.Times = append(h.Times, h.End)
			if h.Kind == sdk.Counts {
				h.Counts = append(h.Counts, rng.IntN(2)*int(math.Exp(10*rng.Float64())))
			}
		}
		o := sdk.Options{}
		if m.Name != "fuzzy" {
			o["s"] = strconv.FormatFloat(math.Pow(10, 15*rng.Float64()-9), 'g', 3, 64)
			o["dependence"] = []string{"independent", "unknown"}[rng.IntN(2)]
		}
		if h.Kind == sdk.Counts {
			o["curve"] = curveNames[rng.IntN(len(curveNames))]
		}
		job := &pb.FitJob{Model: m.Name, Options: o, Ahead: []float64{0, h.End, 1000 * h.End}, At: []float64{h.End / 100, h.End, 1000 * h.End}}
		if protocol.Usable(p.Fit(t, h, job).GetStatus()) {
			usable++
		}
	}
	if usable < trials*9/10 {
		t.Errorf("only %d of %d fits are usable", usable, trials)
	}
}
