package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// asker turns the refusals of a table into questions. It gives advice only after following
// it: each remedy is a further reading of the file.
type asker struct {
	*plan
	reading
	content    *smallFile
	namesSheet bool
	// tries is how many more readings may be tried.
	tries   int
	choices []Choice
}

func (a *asker) withQuestions() []Member {
	const mostEntries, mostTries, leastTries = 500_000, 60, 3
	a.tries = min(max(mostEntries/(1+len(a.table.Rows)+a.content.Len()/100), leastTries), mostTries)
	for i, m := range a.members {
		if m.Err == nil {
			continue
		}
		a.choices = nil
		a.follow(Options{}, a.reading, m.Err, 0)
		isUnsure := errors.Is(m.Err, errUnsure)
		q := &Question{Cause: m.Err, Choices: a.choices, Rows: a.firstRows()}
		if isUnsure {
			q.Cause = a.whyUnsure()
		}
		if isUnsure || len(q.Choices) > 0 || errors.Is(m.Err, table.ErrNoCreationDate) {
			a.members[i].Err = q
		}
	}
	return a.members
}

func (a *asker) whyUnsure() error {
	for _, l := range a.layouts {
		if l.Clock.Role != detect.Time || len(a.choices) > 0 {
			continue
		}
		if row, found := l.Clock.OutOfOrder(a.series); found {
			return l.Clock.Faultf(column.BadCell, row, "rises but for this row, which has %.40s; correct it, or the one above", l.Clock.Cells[row])
		}
	}
	if len(a.layouts) > 0 && a.layouts[0].Named {
		return errors.New(strings.Join(a.layouts[0].Against, "; "))
	}
	var names []string
	for _, c := range a.table.All[:min(len(a.table.All), 12)] {
		if c.Name != "" {
			names = append(names, c.Label())
		}
	}
	switch {
	case len(a.table.All) == 1 && len(a.layouts) > 0 && a.table.All[0].Kind == column.Numbers:
		return fmt.Errorf("%s does not rise, and gaps and counts cannot be told apart", a.table.All[0])
	case len(names) > 0:
		return fmt.Errorf("the headings (%s) name no time, gap, count, runs or creation date", strings.Join(names, ", "))
	case len(a.table.All) == 2 && a.table.Delimiter == ',':
		return errors.New("the columns have no headings (if this is one column with decimal commas, put a heading such as time or gap above it)")
	}
	return errors.New("the columns have no headings")
}

func (a *asker) firstRows() (rows [][]string) {
	const mostRows, mostColumns = 3, 8
	for row := range 1 + min(len(a.table.Rows), mostRows) {
		var cells []string
		for _, c := range a.table.All[:min(len(a.table.All), mostColumns)] {
			cell := append(append([]string{c.Name}, c.Head...), make([]string, mostRows)...)[row]
			cells = append(cells, fmt.Sprintf("%.24s", strings.ReplaceAll(cell, table.ListSeparator, ", ")))
		}
		if strings.Join(cells, "") != "" {
			rows = append(rows, cells)
		}
	}
	return rows
}

// follow tries each remedy for an error, on top of those added so far. A remedy may lead to
// another error, which may have a remedy in turn.
func (a *asker) follow(added Options, r reading, err error, depth int) {
	const mostChoices, mostSteps = 8, 4
	for _, remedy := range a.remedies(r, err) {
		if a.tries == 0 || len(a.choices) == mostChoices {
			return
		}
		more := merge(added, remedy)
		next, ok := a.try(more)
		if !ok {
			continue
		}
		failed := slices.IndexFunc(next.members, func(m Member) bool { return m.Err != nil })
		if failed < 0 {
			a.offer(more, next.members)
		} else if isLayout := len(remedy.Columns) > 0 || remedy.As != ""; depth < mostSteps && (!isLayout || !isConflict(next.members[failed].Err)) {
			a.follow(more, next, next.members[failed].Err, depth+1)
		}
	}
}

func isConflict(err error) bool {
	fault, ok := errors.AsType[*column.Fault](err)
	return errors.Is(err, errUnsure) || ok && fault.Topic == column.Conflict
}

