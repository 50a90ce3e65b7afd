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
	"github.com/srgm/srgm/host/internal/result/plain"
)

// upload is a request's settings and its data.
type upload struct {
	config config.Config
	// isYAML says that the settings came as the text of a srgm.yaml. fault and warnings are then about that text.
	isYAML   bool
	fault    error
	warnings []string

	name string
	data []byte
}

func (u *upload) hasData() bool { return u.name != "" }

func (u *upload) request(stage analysis.Stage) analysis.Request {
	request := analysis.Request{Stage: stage, Config: &u.config}
	if u.hasData() {
		request.Sources = []analysis.Source{{Name: u.name, Content: bytes.NewReader(u.data)}}
	}
	return request
}

// event is one line of a reply. Faults in the user's data or settings are events
// too, not HTTP errors, since the page shows them as a matter of course.
type event struct {
	Progress *float64        `json:"progress,omitempty"`
	Error    string          `json:"error,omitempty"`
	Readings []reading       `json:"readings,omitempty"`
	Previews []input.Preview `json:"previews,omitempty"`
	Outcome  *outcome        `json:"outcome,omitempty"`
	Settings *config.Config  `json:"settings,omitempty"`
}

// handler returns the last event of a reply, and may send others before it.
type handler func(r *http.Request, u *upload, send func(event)) (event, error)

// dataRule says whether a route needs a file.
type dataRule bool

const (
	dataNeeded   dataRule = true
	dataOptional dataRule = false
)

// withUpload reads the part "config" (JSON) or "settings" (YAML), and then "data" (a file).
func (s *server) withUpload(handle handler, rule dataRule) http.HandlerFunc {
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
		u, err := readUpload(r, rule)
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
		var last event
		if err = u.fault; err == nil {
			last, err = handle(r, u, send)
		}
		if err != nil {
			last = event{Error: plain.Line(err.Error())}
		}
		send(last)
	}
}

var errParts = errors.New(`the request must be multipart/form-data with the parts "config" and "data", in that order`)

func readUpload(r *http.Request, rule dataRule) (*upload, error) {
	parts, err := r.MultipartReader()
	if err != nil {
		return nil, errParts
	}
	u := &upload{config: config.Default()}
	switch part, partErr := parts.NextPart(); {
	case partErr != nil:
		err = errParts
	case part.FormName() == "config":
		err = u.readJSON(part)
	case part.FormName() == "settings":
		err = u.readYAML(part)
	default:
		err = errParts
	}
	if err != nil {
		return nil, err
	}
	part, err := parts.NextPart()
	if errors.Is(err, io.EOF) && rule == dataOptional {
		return u, nil
	}
	if err != nil || part.FormName() != "data" {
		return nil, errParts
	}
	u.name = cmp.Or(part.FileName(), "data")
	u.data, err = io.ReadAll(part)
	return u, err
}

func (u *upload) readJSON(r io.Reader) error {
	decoder := json.NewDecoder(io.LimitReader(r, 1<<20))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&u.config); err != nil {
		return fmt.Errorf("config: %w", err)
	}
	if u.config.Input.Usage != "" {
		return errors.New("config: input.usage names a file, which a request cannot")
	}
	u.config.Version = config.Version
	return nil
}

// readYAML goes the way of a config file, so that the page and the command line cannot read one differently.
func (u *upload) readYAML(r io.Reader) error {
	lines, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	u.isYAML = true
	var loaded *config.Loaded
	if loaded, u.fault = config.FromLines(string(lines)); u.fault == nil {
		u.config, u.warnings = loaded.Config, loaded.Warnings
		u.config.Format = config.Default().Format
	}
	return nil
}
