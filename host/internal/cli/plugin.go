package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/plugin/scaffold"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
	"github.com/srgm/srgm/internal/suggest"
)

func pluginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin",
		Short: "List, write, check, install, share and pin plugins",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return cmd.Help()
			}
			var names []string
			for _, sub := range cmd.Commands() {
				names = append(names, sub.Name())
			}
			return fmt.Errorf("unknown command %q; %s", args[0], suggest.Hint(args[0], names))
		},
	}
	var sum string
	install := &cobra.Command{
		Use: "install FILE", Short: "Install a plugin from its file, its folder, or a .tar.gz or .zip", Args: arguments(1, 1),
		RunE: withSession(func(s *session, args []string) error { return installPlugin(s, args[0], sum) }),
	}
	install.Flags().StringVar(&sum, "sha256", "", "install only if the file has this `HASH`")
	cmd.AddCommand(
		withFlags(&cobra.Command{Use: "list", Short: "List the plugins found, and the sandbox in force", Args: arguments(0, 0), RunE: withSession(listPlugins)}, config.FormatFlags),
		newPluginCommand(),
		withFlags(&cobra.Command{Use: "check FILE", Short: "Test a plugin's file or folder against the protocol", Args: arguments(1, 1), RunE: withSession(checkPlugin)}),
		withFlags(install),
		withFlags(&cobra.Command{Use: "remove NAME[@VERSION]", Short: "Remove an installed plugin", Args: arguments(1, 1), RunE: withSession(removePlugin)}),
		packCommand(),
		syncCommand(),
		lockCommand(),
	)
	return cmd
}

func say(w io.Writer, lines ...string) error {
	_, err := fmt.Fprintln(w, plain.Lines(strings.Join(lines, "\n")))
	return err
}

func listPlugins(s *session, _ []string) error {
	pool, err := s.plugins()
	if err != nil {
		return err
	}
	if len(pool.Names()) == 0 {
		s.note(candidate.ErrNoPlugins.Error())
		return nil
	}
	var binaries []result.Binary
	for _, p := range pool.Load(s.ctx, pool.Names()) {
		b := result.Binary{Name: p.Name, Version: p.Version, Status: result.OK, Models: len(p.Models), Path: p.Path}
		if p.Err != nil {
			b.Status, b.Reason = result.Failed, plain.Line(p.Err.Error())
		} else {
			b.Sandbox, _ = s.limits().Mode(p.Path) // it has started
		}
		binaries = append(binaries, b)
		for _, other := range p.Unused() {
			binaries = append(binaries, result.Binary{Name: p.Name, Version: other.Version, Status: "unused", Path: other.Path})
		}
	}
	return cmp.Or(s.ctx.Err(), list(s, binaries, view.Plugins(binaries)))
}

func newPluginCommand() *cobra.Command {
	var dir, language, checkout string
	cmd := &cobra.Command{
		Use:   "new NAME",
		Short: "Write a working plugin in Go, R or Python",
		Args:  arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir = cmp.Or(dir, runner.FilePrefix+args[0])
			next, err := scaffold.Write(args[0], strings.ToLower(language), dir, checkout)
			if err != nil {
				return err
			}
			return say(cmd.OutOrStdout(), next)
		},
	}
	cmd.Flags().StringVar(&language, "lang", "go", "the `LANGUAGE`: go, r or python")
	cmd.Flags().StringVar(&dir, "dir", "", "write the plugin to `DIR` (default: ./srgm-plugin-NAME)")
	cmd.Flags().StringVar(&checkout, "sdk", "", "use the SDK in the checkout of srgm at `PATH`, and not a copy")
	return startsNoPlugin(cmd)
}

func checkPlugin(s *session, args []string) error {
	if _, err := os.Stat(args[0]); err != nil {
		return fmt.Errorf("%s: there is no such file; give the path of the plugin's binary", args[0])
	}
	var lines []string
	var status error
	for _, finding := range runner.Check(s.ctx, args[0], s.limits()) {
		if finding.Err == nil {
			lines = append(lines, "ok    "+finding.Check)
			continue
		}
		lines, status = append(lines, "FAIL  "+finding.Check, "      "+strings.ReplaceAll(finding.Err.Error(), "\n", "\n      ")), exitCheckFailed
	}
	return cmp.Or(s.ctx.Err(), say(s.stdout, lines...), status)
}

func installPlugin(s *session, source, sum string) error {
	if s.flags.Changed("sha256") && sum == "" {
		return errors.New("--sha256 is empty; give the hash, or leave the flag out")
	}
	dir, dirErr := s.installDir()
	source, pathErr := filepath.Abs(source)
	if err := errors.Join(dirErr, pathErr); err != nil {
		return err
	}
	installed, err := runner.Install(s.ctx, source, sum, dir, s.limits())
	for _, b := range installed {
		err = errors.Join(err, say(s.stdout, fmt.Sprintf("installed %s %s as %s", b.Name, b.Version, b.Path)))
		s.noteUntrusted(b)
	}
	if _, missing := os.Stat(s.config.LockPath()); err == nil && missing == nil {
		s.note("note: this project has a lock; run `srgm plugin lock` to use the new plugin here")
	}
	return err
}

func (s *session) noteUntrusted(b runner.Binary) {
	if _, refusal := s.limits().Mode(b.Path); refusal != nil {
		s.remark(fmt.Sprintf("there is no sandbox here, so %s runs only with --trust %s, or with that path under sandbox.trust in your own config", b.Name, b.Path))
	}
}

// installDir is never taken from a project's file, which could name any place.
func (s *session) installDir() (string, error) {
	if s.flags.Changed("plugin-dir") {
		if dirs, _ := s.flags.GetStringArray("plugin-dir"); len(dirs) > 1 {
			return "", errors.New("plugins are installed in one directory, and removed from one; give --plugin-dir once")
		}
		return filepath.Abs(s.config.Plugins.Dirs[0])
	}
	return runner.UserDir()
}

func removePlugin(s *session, args []string) error {
	dir, err := s.installDir()
	if err != nil {
		return err
	}
	removed, err := runner.Remove(args[0], dir)
	for _, b := range removed {
		err = errors.Join(err, say(s.stdout, strings.TrimSpace("removed "+b.Name+" "+b.Version)))
	}
	return err
}
