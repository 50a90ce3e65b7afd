package web

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// command is one of the command line's, and the groups of settings that it heeds beside those for reading.
type command struct {
	name   string
	stage  analysis.Stage
	groups []config.Group
}

var (
	analyze     = command{"analyze", analysis.Analyze, []config.Group{config.ModelFlags, config.FitFlags, config.ReleaseFlags}}
	check       = command{"check", analysis.Analyze, analyze.groups}
	demonstrate = command{"demonstrate", analysis.Demonstrate, []config.Group{config.DemonstrationFlags}}
)

func (c command) heeded(u *upload) []config.Group {
	if !u.hasData() {
		return c.groups
	}
	return append([]config.Group{config.InputFlags}, c.groups...)
}

// unused returns the keys of the settings that are given, and that the command does not take.
func (c command) unused(u *upload) []string {
	keys := u.config.Outside(c.heeded(u)...)
	if c.name != check.name && len(u.config.Criteria) > 0 {
		keys = append(keys, "criteria")
	}
	return keys
}

// line returns what a POSIX shell would take to repeat an upload's run, whatever settings its folder has.
func (c command) line(u *upload, pluginDirs []string) string {
	words := []string{"srgm", c.name}
	if u.hasData() {
		words = append(words, view.Argument(u.name))
	}
	given := u.config
	if c.name != check.name {
		given.Criteria = nil
	}
	words = slices.Concat(words, given.ArgumentsOrLines(c.heeded(u)...), []string{"--isolated"})
	for _, dir := range pluginDirs {
		if c.stage >= analysis.Fit {
			words = append(words, "--plugin-dir", dir)
		}
	}
	if u.name == result.Pasted {
		return plain.Command(words) + hereDocument(string(u.data))
	}
	return plain.Command(words)
}

func hereDocument(text string) string {
	end := "END"
	for strings.Contains(text, end) {
		end += "_OF_TABLE"
	}
	return " <<'" + end + "'\n" + strings.TrimSuffix(text, "\n") + "\n" + end
}
