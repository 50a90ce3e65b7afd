package web

import (
	"bytes"
	"errors"
	"net/http"
	"slices"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// reading says how one history was read, or why it was not.
type reading struct {
	Text    string   `json:"text"`
	Sheet   string   `json:"sheet,omitempty"`
	Refused bool     `json:"refused,omitempty"`
	Notes   []string `json:"notes,omitempty"`
	// Choices are the ways in which a refused file could be read.
	Choices []choice `json:"choices,omitempty"`
	// StatusColumn heads the values that a team can sort into open and closed.
	StatusColumn string `json:"status_column,omitempty"`
}

type choice struct {
	input.Choice
	Flags string `json:"flags"`
}

func refusal(r *result.Result) string { return plain.Line(r.Data.Name() + ": " + r.Error) }

func (s *server) read(r *http.Request, u *upload, _ func(event)) (e event, err error) {
	err = s.engine.Run(r.Context(), u.request(analysis.Data), func(o analysis.Outcome) error {
		if len(e.Readings) < mostMembers {
			each := readingOf(o)
			each.Sheet = o.Data.Sheet
			e.Readings = append(e.Readings, each)
		}
		return nil
	})
	if !u.isYAML { // the page asks for these apart, since they seldom change
		e.Previews, _ = input.Previews(bytes.NewReader(u.data), u.config.Input) // the readings have any fault
	}
	return e, err
}

func previews(_ *http.Request, u *upload, _ func(event)) (e event, err error) {
	e.Previews, err = input.Previews(bytes.NewReader(u.data), u.config.Input)
	return e, err
}

func readingOf(o analysis.Outcome) reading {
	if o.Err == nil {
		return reading{
			Text:         plain.Line(view.Reading(o.Data)),
			Notes:        slices.Concat(o.Data.Objections(), o.Data.Notes),
			StatusColumn: o.Read.StatusColumn,
		}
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
