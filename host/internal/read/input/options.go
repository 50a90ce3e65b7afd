package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Options say how to read a file.
type Options = config.Input

// Check returns the first fault in the options that shows without a file.
func Check(o Options) error {
	_, err := newPlan(o)
	return err
}

// plan is a checked set of Options, in the form in which each step takes them.
type plan struct {
	Options
	guide   table.Guide
	wishes  detect.Wishes
	choice  build.Choice
	efforts efforts
}

func newPlan(o Options) (*plan, error) {
	p := &plan{Options: o, wishes: detect.Wishes{As: o.As, Covariates: o.Covariates}, choice: build.Choice{Input: o}}
	for _, text := range o.Where {
		f, err := build.ParseFilter(text)
		if err != nil {
			return nil, err
		}
		p.choice.Filters, p.wishes.Values = append(p.choice.Filters, f), append(p.wishes.Values, f.Values...)
	}
	for _, text := range o.Columns {
		m, err := detect.ParseMapping(text)
		if err != nil {
			return nil, err
		}
		p.wishes.Mapped = append(p.wishes.Mapped, m)
	}
	p.wishes.Selectors = p.choice.Selectors()
	p.guide = p.wishes.Guide()
	p.guide.Sheet, p.guide.Transpose = o.Sheet, o.Transpose
	var effortsErr, headerErr, skipErr, encodingErr error
	p.efforts, effortsErr = parseEfforts(o)
	p.guide.HeaderRow, headerErr = parseHeaderRow(o.HeaderRow)
	p.guide.Skips, skipErr = parseRows(o.SkipRows)
	if o.Encoding != "" {
		p.guide.Encoding, encodingErr = table.Encoding(o.Encoding)
	}
	return p, cmp.Or(effortsErr, headerErr, skipErr, encodingErr)
}

func parseHeaderRow(text string) (int, error) {
	row, err := strconv.Atoi(text)
	switch {
	case text == "":
		return 0, nil
	case text == "none" || err == nil && row == 0:
		return table.NoHeader, nil
	case err != nil || row < 0:
		return 0, fmt.Errorf("--header-row cannot be %q; give the number of a row, or none", text)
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
			return nil, fmt.Errorf("--skip-rows cannot be %q; give the numbers of rows, such as 4 or 4,10-12", text)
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
