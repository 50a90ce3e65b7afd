package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Options say how to read a file.
type Options = config.Input

// Request is all that a reading depends on, apart from the file.
type Request struct {
	Options
	// Now says which dates are in the future, and which day "today" is.
	Now time.Time
	// Fields are the headings by which the logs will be filtered later, and Titles asks for the bugs' titles.
	Fields []string
	Titles bool
	// AllowsUnknownValues lets a filter that no row of the export passes give an empty log.
	AllowsUnknownValues bool
}

// Check returns the first fault in the options that shows without a file.
func Check(o Options) error {
	_, err := newPlan(Request{Options: o})
	return err
}

// plan is a checked Request, in the form in which each step takes it.
type plan struct {
	Request
	guide     table.Guide
	overrides detect.Overrides
	filters   []logbook.Filter
	usage     *build.UsageFile
}

func newPlan(r Request) (*plan, error) {
	filters, err := logbook.ParseFilters(r.Where)
	if err != nil {
		return nil, err
	}
	p := &plan{Request: r, filters: filters}
	if p.overrides, err = p.readOverrides(); err != nil {
		return nil, err
	}
	p.guide = p.overrides.Guide()
	p.guide.Sheet = r.Sheet
	p.guide.Transpose = r.Transpose
	var headerErr, skipErr, encodingErr error
	p.guide.HeaderRow, headerErr = parseHeaderRow(r.HeaderRow)
	p.guide.Skips, skipErr = parseRows(r.SkipRows)
	if r.Encoding != "" {
		p.guide.Encoding, encodingErr = table.Encoding(r.Encoding)
	}
	if err := cmp.Or(logbook.CheckEfforts(r.Options), checkUsage(r.Options), headerErr, skipErr, encodingErr); err != nil {
		return nil, err
	}
	p.usage, err = readUsageFile(r.Options)
	return p, err
}

func (p *plan) readOverrides() (detect.Overrides, error) {
	o := detect.Overrides{
		As:         p.As,
		Covariates: p.Covariates,
		Selectors:  []string{p.By, p.Unique},
		Fields:     p.Fields,
		Titles:     p.Titles,
	}
	if p.Per != "" {
		o.Covariates = []string{p.Per}
	}
	for _, f := range p.filters {
		o.Selectors = append(o.Selectors, f.Column)
		o.Values = append(o.Values, f.Values...)
	}
	for _, text := range p.Columns {
		m, err := detect.ParseMapping(text)
		if err != nil {
			return o, &config.SettingError{Key: "input.columns", Err: err}
		}
		o.Mapped = append(o.Mapped, m)
	}
	return o, nil
}

func parseHeaderRow(text string) (int, error) {
	row, err := strconv.Atoi(text)
	switch {
	case text == "":
		return 0, nil
	case text == "none" || err == nil && row == 0:
		return table.NoHeader, nil
	case err != nil || row < 0:
		return 0, config.Errorf("input.header_row", "--header-row cannot be %q; give the number of a row, or none", text)
	}
	return row, nil
}

// parseRows reads a list such as 4,10-12. For none, the test is nil.
func parseRows(text string) (func(row int32) bool, error) {
	var ranges [][2]int
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		from, to, _ := strings.Cut(item, "-")
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(cmp.Or(to, from))
		if firstErr != nil || lastErr != nil || first < 1 || last < first || strings.HasSuffix(item, "-") {
			return nil, config.Errorf("input.skip_rows", "--skip-rows cannot be %q; give the numbers of rows, such as 4 or 4,10-12", text)
		}
		ranges = append(ranges, [2]int{first, last})
	}
	if ranges == nil {
		return nil, nil
	}
	return func(row int32) bool {
		return slices.ContainsFunc(ranges, func(r [2]int) bool { return int(row) >= r[0] && int(row) <= r[1] })
	}, nil
}
