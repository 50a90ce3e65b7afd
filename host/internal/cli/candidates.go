package cli

import (
	"errors"
	"sync"

	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
)

// resolved is the outcome of looking for the models of a run.
type resolved struct {
	candidates []*candidate.Candidate
	notes      []string
	err        error
}

func (s *session) resolve() (r resolved) {
	s.remember = true
	pool, err := s.plugins()
	if err != nil {
		return resolved{err: err}
	}
	r.candidates, r.notes, r.err = candidate.Resolve(s.ctx, pool, &s.config.Config)
	return r
}

// resolveMeanwhile finds the models, and starts those that any history needs, while the
// caller reads its files. The caller must call the function that is returned.
func (s *session) resolveMeanwhile() func() resolved {
	wait := sync.OnceValue(func() resolved {
		r := s.resolve()
		candidate.Start(s.ctx, candidate.Relevant(r.candidates, false, false))
		return r
	})
	go wait()
	return wait
}

// announce tells the user what there is to say about the models that were found.
func (s *session) announce(r resolved) ([]*candidate.Candidate, error) {
	for _, note := range r.notes {
		s.note("note: " + note)
	}
	if errors.Is(r.err, candidate.ErrNoPlugins) || errors.Is(r.err, runner.ErrUpgraded) {
		s.note("srgm: " + r.err.Error())
		return nil, exitNoResult
	}
	return r.candidates, r.err
}

func (s *session) candidates() ([]*candidate.Candidate, error) { return s.announce(s.resolve()) }
