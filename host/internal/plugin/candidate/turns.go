package candidate

import (
	"context"
	"time"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
)

// mostStrikes is the number of histories on which a model may hang before it is given up.
const mostStrikes = 3

// AskInTurn has one candidate work at a time, round by round, on the jobs of each of some
// histories. It returns the time that each took.
func AskInTurn(ctx context.Context, candidates []*Candidate, histories [][]*model.Job) []time.Duration {
	type turn struct{ round, candidate int }
	turns, rounds := map[turn][]*model.Job{}, 0
	r := referee{candidates: candidates, historyOf: map[*model.Job]int{}, struck: map[[2]int]*model.Answer{}}
	for h, jobs := range histories {
		for _, job := range jobs {
			own := turn{job.Round, job.Candidate}
			turns[own], rounds, r.historyOf[job] = append(turns[own], job), max(rounds, job.Round+1), h
		}
	}
	spent := make([]time.Duration, len(candidates))
	for round := range rounds {
		for i, c := range candidates {
			if c.Model != nil {
				c.Model.Plugin.Start(ctx)
			}
			from := time.Now()
			r.ask(ctx, c, turns[turn{round, i}])
			spent[i] += time.Since(from)
		}
	}
	return spent
}

// referee keeps a model that hangs on one history from losing the others.
type referee struct {
	candidates []*Candidate
	historyOf  map[*model.Job]int
	// struck holds, by history and candidate, the answer with which it hung.
	struck map[[2]int]*model.Answer
}

func (r referee) ask(ctx context.Context, c *Candidate, jobs []*model.Job) {
	keyOf := func(job *model.Job) [2]int { return [2]int{r.historyOf[job], job.Candidate} }
	var open []*model.Job
	for _, job := range jobs {
		job.Answer = r.struck[keyOf(job)]
		if job.Answer == nil {
			open = append(open, job)
		}
	}
	Ask(ctx, r.candidates, open, func() {})
	if c.Model == nil || c.strikes == mostStrikes || !c.Model.Retry() {
		return
	}
	for _, job := range open {
		if job.Answer.Status != result.Failed {
			continue
		}
		Ask(ctx, r.candidates, []*model.Job{job}, func() {})
		if !c.Model.Abandoned() {
			continue
		}
		r.struck[keyOf(job)] = job.Answer
		c.strikes++
		if c.strikes == mostStrikes {
			return
		}
		c.Model.Retry()
	}
}
