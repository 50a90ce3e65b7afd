package decision

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
)

func evenChance(verdicts []result.Verdict, f Future) float64 {
	if d := Dated(Decide(verdicts, result.Data{}), f); len(d.Milestones) > 0 {
		return d.Milestones[0].Testing
	}
	return math.Inf(1)
}

func TestAFurtherCriterionNeverBringsTheDateNearer(t *testing.T) {
	rng, dated := rand.New(rand.NewPCG(3, 4)), 0
	future := Future{End: 50, Steps: []float64{0, 1, 2, 4, 7, 14, 28, 56}}
	for range 500 {
		var verdicts []result.Verdict
		date := 0.0
		for i := range 4 {
			v := result.Verdict{Name: strconv.Itoa(i), Outcome: []result.Outcome{result.Ready, result.NotReady}[rng.IntN(2)]}
			for ahead, reach := 0.0, 30+40*rng.Float64(); ahead < reach; ahead += 9 * rng.Float64() {
				v.Chance.Add(ahead, math.Sqrt(rng.Float64()))
			}
			verdicts = append(verdicts, v)
			later := evenChance(verdicts, future)
			if later < date {
				t.Fatalf("the date moves from %g to %g with %+v", date, later, verdicts)
			}
			date = later
		}
		if date <= future.End {
			dated++
		}
	}
	if dated < 100 {
		t.Errorf("only %d cases had a date", dated)
	}
}

func TestNoDateLiesFurtherAheadThanTheHistoryIsLong(t *testing.T) {
	v := []result.Verdict{{Name: "a", Outcome: result.NotReady, Chance: result.Points{X: []float64{0, 40}, Y: []float64{0, 1}}}}
	for end, want := range map[float64]float64{20: 20, 19: math.Inf(1)} {
		if got := evenChance(v, Future{End: end, Steps: []float64{0, 40}}); got != want {
			t.Errorf("after %g the date is %g ahead, want %g", end, got, want)
		}
	}
}
