package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
)

func initCommand() *cobra.Command {
	return withFlags(startsNoPlugin(&cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a srgm.yaml, with criteria in an export's own columns",
		Long: `Write a commented srgm.yaml in this directory. With a FILE, it has criteria to start from in that
export's own columns and priorities, and keeps the flags that say how to read it.`,
		Example: "  srgm init jira.csv --where 'Affects Version/s=3.4.*'",
		Args:    arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if existing := config.ProjectFile(); existing != "" {
				return fmt.Errorf("%s exists already; move it away to get a new one", existing)
			}
			return withSession(writeStarter)(cmd, args)
		},
	}), config.InputFlags)
}

func writeStarter(s *session, args []string) error {
	var starter config.Config
	next := ""
	if flags := s.config.Given(config.InputFlags); len(args) == 0 && len(flags) > 0 {
		return fmt.Errorf("--%s is about a file, and none is given", flags[0])
	}
	if len(args) > 0 {
		request, err := (&job{}).request(s, args)
		if err != nil {
			return err
		}
		if starter, err = s.engine.Starter(s.ctx, request); err != nil {
			return err
		}
		next = fmt.Sprintf(" with %d criteria; make their limits your own, and run: %s", len(starter.Criteria), plain.Command([]string{"srgm", "check", args[0]}))
	}
	content, err := config.Template(starter)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(config.FileName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return say(s.stdout, "wrote "+config.FileName+next)
}
