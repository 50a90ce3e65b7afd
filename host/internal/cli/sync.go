package cli

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/config/yamlfile"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/plugin/source"
)

// This file has the commands by which teams share plugins: pack, sync and lock.

func packCommand() *cobra.Command {
	var dir string
	var said source.Archive
	cmd := &cobra.Command{
		Use:     "pack PATH",
		Short:   "Add a plugin's program, module or folder to a source that others sync from",
		Example: "  srgm plugin pack srgm-plugin-acme --dir models",
		Args:    arguments(1, 1),
		RunE:    withSession(func(s *session, args []string) error { return packPlugin(s, args[0], dir, said) }),
	}
	cmd.Flags().StringVar(&dir, "dir", "", "the source's `FOLDER`")
	cmd.Flags().StringVar(&said.Version, "version", "", "the `VERSION` of a program for another platform, which cannot be asked")
	cmd.Flags().StringVar(&said.Platform, "platform", "", "the `OS/ARCH` of such a program, unless it is written in Go")
	return withFlags(cmd)
}

func packPlugin(s *session, path, dir string, said source.Archive) error {
	if dir == "" {
		return errors.New("give the source's folder with --dir; it is made if it is not there")
	}
	if runner.IsWithin(dir, path) {
		return fmt.Errorf("--dir %s lies in the plugin's own folder, and would be packed with it; keep the source elsewhere", dir)
	}
	passOver := func(name string) { s.remark("left out: " + name) }
	archive, content, err := runner.Pack(s.ctx, path, said, s.limits(), passOver)
	if err != nil {
		return err
	}
	isNew, err := source.Publish(dir, archive, content)
	switch {
	case err != nil:
		return err
	case !isNew:
		return say(s.stdout, fmt.Sprintf("%s is in %s already", archive.File, dir))
	}
	return say(s.stdout, fmt.Sprintf("added %s to %s", archive.File, dir))
}

func syncCommand() *cobra.Command {
	var upgrade bool
	cmd := &cobra.Command{
		Use:   "sync [--upgrade [NAME...]]",
		Short: "Install the plugins that the project requires, as srgm.lock pins them",
		RunE:  withSession(func(s *session, names []string) error { return syncPlugins(s, upgrade, names) }),
	}
	cmd.Flags().BoolVar(&upgrade, "upgrade", false, "move the pins, of all plugins or of those named, to the highest versions in range")
	return withFlags(cmd, config.SyncFlags)
}

func syncPlugins(s *session, upgrade bool, names []string) error {
	if len(names) > 0 && !upgrade {
		return errors.New("only --upgrade takes the names of plugins; sync installs all that are required")
	}
	settings, settingsErr := s.engine.Plugins()
	dir, dirErr := s.installDir()
	if err := errors.Join(settingsErr, dirErr); err != nil {
		return err
	}
	if upgrade && len(names) == 0 {
		names = slices.Collect(maps.Keys(settings.Sources))
	}
	client := &source.Client{
		Token:      strings.TrimSpace(os.Getenv(source.TokenVariable)),
		TokenHosts: s.config.Plugins.TokenHosts,
		Progress:   s.bar.say,
	}
	synced, err := runner.Sync{Settings: settings, Dir: dir, Client: client, Upgrade: names}.Run(s.ctx)
	s.bar.clear()
	if err != nil {
		return fmt.Errorf("nothing was changed: %w", err)
	}
	lines := synced.Changes
	if synced.Lock != nil {
		if err := s.writeLock(synced.Lock); err != nil {
			return err
		}
		settings.Lock = synced.Lock
		lines = append(lines, "wrote "+s.config.LockPath()+"; commit it")
	}
	if len(lines) > 0 {
		err = say(s.stdout, lines...)
	}
	return errors.Join(err, s.confirmInPlace(settings, len(lines) == 0))
}

// confirmInPlace tells of the plugins that have no source, and of those that will need trust.
func (s *session) confirmInPlace(settings runner.Settings, wasIdle bool) error {
	pool := runner.NewPool(settings)
	defer pool.Close()
	present, err := pool.InPlace(s.ctx)
	if err != nil {
		s.note("srgm: " + err.Error())
		return exitNoResult
	}
	for _, binary := range present {
		s.noteUntrusted(binary)
	}
	if wasIdle {
		return say(s.stdout, "all plugins are in place")
	}
	return nil
}

func (s *session) writeLock(lock *runner.Lock) error {
	content, err := yamlfile.Encode("Written by `srgm plugin lock` or `sync`. No added plugin is started in this project unless it is pinned here.", lock)
	if err != nil {
		return err
	}
	return replaceFile(s.config.LockPath(), content)
}

func lockCommand() *cobra.Command {
	var upgrade bool
	cmd := &cobra.Command{
		Use:   "lock",
		Short: "Pin the version and SHA-256 of the plugins that have no source",
		Args:  arguments(0, 0),
		RunE:  withSession(func(s *session, _ []string) error { return lockPlugins(s, upgrade) }),
	}
	cmd.Flags().BoolVar(&upgrade, "upgrade", false, "move a pin even where it was made on another platform, whose hashes are then dropped")
	return withFlags(cmd)
}

func lockPlugins(s *session, upgrade bool) error {
	settings, err := s.engine.Plugins()
	if err != nil {
		return err
	}
	lock, changes, err := runner.Relock(s.ctx, settings, upgrade)
	switch {
	case err != nil:
		return fmt.Errorf("%s was not written: %w", config.LockName, err)
	case len(lock.Plugins) == 0 && !lock.Bundled:
		return candidate.ErrNoPlugins
	}
	if err := s.writeLock(lock); err != nil {
		return err
	}
	var names []string
	for _, pin := range lock.Plugins {
		names = append(names, pin.Name)
	}
	return say(s.stdout, append(changes, fmt.Sprintf("wrote %s, pinning %s", s.config.LockPath(), strings.Join(names, ", ")))...)
}
