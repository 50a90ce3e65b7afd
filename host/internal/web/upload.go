package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/input"
)

// upload is a request's settings and its data.
type upload struct {
	config config.Config
	name   string
	data   []byte
}

func (u *upload) request(stage analysis.Stage) analysis.Request {
	source := analysis.Source{Name: u.name, Content: bytes.NewReader(u.data)}
	return analysis.Request{Stage: stage, Config: &u.config, Sources: []analysis.Source{source}}
}

// event is one line of a reply. Faults in the user's data or settings are events
// too, not HTTP errors, since the page shows them as a matter of course.
type event struct {
	Progress *float64        `json:"progress,omitempty"`
	Error    string          `json:"error,omitempty"`
	Readings []reading       `json:"readings,omitempty"`
	Previews []input.Preview `json:"previews,omitempty"`
	Outcome  *outcome        `json:"outcome,omitempty"`
}

// withUpload reads the parts "config" (JSON) and "data" (a file), in that order.
func (s *server) withUpload(handle func(r *http.Request, u *upload, send func(event))) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		tooLarge := func() {
			http.Error(w, fmt.Sprintf("The page takes files of up to %d MiB; use the command line for larger ones.", maxUploadBytes>>20), http.StatusRequestEntityTooLarge)
		}
		if r.ContentLength > maxUploadBytes {
			tooLarge()
			return
		}
		// A run that was just cancelled may take a moment to give up its place.
		select {
		case s.slots <- struct{}{}:
			defer func() { <-s.slots }()
		case <-time.After(time.Second):
			http.Error(w, "Other analyses are running; try again when one has finished.", http.StatusTooManyRequests)
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, maxUploadBytes)
		u, err := readUpload(r)
		// Reading to the end is also what lets the server notice a cancelled request.
		if _, rest := io.Copy(io.Discard, r.Body); errors.As(rest, new(*http.MaxBytesError)) {
			tooLarge()
			return
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.Header().Set("Content-Type", "application/x-ndjson")
		control := http.NewResponseController(w)
		_ = control.SetReadDeadline(time.Time{}) // else it would cancel a long run
		send := func(e event) {
			_ = control.SetWriteDeadline(time.Now().Add(time.Minute))
			_ = errors.Join(json.NewEncoder(w).Encode(e), control.Flush()) // the browser may have gone
		}
		handle(r, u, send)
	}
}

func readUpload(r *http.Request) (*upload, error) {
	const usage = `the request must be multipart/form-data with the parts "config" and "data", in that order`
	parts, err := r.MultipartReader()
	if err != nil {
		return nil, errors.New(usage)
	}
	part, err := parts.NextPart()
	if err != nil || part.FormName() != "config" {
		return nil, errors.New(usage)
	}
	u := &upload{config: config.Default()}
	decoder := json.NewDecoder(io.LimitReader(part, 1<<20))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&u.config); err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	if u.config.Input.Usage != "" {
		return nil, errors.New("config: input.usage names a file, which a request cannot")
	}
	u.config.Version = config.Version
	if part, err = parts.NextPart(); err != nil || part.FormName() != "data" {
		return nil, errors.New(usage)
	}
	u.name = cmp.Or(part.FileName(), "data")
	u.data, err = io.ReadAll(part)
	return u, err
}
