package analysis

import (
	"bytes"
	"context"
	"slices"

	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/view"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/league"
)

// finish scores what is left, and ranks the rows. With no history to score, there are no rows.
func (c *contest) finish(ctx context.Context) (*result.Compared, error) {
	c.score(ctx, c.waiting)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	compared := &result.Compared{Schema: result.Schema, Srgm: Version, Config: c.run.Config, Plugins: c.run.plugins()}
	comparison := &compared.Comparison
	comparison.Level, comparison.Skipped = c.run.Config.Level, c.skipped
	comparison.Criterion = c.run.Config.Selection.Criterion
	if len(c.scored) == 0 {
		return compared, nil
	}
	// Neither the files' order nor their names may change what is resampled.
	slices.SortFunc(c.scored, func(a, b scoredHistory) int { return bytes.Compare(a.identity[:], b.identity[:]) })
	for _, h := range c.scored {
		comparison.Histories = append(comparison.Histories, h.Scored)
	}
	for i := range c.rows {
		row := c.total(i)
		unasked := i < len(c.run.candidates) && !c.run.candidates[i].Named && row.Added == ""
		neverSuited := comparison.Silent(row) && row.Reason == ""
		if !unasked || !neverSuited {
			comparison.Rows = append(comparison.Rows, row)
		}
	}
	for _, name := range league.Rank(comparison, c.run.Config.Seed) {
		i := slices.IndexFunc(c.run.candidates, func(entrant *candidate.Candidate) bool { return entrant.ID() == name })
		if leader := c.run.candidates[i]; leader.Model != nil {
			comparison.Models = append(comparison.Models, leader.Entry())
			if advice := comparison.Advice; advice.Row == name && advice.Criterion == "" {
				advice.Model = new(leader.Entry())
			}
		}
	}
	comparison.Summary = view.Finding(comparison)
	return compared, nil
}

func (c *contest) total(i int) result.Contender {
	row := c.rows[i]
	var coverage backtest.Mean
	for _, h := range c.scored {
		tally := h.scores[i]
		row.Errors, row.Missed = append(row.Errors, tally.Error), row.Missed+tally.Missed
		if tally.Coverage != nil {
			coverage.Add(*tally.Coverage)
		}
	}
	row.Coverage = coverage.Value()
	if row.Kind == result.ModelRow || row.Kind == result.BaselineRow {
		return row
	}
	row.Seconds = c.driftSeconds
	for _, part := range c.rows[:len(c.run.candidates)] {
		if row.Kind == result.CombinedRow || row.Kind == result.ChoiceRow || row.Kind == result.WithoutRow && part.Added != row.Added {
			row.Seconds += part.Seconds
		}
	}
	return row
}
