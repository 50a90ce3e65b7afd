package config

import (
	"github.com/srgm/srgm/host/internal/history/calendar"
)

// Input says how to read a file. Each field has the flag of the same name, and
// the zero value leaves everything to detection.
type Input struct {
	As        string   `yaml:"as,omitempty" json:"as,omitempty"`
	Sheet     string   `yaml:"sheet,omitempty" json:"sheet,omitempty"`
	Columns   []string `yaml:"columns,omitempty" json:"columns,omitempty"`
	Where     []string `yaml:"where,omitempty" json:"where,omitempty"`
	By        string   `yaml:"by,omitempty" json:"by,omitempty"`
	Bin       string   `yaml:"bin,omitempty" json:"bin,omitempty"`
	Start     string   `yaml:"start,omitempty" json:"start,omitempty"`
	End       string   `yaml:"end,omitempty" json:"end,omitempty"`
	Until     string   `yaml:"until,omitempty" json:"until,omitempty"`
	DateOrder string   `yaml:"date_order,omitempty" json:"date_order,omitempty"`
	Decimal   string   `yaml:"decimal,omitempty" json:"decimal,omitempty"`
	HeaderRow string   `yaml:"header_row,omitempty" json:"header_row,omitempty"`
	Encoding  string   `yaml:"encoding,omitempty" json:"encoding,omitempty"`
	Unique    string   `yaml:"unique,omitempty" json:"unique,omitempty"`
	SkipRows  string   `yaml:"skip_rows,omitempty" json:"skip_rows,omitempty"`
	Transpose bool     `yaml:"transpose,omitempty" json:"transpose,omitempty"`
	BugsOnly  bool     `yaml:"bugs_only,omitempty" json:"bugs_only,omitempty"`
	JQL       string   `yaml:"jql,omitempty" json:"jql,omitempty"`

	Covariates []string `yaml:"covariates,omitempty" json:"covariates,omitempty"`
	// Each of these is NAME=NUMBER; an effort may list one for each coming interval.
	Effort      []string `yaml:"effort,omitempty" json:"effort,omitempty"`
	EffortCost  []string `yaml:"effort_cost,omitempty" json:"effort_cost,omitempty"`
	EffortLimit []string `yaml:"effort_limit,omitempty" json:"effort_limit,omitempty"`
}

// The values that options may take.
var (
	asChoices        = []string{"times", "gaps", "counts", "runs"}
	dateOrderChoices = []string{string(calendar.DayFirst), string(calendar.MonthFirst), string(calendar.YearFirst)}
	decimalChoices   = []string{"point", "comma"}
)

func (in Input) check() error {
	for _, c := range []struct {
		flag, value string
		choices     []string
	}{{"as", in.As, asChoices}, {"date-order", in.DateOrder, dateOrderChoices}, {"decimal", in.Decimal, decimalChoices}} {
		if err := oneOf("--"+c.flag, c.value, c.choices); c.value != "" && err != nil {
			return err
		}
	}
	return nil
}
