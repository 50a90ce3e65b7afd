package cli

import (
	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/show/view"
)

func modelsCommand() *cobra.Command {
	return withFlags(&cobra.Command{
		Use:               "models [NAME]",
		Short:             "List the models found, or one model's options",
		Example:           "  srgm models\n  srgm models PLUGIN/MODEL",
		Args:              arguments(0, 1),
		ValidArgsFunction: completeModels,
		RunE:              withSession(listModels),
	}, config.FormatFlags)
}

func listModels(s *session, args []string) error {
	pattern := "*"
	if len(args) > 0 {
		pattern = args[0]
	}
	models, problems, err := s.engine.Catalogue(s.ctx, pattern, s.remark)
	if err != nil {
		return err
	}
	for _, problem := range problems {
		s.note("warning: " + problem)
	}
	switch {
	case len(models) == 0:
		return exitNoResult
	case len(models) == 1 && len(args) > 0:
		return list(s, models, view.Model(models[0]))
	}
	return list(s, models, view.Models(models))
}
