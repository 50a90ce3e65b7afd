package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/runner"
)

func registerCompletion(cmd *cobra.Command, flag string) {
	complete := cobra.FixedCompletions(config.Choices(flag), cobra.ShellCompDirectiveNoFileComp)
	if flag == "model" || flag == "exclude" {
		complete = completeModels
	} else if config.Choices(flag) == nil {
		return
	}
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // the flag exists, and has none yet
}

// completeModels completes the last name of a list with commas between.
func completeModels(cmd *cobra.Command, _ []string, typed string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	loaded, err := config.Load(cmd.Flags())
	var settings runner.Settings
	if err == nil {
		settings, err = runner.NewSettings(loaded, "")
	}
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	pool := runner.NewPool(settings)
	defer pool.Close()
	earlier := typed[:strings.LastIndexByte(typed, ',')+1]
	for _, p := range pool.Load(cmd.Context(), pool.Names()) {
		for _, m := range p.Models {
			if strings.HasPrefix(earlier+m.Name, typed) {
				names = append(names, earlier+m.Name)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
