package analysis

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/result"
)

// A report sets the models that were chosen by name side by side, each with its own answers.

func (s *system) showsOwnAnswers() bool {
	isNamed := func(c *candidate.Candidate) bool { return c.Named }
	return s.Stage == Analyze && s.detail == Report && slices.ContainsFunc(s.candidates, isNamed)
}

// ownMission is the user's or, without one, the power of ten under the mean time between failures.
func (s *system) ownMission() float64 {
	if s.questions.Mission > 0 {
		return s.questions.Mission
	}
	return math.Pow(10, math.Floor(math.Log10(s.End/float64(max(1, s.Failures())))))
}

func (s *system) addOwnAnswers() {
	for i, job := range s.whole {
		if s.candidates[i].Named && job.Forecast() != nil {
			s.result.Fits[i].Own = s.ownAnswers(job)
			s.result.Fits[i].Own.Chosen = s.candidates[i].Entry().Options
		}
	}
}

func (s *system) ownAnswers(job *model.Job) *result.Own {
	const leastChance = 0.02
	own := &result.Own{Mission: s.ownMission()}
	own.Reliability = math.Exp(-job.Expected(own.Mission))
	for _, mission := range job.Ahead {
		chance := math.Exp(-job.Expected(mission))
		own.ByMission.Add(mission, chance)
		if chance < leastChance || mission > s.End {
			break
		}
	}
	rate := job.Answer.Intensity
	if !rate.Known() {
		nearest := job.Ahead[1]
		own.Rate = job.Expected(nearest) / nearest
		return own
	}
	own.Rate = rate.At(s.End)
	for i, t := range rate.X {
		// The first tenth is left out, since a curve may start at any height.
		if t >= s.End/10 && t <= s.End+s.horizon {
			own.ByTime.Add(t, rate.Y[i])
		}
	}
	return own
}
