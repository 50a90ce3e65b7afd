package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/report"
	"github.com/srgm/srgm/host/internal/show/view"
)

func checkCommand() *cobra.Command {
	j := &job{stage: analysis.Analyze}
	var since string
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Judge a release's criteria: one verdict, a date, and what changed",
		Long: `Judge the criteria in srgm.yaml, and any gates and targets, on a tracker's export or a failure log.
FILE may also be github:OWNER/REPO, gitlab:GROUP/PROJECT, jira:KEY, or - for standard input.
The exit status is 0 only if the release is ready. "srgm init FILE" writes criteria to start from.`,
		Example: `  srgm check jira.csv --report status.html
  srgm check jira.csv --format junit > release.xml
  srgm check jira.csv --bugs-only --where Priority=Blocker --max-open 0`,
		Annotations: map[string]string{
			commonFlags:    "report since format where release-date config",
			furtherFormats: config.JUnit,
		},
		Args: arguments(1, 1),
		RunE: withSession(func(s *session, args []string) error { return j.check(s, args, since) }),
	}
	cmd.Flags().StringVar(&j.report, "report", "", "also write a self-contained HTML report to `FILE`")
	cmd.Flags().StringVar(&since, "since", "", "say what has changed since this `DATE`, or in the last span such as 2w (default: a week)")
	return withFlags(cmd, config.InputFlags, config.ModelFlags, config.FitFlags, config.ReleaseFlags, config.FormatFlags)
}

func (j *job) check(s *session, args []string, since string) error {
	request, err := j.request(s, args)
	if err != nil {
		return err
	}
	request.Since = since
	j.noteUnheeded(s)
	checked, err := s.engine.Check(s.ctx, request)
	if err != nil {
		return err
	}
	if j.report != "" {
		page, err := report.CheckPage(checked)
		if err != nil {
			return err
		}
		if err := s.write(j.report, page); err != nil {
			return err
		}
	}
	var status error
	if !checked.Decision.Ready {
		status = exitCheckFailed
	}
	return cmp.Or(s.printCheck(checked), status)
}

func (s *session) printCheck(c *result.Checked) error {
	for _, note := range c.Data.Notes {
		s.remark(note)
	}
	if s.isForPeople() {
		return s.show(view.Check(c))
	}
	for _, warning := range c.Decision.Warnings {
		s.note("warning: " + warning)
	}
	if !c.Decision.Ready {
		s.note("srgm: " + c.Decision.Summary)
	}
	if lines := view.Settlement(c.Decision); lines != "" {
		s.noteLines(view.HowToSettle + "\n" + lines)
	}
	s.bar.clear()
	switch s.config.Format {
	case config.JUnit:
		return output.JUnit(s.stdout, c)
	case "csv":
		return output.NewCSV(s.stdout).Write(output.CheckRecords(c)...)
	}
	return output.JSON(s.stdout, c)
}
