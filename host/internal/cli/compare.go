package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/report"
	"github.com/srgm/srgm/host/internal/show/view"
)

func compareCommand() *cobra.Command {
	j := &job{stage: analysis.Backtest}
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Say which models forecast best on many histories",
		Long: `Replay every history, score each model on the same cut-offs, and say which differences are
more than luck. Give files, a folder, a workbook's sheets, or one file with --by.`,
		Example:     "  srgm compare releases/\n  srgm compare jira.csv --by 'Fix Version/s' --model mine,classic --report models.html",
		Args:        arguments(1, -1),
		RunE:        withSession(j.compare),
		Annotations: map[string]string{furtherFormats: config.LaTeX},
	}
	cmd.Flags().StringVar(&j.report, "report", "", "also write a self-contained HTML report to `FILE`")
	return withFlags(cmd, config.InputFlags, config.ModelFlags, config.FitFlags, config.FormatFlags)
}

func (j *job) compare(s *session, names []string) error {
	names, err := withFolders(withWildcards(names))
	if err != nil {
		return err
	}
	request, err := j.request(s, slices.Sorted(slices.Values(names)))
	if err != nil {
		return err
	}
	told := newPrinter(s, j)
	compared, err := s.engine.Compare(s.ctx, request, func(d result.Data) { told.tellReading(d, d.Source+": ", true) })
	if err != nil {
		return err
	}
	c := &compared.Comparison
	s.tellLosses(c)
	if len(c.Rows) == 0 {
		return errors.New("there is no history to compare the models on")
	}
	if err := j.printComparison(s, compared); err != nil {
		return err
	}
	return comparisonStatus(s, c)
}

func (s *session) tellLosses(c *result.Comparison) {
	for _, skipped := range c.Skipped {
		s.noteLines("warning: " + plain.Line(skipped.Name) + " is left out: " + skipped.Reason)
	}
	for _, row := range c.Rows {
		if row.Reason != "" {
			s.note("warning: " + row.Name + " failed: " + row.Reason)
		}
	}
}

func (j *job) printComparison(s *session, compared *result.Compared) (err error) {
	s.bar.clear()
	switch c := &compared.Comparison; s.config.Format {
	case "json":
		err = output.JSON(s.stdout, compared)
	case "csv":
		s.note(c.Summary)
		err = output.NewCSV(s.stdout).Write(output.ComparisonRecords(c)...)
	default:
		err = s.show(view.Comparison(c))
	}
	if err != nil || j.report == "" {
		return err
	}
	page, err := report.ComparisonPage(compared)
	if err != nil {
		return err
	}
	return s.write(j.report, page)
}

func comparisonStatus(s *session, c *result.Comparison) error {
	if slices.ContainsFunc(c.Skipped, func(skipped result.Skipped) bool { return skipped.Refused }) {
		return exitBadInput
	}
	if !slices.ContainsFunc(c.Rows, func(row result.Contender) bool { return row.Kind == result.ModelRow && !c.Silent(row) }) {
		s.note("srgm: no model gave a result")
		return exitNoResult
	}
	return nil
}
