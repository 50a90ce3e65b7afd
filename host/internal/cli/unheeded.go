package cli

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// No flag is dropped in silence: it is heeded, refused or noted. This file has the
// notes that need no data; the engine has the others.

const noPlugin = "starts no plugin"

func startsNoPlugin(cmd *cobra.Command) *cobra.Command {
	cmd.Annotations = map[string]string{noPlugin: ""}
	return cmd
}

func noteUnheededFlags(cmd *cobra.Command, _ []string) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if why := whyUnheeded(cmd, f); why != "" {
			fmt.Fprintln(os.Stderr, plain.Line("note: --"+f.Name+" "+why))
		}
	})
}

func whyUnheeded(cmd *cobra.Command, f *pflag.Flag) string {
	_, withoutPlugins := cmd.Annotations[noPlugin]
	readsConfig := cmd.Flags().Lookup("format") != nil
	givesSettings := slices.Contains([]string{"config", "settings", "isolated"}, f.Name)
	aboutPlugins := config.PluginFlags.Flags().Lookup(f.Name) != nil && (!givesSettings || !readsConfig)
	unconfined, _ := cmd.Flags().GetBool("no-sandbox")
	language, _ := cmd.Flags().GetString("lang")
	single, isSingle := f.Value.(*singleFlag)
	switch {
	case aboutPlugins && withoutPlugins:
		return "has no effect: `" + cmd.CommandPath() + "` " + noPlugin
	case unconfined && slices.Contains([]string{"sandbox-read", "trust"}, f.Name):
		return "has no effect beside --no-sandbox"
	case f.Name == "sdk" && language != "go":
		return "has no effect: only a plugin in Go uses the SDK"
	case isSingle && len(slices.Compact(single.given)) > 1:
		return "is given more than once, and only the last counts: " + f.Value.String()
	}
	return ""
}

func (j *job) noteUnheeded(s *session) {
	if j.explain && (s.config.Format == "json" || s.config.Format == "csv") {
		s.note("note: --explain has no effect on " + s.config.Format + "; the JSON always has every model and its reason")
	}
	for _, flag := range s.config.Given(config.ReleaseFlags) {
		if s.config.Gate.Overrules(flag) {
			s.note("note: --" + flag + " does not apply to the groups that have such a limit of their own under gate.groups")
		}
	}
	levelGiven := s.flags.Changed("level") || s.config.Level != config.Default().Level
	if j.stage == analysis.Demonstrate && levelGiven && s.config.Confidence() != s.config.Level {
		s.note(fmt.Sprintf("note: --level %g is not used: --consumer-risk sets a confidence of %.6g", s.config.Level, s.config.Confidence()))
	}
}
