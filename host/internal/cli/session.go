package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// session is what a command has to work with.
type session struct {
	ctx    context.Context
	config *config.Loaded
	flags  *pflag.FlagSet
	stdin  io.Reader
	stdout io.Writer
	bar    *progressBar
	engine *analysis.Engine
	// pool is for the commands that work on the plugins themselves.
	pool *runner.Pool
}

func withSession(run func(s *session, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		loaded, err := config.Load(cmd.Flags())
		if err != nil {
			return err
		}
		if err := settleFormat(cmd, loaded); err != nil {
			return err
		}
		s := &session{
			ctx:    cmd.Context(),
			config: loaded,
			flags:  cmd.Flags(),
			stdin:  cmd.InOrStdin(),
			stdout: patientWriter{cmd.OutOrStdout()},
			bar:    newProgressBar(),
		}
		s.engine = analysis.Open(loaded, analysis.Options{Now: time.Now, Spelling: config.AsFlag, Tell: s.note})
		defer s.close()
		for _, warning := range loaded.Warnings {
			s.note("warning: " + warning)
		}
		return run(s, args)
	}
}

// patientWriter lets a run go on when its reader has gone, as head does. The report and the
// exit status are still wanted.
type patientWriter struct{ io.Writer }

func (w patientWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if errors.Is(err, syscall.EPIPE) {
		return len(p), nil
	}
	return n, err
}

// furtherFormats is the annotation that lists the formats which a command has beside those of all.
const furtherFormats = "further formats"

// settleFormat refuses a format that the command does not have, unless it is only the project's habit.
func settleFormat(cmd *cobra.Command, c *config.Loaded) error {
	isSpecial := c.Format == config.JUnit || c.Format == config.LaTeX
	switch {
	case !isSpecial || strings.Contains(cmd.Annotations[furtherFormats], c.Format):
	case cmd.Flags().Changed("format"):
		return fmt.Errorf("`%s` has no format %s; give text, json, csv or markdown", cmd.CommandPath(), c.Format)
	default:
		c.Format = config.Default().Format
	}
	return nil
}

func (s *session) close() {
	s.bar.clear()
	s.engine.Close()
	if s.pool != nil {
		s.pool.Close()
	}
}

// note tells the user something on standard error.
func (s *session) note(text string) {
	s.bar.clear()
	fmt.Fprintln(os.Stderr, plain.Line(text))
}

// remark is a note that is neither a warning nor an error.
func (s *session) remark(text string) { s.note("note: " + text) }

// noteLines is for the one kind of text that has several lines: a question about a file.
func (s *session) noteLines(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		s.note(line)
	}
}

func (s *session) limits() runner.Limits {
	limits := runner.NewLimits(s.config, "")
	limits.Tell = s.note
	return limits
}

// plugins returns the pool, which is closed when the command ends.
func (s *session) plugins() (*runner.Pool, error) {
	if s.pool == nil {
		settings, err := s.engine.Plugins()
		if err != nil {
			return nil, err
		}
		s.pool = runner.NewPool(settings)
	}
	return s.pool, nil
}
