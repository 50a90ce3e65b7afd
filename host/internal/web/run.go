package web

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/report"
	"github.com/srgm/srgm/host/internal/show/view"
)

// mostMembers bounds the results that one request holds in memory.
const mostMembers = 200

// outcome is a run in every form that the page shows or saves.
type outcome struct {
	Body   string `json:"body"`
	Report string `json:"report"`
	JSON   string `json:"json"`
	YAML   string `json:"yaml"`
	// Command is the command line that does the same.
	Command string `json:"command"`
	// Notes name the settings that had no effect, and Unused has the keys of those that the command does not take.
	Notes  []string `json:"notes,omitempty"`
	Unused []string `json:"unused,omitempty"`
	Doubts []doubt  `json:"doubts,omitempty"`
}

// doubt is one that holds a release back. It is settled by sorting its Statuses or, if it has none, by its Name.
type doubt struct {
	Name     config.Doubt `json:"name"`
	Text     string       `json:"text"`
	Statuses []string     `json:"statuses,omitempty"`
}

// begin returns what an upload asks of a command, and the outcome as far as it is known beforehand.
func (s *server) begin(c command, u *upload, send func(event)) (analysis.Request, *outcome) {
	o := &outcome{Command: c.line(u, s.pluginDirs), Notes: u.warnings, Unused: c.unused(u)}
	request := u.request(c.stage)
	request.Output = analysis.Output{Report: true}
	request.MostHistories = mostMembers
	request.Progress = progressTo(send)
	request.Note = func(note string) { o.Notes = append(o.Notes, note) }
	return request, o
}

// finished returns the last event of a run, with its result in each form.
func (o *outcome) finished(body string, page, settings []byte, json string) event {
	o.Body = body
	o.Report = string(page)
	o.YAML = string(settings)
	o.JSON = json
	return event{Outcome: o}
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

// run returns the handler of a command that gives a result for each history.
func (s *server) run(c command) handler {
	return func(r *http.Request, u *upload, send func(event)) (event, error) {
		request, o := s.begin(c, u, send)
		var results []*result.Result
		err := s.engine.Run(r.Context(), request, func(o analysis.Outcome) error {
			results = append(results, o.Result)
			return nil
		})
		if err != nil {
			return event{}, err
		}
		if !slices.ContainsFunc(results, func(r *result.Result) bool { return r.Error == "" }) {
			return event{}, errors.New(refusal(results[0]))
		}
		body, bodyErr := report.Body(results, &u.config)
		page, pageErr := report.Page(results, &u.config)
		settings, settingsErr := report.Settings(results, &u.config)
		var lines strings.Builder
		jsonErr := output.JSON(&lines, results...)
		return o.finished(body, page, settings, lines.String()), errors.Join(bodyErr, pageErr, settingsErr, jsonErr)
	}
}

func (s *server) check(r *http.Request, u *upload, send func(event)) (event, error) {
	request, o := s.begin(check, u, send)
	checked, err := s.engine.Check(r.Context(), request)
	if err != nil {
		return event{}, err
	}
	for _, d := range view.Unsettled(checked.Decision) {
		o.Doubts = append(o.Doubts, doubt{Name: d.Name, Text: view.Doubt(d), Statuses: d.Statuses()})
	}
	body, bodyErr := report.CheckBody(checked)
	page, pageErr := report.CheckPage(checked)
	settings, settingsErr := report.CheckSettings(checked)
	var line strings.Builder
	jsonErr := output.JSON(&line, checked)
	return o.finished(body, page, settings, line.String()), errors.Join(bodyErr, pageErr, settingsErr, jsonErr)
}

func (s *server) starter(r *http.Request, u *upload, _ func(event)) (event, error) {
	starter, err := s.engine.Starter(r.Context(), u.request(analysis.Data))
	return event{Settings: &starter}, err
}

// settings gives a srgm.yaml back as JSON.
func settings(_ *http.Request, u *upload, _ func(event)) (event, error) {
	if len(u.warnings) > 0 { // they are about a setting that would be lost
		return event{}, errors.New(u.warnings[0])
	}
	return event{Settings: &u.config}, nil
}
