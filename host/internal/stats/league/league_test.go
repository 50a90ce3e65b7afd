package league

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
)

// trial has a baseline and models whose errors are so many times its own, on average.
// Histories differ in how hard they are, and errors are skewed.
func trial(seed uint64, histories int, sizes ...float64) *result.Comparison {
	rng := rand.New(rand.NewPCG(seed, 7))
	c := &result.Comparison{Level: 0.9, Histories: make([]result.Scored, histories), Rows: []result.Contender{{Name: "base", Kind: result.BaselineRow}}}
	for i := range sizes {
		c.Rows = append(c.Rows, result.Contender{Name: fmt.Sprint("m", i), Kind: result.ModelRow})
	}
	for range histories {
		hardness := math.Exp(0.5 * rng.NormFloat64())
		for i, size := range append([]float64{1}, sizes...) {
			c.Rows[i].Errors = append(c.Rows[i].Errors, size*hardness*math.Exp(0.3*rng.NormFloat64()))
		}
	}
	return c
}

func TestEqualModelsSeldomGiveAWinner(t *testing.T) {
	for _, c := range []struct{ histories, models int }{{6, 2}, {20, 2}, {60, 2}, {20, 40}} {
		overRival, overBaseline := 0, 0
		for seed := range uint64(200) {
			comparison := trial(seed, c.histories, slices.Repeat([]float64{1}, c.models)...)
			Rank(comparison, seed)
			if comparison.Finding.Against != result.Alike {
				overRival++
			}
			if comparison.Finding.Baseline != result.Alike {
				overBaseline++
			}
		}
		t.Logf("%+v: %d and %d of 200", c, overRival, overBaseline)
		if max(overRival, overBaseline) > 20 {
			t.Errorf("%+v: a winner over the rival in %d of 200 trials, and over the baseline in %d", c, overRival, overBaseline)
		}
	}
}

func TestABetterModelWinsAndItsCopyTies(t *testing.T) {
	c := trial(1, 40, 0.9, 0.5)
	if leaders := Rank(c, 1); !slices.Equal(leaders, []string{"m1"}) || *c.Finding != (result.Finding{Model: "m1", Baseline: result.Better, Rival: "m0", Against: result.Better}) {
		t.Errorf("got %v and %+v", leaders, c.Finding)
	}
	c.Rows = append(c.Rows, result.Contender{Name: "copy", Kind: result.ModelRow, Added: "mine", Errors: c.Rows[0].Errors})
	if leaders := Rank(c, 1); len(leaders) != 2 || c.Finding.Model != "copy" || c.Finding.Against != result.Alike {
		t.Errorf("with a copy, got %v and %+v", leaders, c.Finding)
	}
}

func TestTheIntervalHoldsTheTrueSkill(t *testing.T) {
	held := 0
	for seed := range uint64(200) {
		c := trial(seed, 12, 0.7)
		Rank(c, seed)
		if skill := c.Rows[ofKind(c.Rows, result.ModelRow)[0]].Skill; *skill.Lower <= 0.3 && 0.3 <= *skill.Upper {
			held++
		}
	}
	if held < 168 || held > 194 {
		t.Errorf("a 90%% interval held in %d of 200 trials", held)
	}
}

func TestTooFewHistoriesClaimNothing(t *testing.T) {
	c := trial(1, result.LeastHistories-1, 0.1, 1)
	if leaders := Rank(c, 1); leaders != nil || c.Finding != nil {
		t.Errorf("got %v and %+v", leaders, c.Finding)
	}
}
