package logbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/internal/suggest"
)

// Filter is one --where. A record passes if any of its values is among those given or, when
// negated, if none is. Letter case does not matter.
type Filter struct {
	Text   string
	Column string
	// Values has the value as a whole first, since a label may have a bar in it, and then any alternatives.
	Values  []string
	negated bool
}

// ParseFilter reads one.
func ParseFilter(text string) (Filter, error) {
	name, value, hasValue := strings.Cut(text, "=")
	name, negated := strings.CutSuffix(name, "!")
	f := Filter{Text: text, Column: strings.TrimSpace(name), Values: []string{strings.TrimSpace(value)}, negated: negated}
	if !hasValue || f.Column == "" {
		return f, config.Errorf("input.where", "--where %q must be COLUMN=VALUE or COLUMN!=VALUE", text)
	}
	if strings.Contains(value, "|") {
		for alternative := range strings.SplitSeq(value, "|") {
			f.Values = append(f.Values, strings.TrimSpace(alternative))
		}
	}
	return f, nil
}

// ParseFilters reads several.
func ParseFilters(texts []string) (filters []Filter, err error) {
	for _, text := range texts {
		f, err := ParseFilter(text)
		if err != nil {
			return nil, err
		}
		filters = append(filters, f)
	}
	return filters, nil
}

// Where returns the records that pass every filter.
func (l Log) Where(filters []Filter) (Log, error) {
	if len(filters) == 0 || len(l.export.rows) == 0 { // an export with no bug passes every filter
		return l, nil
	}
	narrowed := l
	for _, f := range filters {
		var err error
		if narrowed, err = narrowed.where(f); err != nil {
			return l, config.Errorf("input.where", "--where %s: %w", f.Text, err)
		}
	}
	kept := narrowed.rows
	narrowed.rows = l.rows
	narrowed = narrowed.withNote("--where keeps %d of %s", len(kept), plain.Plural(len(l.rows), "row"))
	return narrowed.keeping(kept, "row", "--where"), nil
}

func (l Log) where(f Filter) (Log, error) {
	field, err := l.export.field(f.Column)
	if err != nil {
		return l, err
	}
	matches := make([]bool, len(l.export.table.Rows))
	for _, value := range field.values {
		if slices.ContainsFunc(f.Values, func(v string) bool { return strings.EqualFold(v, value.Name) }) {
			for _, row := range value.Rows {
				matches[row] = true
			}
		}
	}
	for _, value := range f.Values[min(1, len(f.Values)-1):] {
		why := suggest.Hint(value, field.names())
		if slices.Equal(field.names(), []string{""}) {
			why = fmt.Sprintf("%s is empty in every row", field.column)
		}
		switch {
		case value == "" || field.has(value) || field.has(f.Values[0]):
		case !f.negated && !slices.Contains(matches, true):
			return l, errors.New("no row has that value; " + why)
		default:
			l = l.withNote("no row has %q in %s; %s", value, field.column, why)
		}
	}
	l.rows = without(l.rows, func(row int32) bool { return matches[row] == f.negated })
	l.filters = append(slices.Clip(l.filters), f)
	return l, nil
}
