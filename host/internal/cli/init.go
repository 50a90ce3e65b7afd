package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
)

func initCommand() *cobra.Command {
	return startsNoPlugin(&cobra.Command{
		Use:   "init",
		Short: "Write a commented srgm.yaml in this directory",
		Args:  arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			file, err := os.OpenFile(config.FileName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
			if errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%s exists already; move it away to get a new one", config.FileName)
			}
			if err != nil {
				return err
			}
			_, err = file.WriteString(config.Template)
			if err := errors.Join(err, file.Close()); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "wrote", config.FileName)
			return err
		},
	})
}
