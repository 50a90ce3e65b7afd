package decision

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/result"
)

// Future is the time ahead of a history.
type Future struct {
	Clock calendar.Clock
	End   float64
	// Steps are the times ahead at which chances are given, from 0 on. They must not depend on the
	// criteria, or a further one could bring the date nearer by refining them.
	Steps []float64
	// Horizon is a time ahead. So is Planned, if there is a planned date; it may have gone by.
	Horizon float64
	Planned *float64
}

// Dated returns a decision with the chance of its being "ready" at each time ahead. That is the
// least of its criteria's chances: those on one tracker move together, so their product is too low.
func Dated(undated *result.Decision, f Future) *result.Decision {
	d := *undated
	d.Verdicts = slices.Clone(d.Verdicts)
	steps := f.commonSteps(d.Verdicts)
	least := slices.Repeat([]float64{1}, len(steps))
	isKnown := d.Outcome != result.Undecided && d.Outcome != result.NotAsked
	for i := range d.Verdicts {
		v := &d.Verdicts[i]
		v.Chance = resampled(*v, steps)
		v.Even = f.first(v.Chance, 0.5)
		if v.Advisory {
			continue
		}
		if v.Even == nil {
			d.Dateless = append(d.Dateless, v.Name)
		}
		isKnown = isKnown && len(v.Chance.Y) > 0
		for j, chance := range v.Chance.Y[:min(len(steps), len(v.Chance.Y))] {
			least[j] = min(least[j], chance)
		}
	}
	if isKnown {
		d.Chance = result.Points{X: steps, Y: least}
	}
	d.Milestones = []result.Milestone{}
	// Higher chances have proved too high, so there is no date for 95%.
	for _, chance := range []float64{0.5, 0.8} {
		if m := f.first(d.Chance, chance); m != nil {
			d.Milestones = append(d.Milestones, *m)
		}
	}
	d.AtHorizon = f.prospect(d.Chance, f.Horizon)
	if f.Planned != nil {
		d.Planned = f.prospect(d.Chance, *f.Planned)
	}
	return &d
}

// commonSteps go as far as the chance of every criterion is known that holds the release back.
func (f Future) commonSteps(verdicts []result.Verdict) []float64 {
	steps := f.Steps
	for _, v := range verdicts {
		if known := v.Chance.X; len(known) > 0 && !v.Advisory {
			steps = within(steps, known[len(known)-1])
		}
	}
	return steps
}

func within(steps []float64, last float64) []float64 {
	return slices.DeleteFunc(slices.Clone(steps), func(step float64) bool { return step > last })
}

// resampled returns a verdict's chance at the steps. Now it is the verdict itself.
func resampled(v result.Verdict, steps []float64) (chance result.Points) {
	if len(v.Chance.X) == 0 {
		return chance
	}
	for _, ahead := range within(steps, slices.Max(v.Chance.X)) {
		chance.Add(ahead, v.Chance.At(ahead))
	}
	chance.Y[0] = 0
	if v.Outcome == result.Ready || len(v.Doubts) > 0 {
		chance.Y[0] = 1
	}
	return chance
}

// first returns when a chance first reaches a level, put off to a whole day. There is no such
// date further ahead than the history is long.
func (f Future) first(chance result.Points, level float64) *result.Milestone {
	x, y := chance.X, chance.Y
	i := slices.IndexFunc(y, func(y float64) bool { return y >= level })
	if i < 0 {
		return nil
	}
	ahead := 0.0
	if i > 0 {
		ahead = x[i-1] + (x[i]-x[i-1])*(level-y[i-1])/(y[i]-y[i-1])
	}
	if f.Clock.Dated() {
		ahead = math.Ceil(ahead)
	}
	if ahead > f.End {
		return nil
	}
	return &result.Milestone{Chance: level, Testing: ahead, Date: f.Clock.Date(f.End + ahead)}
}

func (f Future) prospect(chance result.Points, ahead float64) *result.Prospect {
	p := &result.Prospect{Testing: ahead, Date: f.Clock.Date(f.End + ahead)}
	if ahead > 0 && len(chance.X) > 0 && ahead <= slices.Max(chance.X) {
		p.Chance = new(chance.At(ahead))
	}
	return p
}
