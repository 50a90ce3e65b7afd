package analysis

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// contest scores the candidates, and the host's own forecasts, on histories as they are
// added. Of each history it keeps only the scores.
type contest struct {
	run *run
	// rows begin with one for each candidate. hosts tells how to forecast for each of the rest.
	rows  []result.Contender
	hosts []func(*forecast.Replay) []*result.Estimate
	// waiting are histories that will be scored together, to keep the cores busy.
	waiting []input.Member
	scored  []scoredHistory
	skipped []result.Skipped
	seen    map[[sha256.Size]byte]string
	// driftSeconds is the time spent on fitting the drifting rate.
	driftSeconds float64
}

type scoredHistory struct {
	result.Scored
	// identity depends on the failures alone.
	identity [sha256.Size]byte
	scores   []backtest.Tally
}

// Compare scores the models on every history in the sources, and ranks them. read is told how each
// history was read.
func (e *Engine) Compare(ctx context.Context, request Request, read func(result.Data)) (compared *result.Compared, err error) {
	request.Stage = Backtest
	err = e.do(ctx, request, func(c *call) error {
		if err := c.checkRequest(); err != nil {
			return err
		}
		candidates, err := c.candidates()
		if err != nil {
			return err
		}
		contest := c.newContest(candidates)
		for i, source := range c.Sources {
			c.status(fmt.Sprintf("comparing: file %d of %d", i+1, len(c.Sources)))
			members, err := c.read(source, c.readRequest())
			if err != nil {
				members = []input.Member{{Source: source.Name, Err: err}}
			}
			for _, m := range members {
				read(c.respellData(c.dataOf(m)))
			}
			contest.add(c.ctx, withoutLogs(members))
		}
		compared, err = contest.finish(c.ctx)
		return err
	})
	return compared, err
}

// newContest sets up the rows.
func (c *call) newContest(candidates []*candidate.Candidate) *contest {
	candidates = candidate.Relevant(candidates, len(c.Config.Input.Covariates) > 0, false)
	contest := &contest{run: &run{call: c, candidates: candidates}, seen: map[[sha256.Size]byte]string{}}
	var added []string
	for _, entrant := range candidates {
		contest.rows = append(contest.rows, result.Contender{Name: entrant.ID(), Kind: result.ModelRow, Added: addedPlugin(entrant)})
		if name := addedPlugin(entrant); name != "" && !slices.Contains(added, name) {
			added = append(added, name)
		}
	}
	host := func(row result.Contender, forecasts func(*forecast.Replay) []*result.Estimate) {
		contest.rows, contest.hosts = append(contest.rows, row), append(contest.hosts, forecasts)
	}
	host(result.Contender{Name: "recent rate", Kind: result.BaselineRow}, (*forecast.Replay).Baselines)
	host(result.Contender{Name: "drifting rate", Kind: result.DriftRow}, contest.combining(func(*candidate.Candidate) bool { return true }))
	host(result.Contender{Name: "combined forecast", Kind: result.CombinedRow}, contest.combining(func(*candidate.Candidate) bool { return false }))
	for _, criterion := range []string{config.AIC, config.BIC, config.Backtest} {
		method := contest.run.method()
		method.Named = false
		method.Selection.Criterion = criterion
		host(result.Contender{Name: "chosen by " + criterion, Kind: result.ChoiceRow, Criterion: criterion}, method.Forecasts)
	}
	for _, name := range added {
		host(result.Contender{Name: "combined without " + name, Kind: result.WithoutRow, Added: name},
			contest.combining(func(entrant *candidate.Candidate) bool { return addedPlugin(entrant) == name }))
	}
	return contest
}

// addedPlugin names a candidate's plugin, unless that came with the host.
func addedPlugin(c *candidate.Candidate) string {
	if c.Model == nil || c.Model.Plugin.Bundled() {
		return ""
	}
	return c.Model.Plugin.Name
}

