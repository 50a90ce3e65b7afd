package classic

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
	"github.com/srgm/srgm/sdk/sdktest"
)

func TestConformance(t *testing.T) {
	if err := sdktest.Check(t.Context(), Plugin()); err != nil {
		t.Error(err)
	}
}

func TestProcess(t *testing.T) {
	process := plugintest.Start(t, "classic")
	t.Run("reference likelihoods", func(t *testing.T) { referenceLikelihoods(t, process) })
	t.Run("no fit fails", func(t *testing.T) {
		for _, name := range plugintest.Musa(t) {
			h := plugintest.History(t, "musa/"+name)
			for _, m := range Plugin().Models {
				if h.Kind == sdk.Counts && len(m.Kinds) == 1 {
					continue
				}
				if r := process.Fit(t, h, &pb.FitJob{Model: m.Name}); r.GetStatus() == pb.Status_STATUS_UNSUITED {
					t.Errorf("%s on %s: %s", m.Name, name, r.GetReason())
				}
			}
		}
	})
}

func referenceLikelihoods(t *testing.T, process *plugintest.Process) {
	for _, row := range plugintest.Rows(t, "reference/nhpp-loglik.csv")[1:] {
		want, err := strconv.ParseFloat(row[2], 64)
		if err != nil {
			t.Fatal(err)
		}
		r := process.Fit(t, plugintest.History(t, "musa/"+row[0]), &pb.FitJob{Model: strings.TrimPrefix(row[1], "classic/")})
		if got := r.GetLikelihood().GetLog(); math.Abs(got-want) > 0.001 {
			t.Errorf("%s on %s: log-likelihood %.4f, want %.4f (%s)", row[1], row[0], got, want, r.GetReason())
		}
	}
}
