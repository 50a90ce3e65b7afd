package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/sdk"
)

const misfitWords = "does not fit the latest ages"

// improving returns a system with 20 failures that follow a power law of β 0.3.
func improving(end float64) sdk.System {
	s := system(0, end)
	for i := range 20 {
		s.Times = append(s.Times, end*math.Pow((float64(i)+0.5)/20, 1/0.3))
	}
	return s
}

// bathtub adds five failures to the last 10 days of such a system.
func bathtub(end float64) sdk.System {
	s := improving(end)
	s.Times = append(s.Times, end-9, end-7, end-5, end-3, end-1)
	slices.Sort(s.Times)
	return s
}

func findings(fit *sdk.Fit) string { return strings.Join(fit.Details(0).Findings, "\n") }

func TestBathtubIsNotCalledImproving(t *testing.T) {
	var staggered, fewOld []sdk.System
	for k := range 20 {
		staggered = append(staggered, bathtub(320-5*float64(k)))
	}
	fewOld = slices.Concat(slices.Repeat([]sdk.System{improving(100)}, 200), slices.Repeat([]sdk.System{bathtub(320)}, 3))
	for name, c := range map[string]struct {
		systems []sdk.System
		want    string
	}{
		"equal ends":       {slices.Repeat([]sdk.System{bathtub(320)}, 20), "100 failures in their last 10 days"},
		"staggered ends":   {staggered, "100 failures in their last 10 days"},
		"only the old few": {fewOld, "15 failures past an age of 310 days"},
	} {
		t.Run(name, func(t *testing.T) {
			h := history(c.systems...)
			h.Unit = "days"
			fit := fitted(t, lawModel, h)
			if fit.ParamBounds(0.95)["beta"].Upper >= 1 {
				t.Fatal("the curve alone must suggest improvement, or this case shows nothing")
			}
			mentions(t, fit.Notes, "probably too low")
			mentions(t, fit.Notes, c.want)
			mentions(t, fit.Details(0).Findings, misfitWords)
			if strings.Contains(findings(fit), "less often") {
				t.Errorf("the findings claim improvement: %s", findings(fit))
			}
		})
	}
}

// endAtLastFailure is what the host makes of records that have no end.
func endAtLastFailure(h sdk.History) sdk.History {
	for k, s := range h.Systems {
		if len(s.Times) > 0 {
			h.Systems[k].End = s.Times[len(s.Times)-1]
		}
	}
	return history(h.Systems...)
}

func TestPowerLawsAreRarelyCalledMisfits(t *testing.T) {
	unchanged := func(h sdk.History) sdk.History { return h }
	coarse := func(h sdk.History) sdk.History {
		return mapAges(h, func(age float64) float64 { return 0.1 * math.Ceil(age/5) })
	}
	for _, c := range []struct {
		population
		record func(sdk.History) sdk.History
		most   float64
	}{
		{population{name: "alike", systems: 20, beta: 0.7, theta: 6}, unchanged, 0.5},
		// A few unlike systems at different ages can pull the fitted β off the true one.
		{population{name: "unlike, starting late", systems: 6, beta: 1.8, theta: 6, spread: 1, late: true}, unchanged, 1.5},
		{population{name: "rounded ages", systems: 20, beta: 1, theta: 6}, coarse, 0.5},
		{population{name: "ending at a failure", systems: 20, beta: 0.7, theta: 2}, endAtLastFailure, 0.5},
		{population{name: "bursts", systems: 20, beta: 0.7, theta: 6, repeat: 0.4}, unchanged, 10},
	} {
		t.Run(c.name, func(t *testing.T) {
			rng, alarms := rand.New(rand.NewPCG(1, 5)), tally{}
			for range *samples {
				h, _ := c.draw(rng, 0)
				fit := fitted(t, lawModel, c.record(h))
				alarms.add("misfit", strings.Contains(findings(fit), misfitWords))
			}
			t.Log(alarms)
			alarms.require(t, "misfit", 0, c.most)
		})
	}
}
