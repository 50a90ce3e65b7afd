package analysis

import (
	"io"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
)

// Stage is how far a run goes; each is a command.
type Stage int

// The stages.
const (
	Data Stage = iota
	Demonstrate
	Fit
	Backtest
	Analyze
)

// Request is what one call is asked.
type Request struct {
	Stage   Stage
	Config  *config.Config
	Sources []Source
	Output  Output
	// Origins are the files and the variables that the config came from.
	Origins []string
	// Since is the time with which a check compares the present; "" is a week before the end.
	Since string
	// Holdout is the last span, or share, of a history that a fit is not shown.
	Holdout string
	// MostHistories, if not 0, bounds the results that the caller must hold.
	MostHistories int

	// Each of these may be nil. Note is told of settings that have no effect, Status how far a
	// download is, and Progress, from any goroutine, the part of the work that is done.
	Note, Status func(string)
	Progress     func(done float64)
	// Downloaded is given what came from a tracker.
	Downloaded func(export []byte) error
}

// Source is a file, a tracker, or some content under a name.
type Source struct {
	Name    string
	Content io.Reader
}

// Outcome is what became of one history.
type Outcome struct {
	*result.Result
	// Read is the history itself.
	Read input.Data
	// Err is the Result's Error, with its type.
	Err error
	// Histories counts those of the whole run.
	Histories int
}

func (c *call) note(notes ...string) {
	for _, note := range notes {
		if c.Note != nil {
			c.Note(c.Spelling.Apply(note))
		}
	}
}

func (c *call) status(text string) {
	if c.Status != nil {
		c.Status(text)
	}
}