func (c *contest) combining(leftOut func(*candidate.Candidate) bool) func(*forecast.Replay) []*result.Estimate {
	m := c.run.method()
	m.Named, m.Selection.Criterion = false, config.Combined
	for i, entrant := range c.run.candidates {
		m.Advisory[i] = m.Advisory[i] || leftOut(entrant)
	}
	return m.Forecasts
}

// add takes in the members of a file.
func (c *contest) add(ctx context.Context, members []input.Member) {
	c.waiting = append(c.waiting, members...)
	for ctx.Err() == nil && len(firstChunk(c.waiting)) < len(c.waiting) {
		n := len(firstChunk(c.waiting))
		c.score(ctx, c.waiting[:n])
		c.waiting = slices.Delete(c.waiting, 0, n)
	}
}

// entry is a history that is being scored.
type entry struct {
	scoredHistory
	history history.History
	plan    *backtest.Plan
	replay  *forecast.Replay
}

// enter returns nil for a history that cannot take part, and records why.
func (c *contest) enter(m input.Member) *entry {
	name := c.run.dataOf(m).Name()
	skip := func(refused bool, reason string) *entry {
		c.skipped = append(c.skipped, result.Skipped{Name: name, Reason: reason, Refused: refused})
		return nil
	}
	if m.Err != nil {
		return skip(true, refusal(c.run.Typed(m.Err)))
	}
	if m.Kind == history.Fleet {
		return skip(false, "it is a fleet, and only the history of one system can be replayed")
	}
	identity := sha256.Sum256(fmt.Append(nil, m.Kind, m.End, m.Times, m.Counts, m.Covariates))
	if first, seen := c.seen[identity]; seen {
		return skip(false, "it is the same history as "+first)
	}
	asked, err := c.run.readSpans(m.History, ownHorizon(m.History))
	if err != nil {
		return skip(true, c.run.Typed(err).Error())
	}
	plan := backtest.New(m.History, asked.window, c.run.Config.Level, false)
	if len(plan.Folds) == 0 {
		return skip(false, "it has too few failures to be replayed")
	}
	c.seen[identity] = name
	return &entry{scoredHistory: scoredHistory{Scored: result.Scored{Name: name, Folds: len(plan.Folds)}, identity: identity}, history: m.History, plan: plan}
}

func (c *contest) score(ctx context.Context, members []input.Member) {
	var entries []*entry
	var jobs [][]*model.Job
	for _, m := range members {
		if e := c.enter(m); e != nil {
			entries = append(entries, e)
			jobs = append(jobs, model.InOrder(e.plan.Jobs(len(c.run.candidates))))
		}
	}
	for i, spent := range candidate.AskInTurn(ctx, c.run.candidates, jobs) {
		c.rows[i].Seconds += spent.Seconds()
	}
	if ctx.Err() != nil {
		return
	}
	c.driftSeconds += timeEach(entries, func(e *entry) { e.replay = forecast.NewReplay(e.history, e.plan) })
	timeEach(entries, func(e *entry) {
		var forecasts [][]*result.Estimate
		for _, host := range c.hosts {
			forecasts = append(forecasts, host(e.replay))
		}
		e.scores = e.plan.Tallies(forecasts)
	})
	for _, e := range entries {
		c.scored = append(c.scored, e.scoredHistory)
		for i, entrant := range c.run.candidates {
			if entrant.Model != nil && !entrant.Suits(e.history.Kind) {
				c.rows[i].Unread++
			}
			if _, reason := e.plan.Lost(i); c.rows[i].Reason == "" {
				c.rows[i].Reason = reason
			}
		}
	}
}

// timeEach works on the entries side by side, and returns the seconds that this took.
func timeEach(entries []*entry, work func(*entry)) float64 {
	from := time.Now()
	var all sync.WaitGroup
	for _, e := range entries {
		all.Go(func() { work(e) })
	}
	all.Wait()
	return time.Since(from).Seconds()
}
