package web

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/report"
	"github.com/srgm/srgm/host/internal/show/view"
)

// mostMembers bounds the results that one request holds in memory.
const mostMembers = 200

// reading says how one history was read, or why it was not.
type reading struct {
	Text    string   `json:"text"`
	Refused bool     `json:"refused,omitempty"`
	Notes   []string `json:"notes,omitempty"`
	// Choices are the ways in which a refused file could be read.
	Choices []choice `json:"choices,omitempty"`
}

type choice struct {
	input.Choice
	Flags string `json:"flags"`
}

// outcome is an analysis in every form that the page shows or saves.
type outcome struct {
	Body   string `json:"body"`
	Report string `json:"report"`
	JSON   string `json:"json"`
	YAML   string `json:"yaml"`
	// Command is the command line that does the same.
	Command string `json:"command"`
	// Notes name the settings that had no effect.
	Notes []string `json:"notes,omitempty"`
}

func refusal(r *result.Result) string { return plain.Line(r.Data.Name() + ": " + r.Error) }

func read(_ *http.Request, u *upload, send func(event)) {
	var readings []reading
	for _, m := range u.members[:min(len(u.members), mostMembers)] {
		if r := analysis.Describe(m); r.Error != "" {
			refused := reading{Text: refusal(r), Refused: true}
			if q, ok := errors.AsType[*input.Question](m.Err); ok {
				refused.Text = plain.Line(r.Data.Name() + ": " + q.Cause.Error())
				for _, c := range q.Choices {
					refused.Choices = append(refused.Choices, choice{c, c.Flags()})
				}
			}
			readings = append(readings, refused)
		} else {
			readings = append(readings, reading{Text: plain.Line(view.Reading(r.Data)), Notes: slices.Concat(r.Data.Doubts(), r.Data.Notes)})
		}
	}
	send(event{Readings: readings, Previews: u.previews})
}

// command returns the handler that takes an upload to a stage.
func (s *server) command(stage analysis.Stage) http.HandlerFunc {
	return s.withUpload(func(r *http.Request, u *upload, send func(event)) {
		u.stage = stage
		s.analyze(r, u, send)
	})
}

func (s *server) analyze(r *http.Request, u *upload, send func(event)) {
	var mu sync.Mutex
	shown := 0.0
	results, err := s.run(r, u, func(done float64) {
		mu.Lock()
		defer mu.Unlock()
		if done >= shown+0.02 {
			shown = done
			send(event{Progress: &done})
		}
	})
	var o *outcome
	if err == nil {
		o, err = present(results, u)
	}
	if err != nil {
		send(event{Error: plain.Line(err.Error())})
		return
	}
	send(event{Outcome: o})
}

// run starts plugins of its own, so that cancelling one run ends no other.
func (s *server) run(r *http.Request, u *upload, progress func(float64)) (results []*result.Result, err error) {
	if len(u.members) > mostMembers {
		return nil, errors.New("the page analyses up to 200 histories at once; use the command line for more")
	}
	pool := runner.NewPool(s.settings)
	defer pool.Close()
	run := analysis.Run{Stage: u.stage, Config: &u.config, Detail: analysis.Output{Report: true}.Detail(len(u.members)), Progress: progress}
	if u.stage == analysis.Analyze {
		run.Candidates, u.notes, err = candidate.Resolve(r.Context(), pool, &u.config)
		if err != nil {
			return nil, err
		}
	}
	u.notes = append(u.notes, run.Unheeded(u.members)...)
	err = run.Each(r.Context(), u.members, func(r *result.Result) error {
		results = append(results, r)
		return nil
	})
	if err == nil && !slices.ContainsFunc(results, func(r *result.Result) bool { return r.Error == "" }) {
		err = errors.New(refusal(results[0]))
	}
	return results, err
}

func present(results []*result.Result, u *upload) (*outcome, error) {
	body, bodyErr := report.Body(results, &u.config)
	page, pageErr := report.Page(results, &u.config)
	settings, settingsErr := report.Settings(results, &u.config)
	var lines strings.Builder
	err := errors.Join(bodyErr, pageErr, settingsErr, output.JSON(&lines, results...))
	return &outcome{Body: body, Report: string(page), JSON: lines.String(), YAML: string(settings), Command: commandLine(u), Notes: u.notes}, err
}
