package web

import (
	"strings"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// commandLine returns what a POSIX shell would take to repeat an upload's run.
func commandLine(u *upload, stage analysis.Stage) string {
	name, groups := "analyze", []config.Group{config.InputFlags, config.ModelFlags, config.FitFlags, config.ReleaseFlags}
	if stage == analysis.Demonstrate {
		name, groups = "demonstrate", []config.Group{config.InputFlags, config.DemonstrationFlags}
	}
	flags, ok := u.config.Arguments(groups...)
	if !ok {
		flags = []string{"--config", "srgm.yaml"}
	}
	file := u.name
	if strings.HasPrefix(file, "-") || strings.Contains(file, ":") {
		file = "./" + file
	}
	return plain.Command(append([]string{"srgm", name, file}, flags...))
}
