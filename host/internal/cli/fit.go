package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/show/figure"
	"github.com/srgm/srgm/host/internal/show/view"
)

func fitCommand() *cobra.Command {
	j := &job{stage: analysis.Fit}
	cmd := &cobra.Command{
		Use:   "fit FILE...",
		Short: "Fit models, and give the table and the figure for a paper",
		Example: `  srgm fit failures.csv --model 'PLUGIN/*' --set OPTION=VALUE
  srgm fit failures.csv --model formula --set 'mean=a*(1-exp(-b*t))' --holdout 20% --format latex --plot fit.pdf`,
		Annotations: map[string]string{furtherFormats: config.LaTeX},
	}
	cmd.Flags().BoolVar(&j.explain, "explain", false, "show every model's intervals, statistics, tables and notes")
	cmd.Flags().StringVar(&j.holdout, "holdout", "", "fit without the last `SPAN`, or a share such as 20%, and give the error there")
	cmd.Flags().StringVar(&j.plot, "plot", "", "draw the data and the fitted curves in `FILE`: .svg, .pdf or .png")
	cmd.Flags().BoolVar(&j.fitted, "fitted", false, "give each model's value at the data's own times, in JSON or CSV")
	return historyCommand(cmd, j, config.ModelFlags, config.FitFlags)
}

func (j *job) plotFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(j.plot), "."))
}

// checkFitOutputs refuses before the work is done.
func (j *job) checkFitOutputs(format string) error {
	if j.fitted && format != "json" && format != "csv" {
		return errors.New("--fitted needs --format csv or --format json")
	}
	if j.plot == "" {
		return nil
	}
	if !slices.Contains(figure.Formats, j.plotFormat()) {
		return fmt.Errorf("--plot %s must name an .svg, .pdf or .png file", j.plot)
	}
	if info, err := os.Stat(filepath.Dir(j.plot)); err != nil || !info.IsDir() {
		return fmt.Errorf("--plot %s: there is no directory %s", j.plot, filepath.Dir(j.plot))
	}
	return nil
}

func (j *job) writePlot(s *session, o analysis.Outcome) error {
	if o.Histories > 1 {
		return fmt.Errorf("--plot draws one history, and there are %d; choose one file, --sheet or --where", o.Histories)
	}
	chart, curves := view.FitFigure(o.Result)
	switch {
	case curves == 0:
		return errors.New("--plot: no model gave a curve to draw; run without it to see why")
	case curves > view.MostCurves:
		s.remark(fmt.Sprintf("the plot has the best %d of %d curves; choose others with --model", view.MostCurves, curves))
	}
	content, err := figure.Draw(chart, j.plotFormat())
	if err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return s.write(j.plot, content)
}