// remedies lists the options that might get a reading past an error.
func (a *asker) remedies(r reading, err error) (remedies []Options) {
	skip := func(row int32) []Options {
		if row == 0 || r.table.Turned {
			return nil
		}
		return []Options{{SkipRows: strconv.Itoa(int(row))}}
	}
	if r.table.MayTurn {
		remedies = append(remedies, Options{Transpose: true})
	}
	if tables, ok := errors.AsType[*table.TwoTablesError](err); ok {
		remedies = append(remedies, Options{HeaderRow: strconv.Itoa(int(tables.Row))})
	}
	if row, ok := errors.AsType[*table.RowError](err); ok && !r.table.MayTurn {
		remedies = append(remedies, skip(row.Row)...)
	}
	if isConflict(err) {
		remedies = append(remedies, a.clocksOfUse(r)...)
		layouts := slices.Clone(r.layouts)
		if len(layouts) > 1 && layouts[0].Named { // it is in doubt, so it does not come first
			layouts[0], layouts[1] = layouts[1], layouts[0]
		}
		for _, l := range layouts {
			columns, as := detect.Flags(r.table, a.overrides, l)
			remedy := Options{Columns: columns, As: as}
			if l.Where != "" {
				remedy = Options{Where: []string{l.Where}}
			}
			remedies = append(remedies, remedy)
		}
	}
	fault, ok := errors.AsType[*column.Fault](err)
	switch {
	case !ok:
	case fault.Topic == column.Conflict:
		remedies = append(remedies, groupings(r.table)...)
	case fault.Topic == column.DateOrder && a.DateOrder == "":
		remedies = append(remedies, Options{DateOrder: "dmy"}, Options{DateOrder: "mdy"}, Options{DateOrder: "ymd"})
	case fault.Topic == column.DecimalMark:
		remedies = append(remedies, Options{Decimal: "point"}, Options{Decimal: "comma"})
	case fault.Topic == column.EmptyCell && fault.Column.Name != "" && r.layouts[0].Form == detect.Bugs:
		remedies = append(remedies, Options{Columns: []string{"date=" + r.table.Reference(fault.Column)}, Where: []string{fault.Column.Name + "!="}})
	default:
		remedies = append(remedies, skip(fault.Line)...)
	}
	return remedies
}

// clocksOfUse are the columns by which a table of dates and counts may be measured.
func (a *asker) clocksOfUse(r reading) (remedies []Options) {
	if a.HasUsage() || len(r.layouts) == 0 || r.layouts[0].Clock.Role != detect.Date {
		return nil
	}
	for _, c := range r.table.All {
		if detect.LooksLikeUsage(c) {
			remedies = append(remedies, Options{Per: c.Name})
		}
	}
	return remedies
}

// groupings are the ways in which a table may hold several series.
func groupings(t column.Table) (remedies []Options) {
	for _, c := range t.All {
		if c.Kind == column.Text && c.Name != "" && c.HasFewValues(len(t.Rows)/2) {
			remedies = append(remedies, Options{By: c.Name})
		}
	}
	return remedies
}

func merge(o, more Options) Options {
	o.Columns, o.Where = slices.Concat(o.Columns, more.Columns), slices.Concat(o.Where, more.Where)
	o.As, o.By, o.HeaderRow = cmp.Or(more.As, o.As), cmp.Or(more.By, o.By), cmp.Or(more.HeaderRow, o.HeaderRow)
	o.Per = cmp.Or(more.Per, o.Per)
	o.DateOrder, o.Decimal = cmp.Or(more.DateOrder, o.DateOrder), cmp.Or(more.Decimal, o.Decimal)
	o.SkipRows, o.Transpose = strings.Trim(o.SkipRows+","+more.SkipRows, ","), o.Transpose || more.Transpose
	return o
}

// try reads the table again with further options. Of a large file only the table is at hand,
// so options that change the table itself cannot be tried.
func (a *asker) try(added Options) (reading, bool) {
	a.tries--
	request := a.Request
	request.Options = merge(a.Options, added)
	request.Sheet = a.table.Sheet
	p, err := newPlan(request)
	if err != nil || a.content.tooLarge && (added.SkipRows != "" || added.HeaderRow != "" || added.Transpose) {
		return reading{}, false
	}
	if a.content.tooLarge {
		return p.read(a.table.Table), true
	}
	tables, err := table.Read(bytes.NewReader(a.content.Bytes()), p.guide)
	if err != nil {
		return reading{}, false
	}
	return p.read(&tables[0]), true
}

// offer adds a choice, unless an earlier one gives the same history.
func (a *asker) offer(added Options, members []Member) {
	if added.SkipRows != "" { // the flag takes one list
		added.SkipRows = merge(a.Options, added).SkipRows
	}
	if a.namesSheet {
		added.Sheet = a.table.Sheet
	}
	c := Choice{Options: added, Gives: gives(members)}
	isSame := func(other Choice) bool { return other.Gives == c.Gives && other.As == c.As && len(other.Where) == 0 }
	if !slices.ContainsFunc(a.choices, isSame) {
		a.choices = append(a.choices, c)
	}
}

func gives(members []Member) string {
	failures := 0
	for _, m := range members {
		failures += m.Failures()
	}
	d, text := members[0].Data, plain.Plural(failures, "failure")
	if len(members) > 1 {
		return fmt.Sprintf("%s in %d groups", text, len(members))
	}
	if len(d.Counts) > 0 {
		text += " in " + plain.Plural(len(d.Counts), "interval")
	}
	text = strings.TrimSpace(fmt.Sprintf("%s over %.6g %s", text, d.End, d.Clock.Unit))
	if dated := d.ByCalendar(); dated.Clock.Dated() {
		text += fmt.Sprintf(" (%s to %s)", dated.Clock.Date(0), dated.Clock.Word(dated.End))
	}
	return text
}
