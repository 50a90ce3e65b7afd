package cli

import (
	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
)

func historyCommand(cmd *cobra.Command, j *job, groups ...config.Group) *cobra.Command {
	cmd.Args = arguments(1, -1)
	cmd.RunE = withSession(j.run)
	if j.stage < analysis.Fit {
		startsNoPlugin(cmd)
	}
	return withFlags(cmd, append(append([]config.Group{config.InputFlags}, groups...), config.FormatFlags)...)
}

func analyzeCommand() *cobra.Command {
	j := &job{stage: analysis.Analyze}
	cmd := &cobra.Command{
		Use:     "analyze FILE...",
		Aliases: []string{"analyse"},
		Short:   "Say whether the software is ready, and what comes next",
		Long: `Say whether the software is ready to release, and forecast its new failures and open bugs.
FILE is a failure log or a tracker's export. It may also be github:OWNER/REPO, gitlab:GROUP/PROJECT,
jira:KEY, or - for standard input. Several files, sheets or groups give one summary table.`,
		Example: `  srgm analyze jira.csv --bugs-only --target-mtbf 1w --target-open 10 --report report.html
  srgm analyze jira.csv --bugs-only --by Priority --horizon 30d
  srgm analyze github:OWNER/REPO --bugs-only --min-mtbf 1w --max-open 10`,
		Annotations: map[string]string{commonFlags: "bugs-only where by end horizon target-mtbf target-open min-mtbf max-open report"},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&j.report, "report", "", "also write a self-contained HTML report to `FILE`")
	cmd.Flags().BoolVar(&j.explain, "explain", false, "show every model, and why it was weighted, chosen or left out")
	return historyCommand(cmd, j, config.ModelFlags, config.FitFlags, config.ReleaseFlags)
}

func demonstrateCommand() *cobra.Command {
	j := &job{stage: analysis.Demonstrate}
	cmd := &cobra.Command{
		Use:   "demonstrate [FILE...]",
		Short: "Accept or reject a finished build, or plan such a test",
		Long: `Judge a test with no fixes in it against a target: accept, reject or continue. The exit status
is 0 only on accept. With no FILE, nothing is judged, and three plans for such a test are printed.`,
		Example: "  srgm demonstrate soak.csv --end 1100 --target-mtbf 200\n  srgm demonstrate --target-mtbf 200h --ratio 1.5",
	}
	cmd.Flags().StringVar(&j.report, "report", "", "also write a self-contained HTML report to `FILE`")
	historyCommand(cmd, j, config.DemonstrationFlags).Args = cobra.ArbitraryArgs
	return cmd
}

func backtestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backtest FILE...",
		Short: "Show how each model would have predicted this history",
		Long: `Cut the history at several earlier points, forecast from each, and compare the forecasts with
what happened. Here --horizon is the length of each of those forecasts.`,
	}
	return historyCommand(cmd, &job{stage: analysis.Backtest}, config.ModelFlags, config.FitFlags)
}

func dataCommand() *cobra.Command {
	j := &job{stage: analysis.Data}
	cmd := &cobra.Command{
		Use:     "data FILE...",
		Short:   "Show how a file is read; --format csv writes it back clean",
		Example: "  srgm data export.xlsx\n  srgm data jira.csv --bin week --format csv\n  srgm data github:OWNER/REPO --save issues.json",
	}
	cmd.Flags().StringVar(&j.save, "save", "", "keep what was fetched from a tracker in `FILE`, to analyse it later")
	return historyCommand(cmd, j)
}
