package logbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Filter is one --where. A record passes if any of its values is among those given or, when
// negated, if none is. Letter case does not matter.
type Filter struct {
	Text   string
	Column string
	// Values has the value as a whole first, since a label may have a bar in it, and then any alternatives.
	Values  []string
	negated bool
	// isGroup says that its one value is meant as it is written.
	isGroup bool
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

// Where returns the records that pass every filter, with a note on how many do.
func (l Log) Where(filters []Filter) (Log, error) {
	if len(filters) == 0 {
		return l, nil
	}
	narrowed := l
	for _, f := range filters {
		var err error
		if narrowed, err = narrowed.where(f, nil); err != nil {
			return l, config.Errorf("input.where", "--where %s: %w", f.Text, err)
		}
	}
	if len(l.export.rows) == 0 {
		return l, nil
	}
	kept := narrowed.rows
	narrowed.rows = l.rows
	narrowed = narrowed.withNote("--where keeps %d of %s", len(kept), plain.Plural(len(l.rows), "row"))
	return narrowed.keeping(kept, "row", "--where"), nil
}

// Narrowed is Where for the filters of a criterion.
func (l Log) Narrowed(filters []Filter) (narrowed Log, err error) {
	for _, f := range filters {
		if l, err = l.where(f, nil); err != nil {
			return l, fmt.Errorf("where %s: %w", f.Text, err)
		}
	}
	return l, nil
}

// EmptyGroup returns the log of a group that has a gate, and no rows in the release. named are all
// the groups that have one.
func (l Log) EmptyGroup(heading, name string, named []string) (Log, error) {
	f := groupFilter(heading, name)
	if field, err := l.export.field(heading); err == nil && !field.has(f.Values[0]) {
		if strings.ContainsAny(name, "|*") {
			return l, errors.New("a group is one value as it is written; name each apart, or write a criterion with that filter")
		}
		if other := l.export.columnWith(name); other != nil {
			return l, fmt.Errorf("that is a value of %s, but the groups are those of %s", other, field.column)
		}
	}
	// A gate may be kept for a group that this run's filter leaves out.
	earlier := l.filters
	l.filters = nil
	l, err := l.where(f, named)
	l.filters = slices.Concat(earlier, l.filters)
	l.Group = name
	return l, err
}

func groupFilter(heading, name string) Filter {
	if name == NoValue {
		name = ""
	}
	return Filter{Text: heading + "=" + name, Column: heading, Values: []string{name}, isGroup: true}
}

// where applies one filter. meant are further values that the user has written, and so knows of.
func (l Log) where(f Filter, meant []string) (Log, error) {
	if len(l.export.rows) == 0 { // an export with no bug passes every filter on its columns
		return l, l.export.checkHeading(f.Column)
	}
	field, err := l.export.field(f.Column)
	if err != nil {
		return l, err
	}
	if l, err = l.checkValues(f, field, slices.Concat(meant, f.Values)); err != nil {
		return l, err
	}
	if err := l.checkCanMatch(f, field); err != nil {
		return l, err
	}
	passes := l.export.passing(f, field)
	for twin, kept := range l.twins {
		passes[kept] = passes[kept] || passes[twin]
	}
	l = l.warnOfPartialMatches(f, field, passes)
	l.rows = without(l.rows, func(row int32) bool { return !passes[row] })
	l.voids = without(l.voids, func(row int32) bool { return !passes[row] })
	l.filters = append(slices.Clip(l.filters), f)
	return l, nil
}

// alternatives returns the values that a filter means: the whole one if the export has it, or else its parts.
func (f Filter) alternatives(field *field) []string {
	if len(f.Values) == 1 || field.has(f.Values[0]) {
		return f.Values[:1]
	}
	return f.Values[1:]
}

// names returns the test of whether a filter names a cell's value. Only a filter that keeps rows
// looks into cells that seem to be lists, since a guess must never drop a bug.
func (f Filter) names(field *field, wanted ...string) func(value string) bool {
	var matchers []func(string) bool
	for _, each := range wanted {
		matchers = append(matchers, field.matcher(each))
	}
	matches := func(value string) bool {
		return slices.ContainsFunc(matchers, func(matches func(string) bool) bool { return matches(strings.TrimSpace(value)) })
	}
	return func(value string) bool {
		return matches(value) || !f.negated && !f.isGroup && slices.ContainsFunc(field.itemsOf(value), matches)
	}
}

// passing says of each row of the table whether it passes a filter.
func (e *export) passing(f Filter, field *field) []bool {
	passes := slices.Repeat([]bool{f.negated}, len(e.table.Rows))
	isNamed := f.names(field, f.Values...)
	for _, value := range field.values {
		if isNamed(value.Name) {
			for _, row := range value.Rows {
				passes[row] = !f.negated
			}
		}
	}
	return passes
}

// checkValues refuses a value that is a near miss of one in the export. Any other value that
// occurs nowhere may be the hoped-for answer, or a mistake.
func (l Log) checkValues(f Filter, field *field, meant []string) (Log, error) {
	names := field.names()
	unmeant := slices.DeleteFunc(slices.Clone(names), f.names(field, meant...))
	for _, value := range f.alternatives(field) {
		if f.mayLack(value) || slices.ContainsFunc(names, f.names(field, value)) {
			continue
		}
		if i := slices.IndexFunc(unmeant, func(name string) bool { return MayMean(value, name) }); i >= 0 {
			return l, fmt.Errorf("no row has %q; did you mean %q? If not, name that value there too", value, unmeant[i])
		}
		if slices.Equal(names, []string{""}) && !f.negated {
			return l, fmt.Errorf("no row has %q; %s is empty in every row", value, field.column)
		}
		l = l.withAbsent(f, field, value)
	}
	return l, nil
}

// mayLack reports whether one of the filter's values need not occur in the export. That is so of
// "no value", unless it is all that a filter keeps: that may be a variable that was never set.
func (f Filter) mayLack(value string) bool {
	keepsOneValue := !f.negated && !f.isGroup && len(f.Values) == 1
	return value == NoValue || value == "" && !keepsOneValue
}

// checkCanMatch refuses a filter that no record could ever pass, together with the earlier ones.
func (l Log) checkCanMatch(f Filter, field *field) error {
	for _, earlier := range l.filters {
		if other, _ := l.export.field(earlier.Column); other.column == field.column && field.excludeEachOther(earlier, f) {
			return fmt.Errorf("no row can pass it as well as %s; every filter must hold, so write alternatives as COLUMN='A|B'", earlier.Text)
		}
	}
	return nil
}

func (f *field) excludeEachOther(a, b Filter) bool {
	if a.negated && b.negated || f.isList && !a.negated && !b.negated {
		return false
	}
	aNames, bNames := a.names(f, a.Values...), b.names(f, b.Values...)
	passesBoth := func(value string) bool { return aNames(value) != a.negated && bNames(value) != b.negated }
	return !slices.ContainsFunc(slices.Concat(f.names(), a.alternatives(f), b.alternatives(f)), passesBoth)
}

// warnOfPartialMatches names the cells that a filter drops though its value is part of them.
func (l Log) warnOfPartialMatches(f Filter, field *field, passes []bool) Log {
	var dropped []string
	for _, value := range field.values {
		isPart := func(wanted string) bool { return hasWords(value.Name, wanted) }
		if f.negated || f.isGroup || !slices.ContainsFunc(f.alternatives(field), isPart) {
			continue
		}
		for _, row := range value.Rows {
			if _, isOwn := slices.BinarySearch(l.rows, row); isOwn && !passes[row] {
				dropped = append(dropped, value.Name)
			}
		}
	}
	if len(dropped) > 0 {
		const warning = "the filter %s drops rows in which its value is only a part: %s; a * on each side of it keeps them"
		l.warnings = append(slices.Clip(l.warnings), fmt.Sprintf(warning, f.Text, plain.Tally(dropped)))
	}
	return l
}
