// Package league ranks ways of forecasting by their errors on the same histories, and
// says which differences are beyond luck. docs/models.md has the method.
package league

import (
	"cmp"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

// Rank fills in a comparison whose rows have their Errors, and sorts the rows. It returns the
// names of the models that cannot be told from the best, or none if there are too few histories.
func Rank(c *result.Comparison, seed uint64) (leaders []string) {
	for i := range c.Rows {
		c.Rows[i].Error = mean(c.Rows[i].Errors)
	}
	slices.SortStableFunc(c.Rows, func(a, b result.Contender) int { return cmp.Compare(a.Error, b.Error) })
	baseline := ofKind(c.Rows, result.BaselineRow)[0]
	s := resample(c.Rows, baseline, seed)
	for i := range c.Rows {
		c.Rows[i].Skill, c.Rows[i].Won = s.skill(i, c.Level), won(c.Rows[i].Errors, c.Rows[baseline].Errors)
	}
	models := slices.DeleteFunc(ofKind(c.Rows, result.ModelRow), func(i int) bool { return c.Silent(c.Rows[i]) || c.Rows[i].Unread > 0 })
	if len(c.Histories) < result.LeastHistories || len(models) == 0 {
		return nil
	}
	for _, i := range ofKind(c.Rows, result.WithoutRow) {
		with := pair{ofKind(c.Rows, result.CombinedRow)[0], i}
		c.Rows[i].Combined = s.rank(with, s.hurdle([]pair{with}))
	}
	amongModels := s.hurdle(allPairs(models))
	for _, i := range models {
		if s.rank(pair{i, models[0]}, amongModels) != result.Worse {
			leaders = append(leaders, c.Rows[i].Name)
		}
	}
	c.Finding = s.find(models, amongModels)
	c.Advice = s.advise(models)
	return leaders
}

// advise holds the best of all that a config can choose against the default. It is the best
// of many, so it must clear the hurdle for them all.
func (s *samples) advise(models []int) *result.Advice {
	combined := ofKind(s.rows, result.CombinedRow)
	if len(combined) == 0 {
		return &result.Advice{}
	}
	var againstDefault []pair
	for _, i := range slices.Sorted(slices.Values(slices.Concat(models, ofKind(s.rows, result.ChoiceRow)))) {
		againstDefault = append(againstDefault, pair{i, combined[0]})
	}
	best := againstDefault[0]
	if s.rank(best, s.hurdle(againstDefault)) != result.Better {
		return &result.Advice{}
	}
	return &result.Advice{Row: s.rows[best[0]].Name, Criterion: s.rows[best[0]].Criterion}
}

// find takes the models in the order of their errors.
func (s *samples) find(models []int, amongModels float64) *result.Finding {
	place := slices.IndexFunc(models, func(i int) bool { return s.rows[i].Added != "" })
	if place < 0 { // there is nothing to say of a model that is the baseline itself
		place = max(0, slices.IndexFunc(models, func(i int) bool { return math.Abs(s.rows[i].Skill.Value) > 1e-9 }))
	}
	subject := models[place]
	var againstBaseline []pair
	for _, i := range models {
		againstBaseline = append(againstBaseline, pair{i, s.baseline})
	}
	f := &result.Finding{Model: s.rows[subject].Name, Baseline: s.rank(againstBaseline[place], s.hurdle(againstBaseline))}
	skill := s.rows[subject].Skill
	if skill.Lower == nil || *skill.Lower <= 0 && *skill.Upper >= 0 {
		f.Baseline = result.Alike // no claim goes beyond the interval that stands beside it
	}
	others := slices.Delete(slices.Clone(models), place, place+1)
	if len(others) > 0 {
		f.Rival, f.Against = s.rows[others[0]].Name, s.rank(pair{subject, others[0]}, amongModels)
	}
	return f
}

func ofKind(rows []result.Contender, kind result.ContenderKind) (indexes []int) {
	for i, row := range rows {
		if row.Kind == kind {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func allPairs(rows []int) (pairs []pair) {
	for i, a := range rows {
		for _, b := range rows[:i] {
			pairs = append(pairs, pair{a, b})
		}
	}
	return pairs
}

func won(errors, baseline []float64) float64 {
	const tie = 1e-9
	wins := 0.0
	for i, e := range errors {
		switch {
		case e < baseline[i]-tie:
			wins++
		case e <= baseline[i]+tie:
			wins += 0.5
		}
	}
	return wins / float64(len(errors))
}
