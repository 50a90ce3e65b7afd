package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/analysis"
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

func (s *server) read(r *http.Request, u *upload, send func(event)) {
	var e event
	request := u.request(analysis.Data)
	request.Preview = func(p input.Preview) { e.Previews = append(e.Previews, p) }
	err := s.engine.Run(r.Context(), request, func(o analysis.Outcome) error {
		if len(e.Readings) < mostMembers {
			e.Readings = append(e.Readings, readingOf(o))
		}
		return nil
	})
	if err != nil {
		e = event{Error: plain.Line(err.Error())}
	}
	send(e)
}

func readingOf(o analysis.Outcome) reading {
	if o.Err == nil {
		return reading{Text: plain.Line(view.Reading(o.Data)), Notes: slices.Concat(o.Data.Objections(), o.Data.Notes)}
	}
	q, isQuestion := errors.AsType[*input.Question](o.Err)
	if !isQuestion {
		return reading{Text: refusal(o.Result), Refused: true}
	}
	refused := reading{Text: plain.Line(o.Data.Name() + ": " + q.Cause.Error()), Refused: true}
	for _, c := range q.Choices {
		refused.Choices = append(refused.Choices, choice{c, c.Flags()})
	}
	return refused
}

// command returns the handler that takes an upload to a stage.
func (s *server) command(stage analysis.Stage) http.HandlerFunc {
	return s.withUpload(func(r *http.Request, u *upload, send func(event)) {
		o, err := s.run(r.Context(), u, stage, progressTo(send))
		if err != nil {
			send(event{Error: plain.Line(err.Error())})
			return
		}
		send(event{Outcome: o})
	})
}

// progressTo sends only the steps that a progress bar can show.
func progressTo(send func(event)) func(done float64) {
	var mu sync.Mutex
	shown := 0.0
	return func(done float64) {
		mu.Lock()
		defer mu.Unlock()
		if done >= shown+0.02 {
			shown = done
			send(event{Progress: &done})
		}
	}
}

func (s *server) run(ctx context.Context, u *upload, stage analysis.Stage, progress func(float64)) (*outcome, error) {
	o := &outcome{Command: commandLine(u, stage)}
	request := u.request(stage)
	request.Output = analysis.Output{Report: true}
	request.MostHistories = mostMembers
	request.Progress = progress
	request.Note = func(note string) { o.Notes = append(o.Notes, note) }
	var results []*result.Result
	err := s.engine.Run(ctx, request, func(o analysis.Outcome) error {
		results = append(results, o.Result)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(results, func(r *result.Result) bool { return r.Error == "" }) {
		return nil, errors.New(refusal(results[0]))
	}
	body, bodyErr := report.Body(results, &u.config)
	page, pageErr := report.Page(results, &u.config)
	settings, settingsErr := report.Settings(results, &u.config)
	var lines strings.Builder
	jsonErr := output.JSON(&lines, results...)
	o.Body, o.Report, o.YAML, o.JSON = body, string(page), string(settings), lines.String()
	return o, errors.Join(bodyErr, pageErr, settingsErr, jsonErr)
}
