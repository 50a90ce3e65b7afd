package config

// Input says how to read a file. The zero value leaves everything to detection.
type Input struct {
	As string `yaml:"as,omitempty" json:"as,omitempty" choices:"times gaps counts runs" help:"what a lone column holds; {KIND} is times, gaps, counts or runs"`

	Sheet string `yaml:"sheet,omitempty" json:"sheet,omitempty" help:"the {NAME} of the worksheet (default: every sheet)"`

	Columns []string `yaml:"columns,omitempty" json:"columns,omitempty" flag:"column" help:"say what a column holds, as {ROLE=HEADING}; the roles are time, gap, count, cumulative, duration, runs, date, closed, status, system, event, start; count=A+B adds columns up"`

	Where []string `yaml:"where,omitempty" json:"where,omitempty" help:"keep rows with {COLUMN=VALUE}, COLUMN='A|B' or COLUMN!=VALUE; * matches any text; repeatable"`

	BugsOnly bool `yaml:"bugs_only,omitempty" json:"bugs_only,omitempty" help:"leave out stories, tasks, duplicates and invalid reports"`

	Statuses Statuses `yaml:"statuses,omitempty" json:"statuses,omitzero"`

	By string `yaml:"by,omitempty" json:"by,omitempty" help:"give one result for each value of {COLUMN}, such as Priority"`

	Bin string `yaml:"bin,omitempty" json:"bin,omitempty" help:"group failures by {WIDTH}: day, week, a span or a number"`

	Start string `yaml:"start,omitempty" json:"start,omitempty" help:"count time from {T}, leaving out what came before; each starts every group at its own first failure"`

	End string `yaml:"end,omitempty" json:"end,omitempty" help:"testing went on after the last row, until {T}: a date, today, or a number"`

	Until string `yaml:"until,omitempty" json:"until,omitempty" help:"use only what was known at {T}, a date or a number"`

	DateOrder string `yaml:"date_order,omitempty" json:"date_order,omitempty" choices:"dmy mdy ymd" help:"the {ORDER} of ambiguous dates: dmy, mdy or ymd"`

	Decimal string `yaml:"decimal,omitempty" json:"decimal,omitempty" choices:"point comma" help:"the decimal {MARK} of ambiguous numbers: point or comma"`

	HeaderRow string `yaml:"header_row,omitempty" json:"header_row,omitempty" help:"the headings are in row {N}, or none"`

	SkipRows string `yaml:"skip_rows,omitempty" json:"skip_rows,omitempty" help:"leave out the {ROWS} with these numbers, such as 4 or 4,10-12"`

	Transpose bool `yaml:"transpose,omitempty" json:"transpose,omitempty" help:"the table runs across the columns, with its headings down the first"`

	Encoding string `yaml:"encoding,omitempty" json:"encoding,omitempty" help:"the {NAME} of the text's encoding, such as windows-1251"`

	Unique string `yaml:"unique,omitempty" json:"unique,omitempty" help:"keep one row of each id in {COLUMN}: the first that is open, or else the first"`

	JQL string `yaml:"jql,omitempty" json:"jql,omitempty" help:"fetch only the Jira issues that pass this {FILTER}"`

	Per string `yaml:"per,omitempty" json:"per,omitempty" help:"measure by the use in {COLUMN}, such as test hours or sessions, and not by the calendar"`

	Usage string `yaml:"usage,omitempty" json:"usage,omitempty" help:"measure by the use in {FILE}, a table of dates and amounts"`

	UsageAs string `yaml:"usage_as,omitempty" json:"usage_as,omitempty" choices:"amounts totals" help:"what the column of use holds; {KIND} is amounts, or totals so far"`

	UsageAhead string `yaml:"usage_ahead,omitempty" json:"usage_ahead,omitempty" help:"the {PACE} of use from now on, such as 35/day (default: the last week's)"`

	Covariates []string `yaml:"covariates,omitempty" json:"covariates,omitempty" rule:"commas" help:"the {COLUMNS} that measure test effort in each interval, with commas between"`

	Effort []string `yaml:"effort,omitempty" json:"effort,omitempty" help:"plan the coming intervals, {NAME=VALUES}, as in F=20 or F=20,10,5; repeatable"`

	EffortCost []string `yaml:"effort_cost,omitempty" json:"effort_cost,omitempty" help:"what one unit of an effort costs, {NAME=COST} (default 1); repeatable"`

	EffortLimit []string `yaml:"effort_limit,omitempty" json:"effort_limit,omitempty" help:"the most of an effort in one interval, {NAME=VALUE}; repeatable"`
}

// Totals is the UsageAs of a running total.
const Totals = "totals"

// HasUsage reports whether use is the clock.
func (i Input) HasUsage() bool { return i.Per != "" || i.Usage != "" }
