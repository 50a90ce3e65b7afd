// Package cli is the command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// exitStatus is an outcome that has been explained already.
type exitStatus int

const (
	exitCheckFailed exitStatus = 1
	exitBadInput    exitStatus = 2
	exitNoResult    exitStatus = 3
	exitInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Main runs the command in os.Args and returns its exit status.
func Main() int {
	wasm.Child()
	// A small heap would be collected all the time. This is never touched, so it takes no
	// memory, but the collector counts it.
	defer runtime.KeepAlive(make([]byte, 12<<20))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // or a closed pipe would end the program
	// Plugins end at once on a signal, but a read from a terminal or a pipe does not.
	context.AfterFunc(ctx, func() {
		time.Sleep(2 * time.Second)
		os.Exit(int(exitInterrupted))
	})
	root := newRoot()
	if doubleClicked() {
		root.SetArgs([]string{"serve", "--port=0"})
	}
	err := root.ExecuteContext(ctx)
	var status exitStatus
	switch {
	case err == nil:
	case ctx.Err() != nil:
		status = exitInterrupted
	case !errors.As(err, &status):
		fmt.Fprintln(os.Stderr, plain.Lines("srgm: "+strings.TrimSpace(err.Error())))
		status = exitBadInput
		if refusal, ok := errors.AsType[*analysis.Error](err); ok && refusal.LacksModels {
			status = exitNoResult
		}
	}
	return int(status)
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "srgm",
		Short: "Software reliability growth from a failure log",
		Long: `srgm reads a failure log or a bug tracker. It says whether the software is reliable enough
to release, and if not, when, and how far to trust that.

Exit status:
  0  done; for check, the release is ready
  1  the release is not ready, a gate or a plugin check failed, or a test did not accept
  2  the command, the config or the input is wrong
  3  no model gave a result, or a gate lacks a plugin or a model that it counts on`,
		Example: `  srgm init jira.csv          write criteria to start from
  srgm check jira.csv         is the release ready, and if not, when?
  srgm analyze failures.csv   the trend and the forecast, with no set-up`,
		Version:       analysis.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // or cobra refuses a double click
	root.SetVersionTemplate("srgm {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.PersistentFlags().SortFlags = false
	root.PersistentFlags().AddFlagSet(config.PluginFlags.Flags())
	addGroup(root, "Deciding on a release",
		initCommand(), checkCommand(), analyzeCommand(), demonstrateCommand(), dataCommand(), serveCommand())
	addGroup(root, "Models and research",
		modelsCommand(), fitCommand(), backtestCommand(), compareCommand(), simulateCommand(), studyCommand())
	addGroup(root, "Plugins", pluginCommand())
	root.PersistentPreRun = noteUnheededFlags
	watchFlags(root)
	return root
}

// addGroup adds commands that the help lists under one heading.
func addGroup(root *cobra.Command, heading string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: heading, Title: heading + ":"})
	for _, command := range commands {
		command.GroupID = heading
		root.AddCommand(command)
	}
}

// arguments checks their number; most is -1 for any.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("usage: %s; see `%s --help`", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
}
