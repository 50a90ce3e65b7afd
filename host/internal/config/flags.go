package config

import (
	"slices"
	"strings"
	"sync"

	"github.com/spf13/pflag"
)

// Group is a set of flags that commands take together.
type Group int

// The groups of flags.
const (
	InputFlags Group = iota
	ModelFlags
	FitFlags
	ReleaseFlags
	DemonstrationFlags
	FormatFlags
	PluginFlags
)

// Title heads the group in help texts.
func (g Group) Title() string {
	return [...]string{"Reading files", "Models", "Forecast", "Release answers and gate", "The test", "Output", "Plugins and config"}[g]
}

type valueKind int

const (
	text valueKind = iota
	number
	whole
	toggle
	repeated // a list, an item a flag
	commas   // a list, split at commas
)

// setting ties a flag to its key in the file and to the variable SRGM_FLAG.
// Those with no key are not simply overridden, and Load deals with each.
type setting struct {
	group   Group
	flag    string
	key     string
	kind    valueKind
	usage   string
	choices []string
}

var settings = sync.OnceValue(func() []setting {
	return []setting{
		{InputFlags, "as", "input.as", text, "what a lone column holds; `KIND` is times, gaps, counts or runs", asChoices},
		{InputFlags, "sheet", "input.sheet", text, "the `NAME` of the worksheet (default: every sheet)", nil},
		{InputFlags, "column", "input.columns", repeated, "say what a column holds, as `ROLE=HEADING`; the roles are time, gap, count, cumulative, duration, runs, date, closed, status, system, event, start; count=A+B adds columns up", nil},
		{InputFlags, "where", "input.where", repeated, "keep rows with `COLUMN=VALUE`, COLUMN='A|B' or COLUMN!=VALUE; repeatable", nil},
		{InputFlags, "bugs-only", "input.bugs_only", toggle, "leave out stories, tasks, duplicates and invalid reports", nil},
		{InputFlags, "by", "input.by", text, "give one result for each value of `COLUMN`, such as Priority", nil},
		{InputFlags, "bin", "input.bin", text, "group failures by `WIDTH`: day, week, a span or a number", nil},
		{InputFlags, "start", "input.start", text, "count time from `T`, leaving out what came before", nil},
		{InputFlags, "end", "input.end", text, "testing went on after the last row, until `T`: a date, today, or a number", nil},
		{InputFlags, "until", "input.until", text, "use only what was known at `T`, a date or a number", nil},
		{InputFlags, "date-order", "input.date_order", text, "the `ORDER` of ambiguous dates: dmy, mdy or ymd", dateOrderChoices},
		{InputFlags, "decimal", "input.decimal", text, "the decimal `MARK` of ambiguous numbers: point or comma", decimalChoices},
		{InputFlags, "header-row", "input.header_row", text, "the headings are in row `N`, or none", nil},
		{InputFlags, "skip-rows", "input.skip_rows", text, "leave out the `ROWS` with these numbers, such as 4 or 4,10-12", nil},
		{InputFlags, "transpose", "input.transpose", toggle, "the table runs across the columns, with its headings down the first", nil},
		{InputFlags, "encoding", "input.encoding", text, "the `NAME` of the text's encoding, such as windows-1251", nil},
		{InputFlags, "unique", "input.unique", text, "keep only the first row of each id in `COLUMN`", nil},
		{InputFlags, "tracker-url", "", text, "the base `URL` of the API of github:OWNER/REPO, gitlab:GROUP/PROJECT or jira:KEY", nil},
		{InputFlags, "jql", "input.jql", text, "fetch only the Jira issues that pass this `FILTER`", nil},
		{InputFlags, "covariates", "input.covariates", commas, "the `COLUMNS` that measure test effort in each interval, with commas between", nil},
		{InputFlags, "effort", "input.effort", repeated, "plan the coming intervals, `NAME=VALUES`, as in F=20 or F=20,10,5; repeatable", nil},
		{InputFlags, "effort-cost", "input.effort_cost", repeated, "what one unit of an effort costs, `NAME=COST` (default 1); repeatable", nil},
		{InputFlags, "effort-limit", "input.effort_limit", repeated, "the most of an effort in one interval, `NAME=VALUE`; repeatable", nil},

		{ModelFlags, "model", "", commas, "the `NAMES` of models, each PLUGIN/MODEL or a glob, with commas between (default: all but the optional ones)", nil},
		{ModelFlags, "set", "", repeated, "set an option, `KEY=VALUE`, on the chosen models that have it; repeatable", nil},
		{ModelFlags, "seed", "seed", whole, "the seed `N` for random numbers (default 1)", nil},

		{FitFlags, "exclude", "exclude", commas, "leave out the models with these `NAMES`", nil},
		{FitFlags, "horizon", "horizon", text, "how far ahead to look; `H` is a span such as 30d, a date or a number (default: a fifth of the history)", nil},
		{FitFlags, "level", "level", number, "the chance `P` that an interval holds the truth (default 0.9)", nil},

		{ReleaseFlags, "criterion", "selection.criterion", text, "the `RULE` for choosing models: combined (default), backtest, aic or bic", Criteria},
		{ReleaseFlags, "drift-weight", "selection.drift_weight", number, "the `SHARE` with which the drifting rate starts, beside the models (default 0.7)", nil},
		{ReleaseFlags, "mission", "release.mission", text, "give the chance of no failure over this `SPAN`", nil},
		{ReleaseFlags, "target-mtbf", "release.target_mtbf", text, "the target: a mean time between failures (MTBF) of this `SPAN`, such as 1w", nil},
		{ReleaseFlags, "target-intensity", "release.target_intensity", number, "the target: this `RATE` of failures per unit of time, which is a day for dated data", nil},
		{ReleaseFlags, "target-reliability", "release.target_reliability", number, "the target: a chance `P` of no failure in the mission", nil},
		{ReleaseFlags, "target-open", "release.target_open", whole, "a further target: at most `K` open bugs", nil},
		{ReleaseFlags, "next-failures", "release.next_failures", whole, "say by when the next `K` failures are expected", nil},
		{ReleaseFlags, "cost-testing", "release.cost_testing", number, "the `COST` of one unit of time spent testing", nil},
		{ReleaseFlags, "cost-fix-before", "release.cost_fix_before", number, "the `COST` of a fix before release", nil},
		{ReleaseFlags, "cost-fix-after", "release.cost_fix_after", number, "the `COST` of a fix after release", nil},
		{ReleaseFlags, "max-failures", "gate.max_failures", number, "gate: fail if more than `N` failures may come in the horizon", nil},
		{ReleaseFlags, "max-open", "gate.max_open", whole, "gate: fail if more than `N` bugs are open now", nil},
		{ReleaseFlags, "min-mtbf", "gate.min_mtbf", text, "gate: fail if the MTBF may be shorter than this `SPAN`", nil},
		{ReleaseFlags, "max-intensity", "gate.max_intensity", number, "gate: fail if the failure rate may be above this `RATE`", nil},
		{ReleaseFlags, "min-reliability", "gate.min_reliability", number, "gate: fail if the chance of no failure in the mission may be under `P`", nil},
		{ReleaseFlags, "require-growth", "gate.require_growth", toggle, "gate: fail unless failures are coming more slowly", nil},

		{DemonstrationFlags, "ratio", "demonstration.ratio", number, "tell the target from a failure rate `R` times as high (default 2)", nil},
		{DemonstrationFlags, "supplier-risk", "demonstration.supplier_risk", number, "the chance `P` of rejecting a build that meets the target (default 0.1)", nil},
		{DemonstrationFlags, "consumer-risk", "demonstration.consumer_risk", number, "the chance `P` of accepting one that is R times worse (default 0.1)", nil},
		{DemonstrationFlags, "truncate", "demonstration.truncate", toggle, "end the sequential test at about the length of the fixed one", nil},

		{FormatFlags, "format", "format", text, "the `FORMAT` of the output: text (default), json, csv or markdown", Formats},

		{PluginFlags, "config", "", text, "the project's config `FILE` (default: ./srgm.yaml, if there is one)", nil},
		{PluginFlags, "plugin-dir", "", repeated, "look for plugins in `DIR` first; repeatable", nil},
		{PluginFlags, "timeout", "", text, "the `TIME` that one fit, or starting a plugin, may take (default 30s)", nil},
		{PluginFlags, "memory", "", whole, "the `MiB` of memory that one plugin may take (default 1024)", nil},
		{PluginFlags, "verbose", "", toggle, "show what plugins print to standard error", nil},
		{PluginFlags, "sandbox-read", "", repeated, "let plugins read and run from `PATH`; repeatable", nil},
		{PluginFlags, "trust", "", repeated, "where there is no sandbox, run the plugins at `PATH` all the same; repeatable", nil},
		{PluginFlags, "no-sandbox", "", toggle, "run plugins unconfined, with your rights", nil},
	}
})

func variable(flag string) string {
	return "SRGM_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// has also gives a demonstration test the flags that it shares with an analysis.
func (g Group) has(s setting) bool {
	return s.group == g || g == DemonstrationFlags && slices.Contains([]string{"target-mtbf", "target-intensity", "level"}, s.flag)
}

// Flags returns a new set of the group's flags.
func (g Group) Flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet(g.Title(), pflag.ContinueOnError)
	flags.SortFlags = false
	for _, s := range settings() {
		if !g.has(s) {
			continue
		}
		switch s.kind {
		case text:
			flags.String(s.flag, "", s.usage)
		case number:
			flags.Float64(s.flag, 0, s.usage)
		case whole:
			flags.Uint64(s.flag, 0, s.usage)
		case toggle:
			flags.Bool(s.flag, false, s.usage)
		case repeated:
			flags.StringArray(s.flag, nil, s.usage)
		case commas:
			flags.StringSlice(s.flag, nil, s.usage)
		}
	}
	return flags
}

// Choices returns the values that a flag may take, if they are few.
func Choices(flag string) []string {
	for _, s := range settings() {
		if s.flag == flag {
			return s.choices
		}
	}
	return nil
}
