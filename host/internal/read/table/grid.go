package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// readGrid turns rows into columns, under the header that it finds.
func readGrid(next func() (row, error), guide Guide) (Table, error) {
	var skipped []int32
	wanted := func() (row, error) {
		for {
			r, err := next()
			if err != nil || guide.Skips == nil || !guide.Skips(r.number) {
				return r, err
			}
			skipped = appendFew(skipped, r.number)
		}
	}
	h, err := readHead(wanted, guide)
	isWhole := errors.Is(err, io.EOF)
	var t Table
	switch {
	case err != nil && !isWhole:
	case guide.Transpose && !isWhole:
		err = errors.New("--transpose is for a table of a few long rows, and this one has too many")
	case guide.Transpose || isWhole && h.runsAcross():
		t, err = h.readTurned()
	default:
		t, err = readRows(h, wanted, err)
		t.MayTurn = isWhole && h.firstAcross() < len(h.rows)
	}
	t.setAside(skipped, "--skip-rows")
	return t, err
}

// readRows reads the head, and then the other rows unless err is io.EOF.
func readRows(h head, next func() (row, error), err error) (Table, error) {
	g, body, headErr := startGrid(h)
	if headErr != nil {
		return Table{}, headErr
	}
	for _, r := range body {
		if err := g.add(r); err != nil {
			return Table{}, err
		}
	}
	for err == nil {
		var r row
		if r, err = next(); err == nil {
			err = g.add(r)
		}
	}
	if !errors.Is(err, io.EOF) {
		return Table{}, err
	}
	return g.finish()
}

func (g *grid) finish() (Table, error) {
	t := &g.table
	var footer []int32
	for _, r := range g.footer {
		if g.mayBeData(r) {
			return Table{}, &RowError{r.number, fmt.Sprintf(": %.40q is filled in like the data, and is not their sum; remove the row, or give it another label", r.label())}
		}
		footer = append(footer, r.number)
		t.notef("row %d (%.40q) is a total or a footer and is left out", r.number, r.text())
	}
	if len(g.sideNotes) > 0 {
		t.notef("the text beside the table in %s is not read", numbered(g.sideNotes))
	}
	t.setAside(g.rules, "rules")
	t.setAside(g.remarks, "comments")
	t.setAside(footer, "total or footer")
	g.noteHole()
	if !g.loose && len(g.footer) == 0 && g.ending.isCutOff(t.Columns) {
		t.Incomplete = append(t.Incomplete, fmt.Sprintf("it is cut off in row %d; export it again, or complete that row", t.Rows[len(t.Rows)-1]))
	}
	return g.table, nil
}

// noteHole points out a blank row in a lone column, where it may be a lost value.
func (g *grid) noteHole() {
	rows := g.table.Rows
	if len(g.holds) > 1 || len(rows) == 0 || int(rows[len(rows)-1]-rows[0]) >= 2*(len(rows)-1) { // double spacing
		return
	}
	for i := 1; i < len(rows); i++ {
		if rows[i] > rows[i-1]+1 {
			g.table.notef("row %d has no value and is skipped", rows[i-1]+1)
			return
		}
	}
}

type grid struct {
	table Table
	guide Guide
	kept  []keptColumn
	holds []bool
	// footer holds rows that are left out if no data follow them.
	footer                    []row
	rules, remarks, sideNotes []int32
	// loose says that cells cannot have slipped into the wrong column.
	loose  bool
	ending ending
}

type keptColumn struct {
	index         int
	wanted, spare bool
}

func startGrid(h head) (*grid, []row, error) {
	g := &grid{guide: h.guide, rules: h.rules, loose: h.guide.cellsFixed}
	l, err := h.locate()
	if err == nil {
		err = h.checkAbove(l, &g.table)
	}
	if err != nil {
		return nil, nil, err
	}
	if want := h.guide.HeaderRow; want > 1 {
		g.table.Aside = slices.Insert(g.table.Aside, 0, fmt.Sprintf("all before row %d", want))
	}
	body := h.rows[l.body:]
	if hasRowNames(l.names, body) {
		l.names = slices.Insert(l.names, 0, "")
	}
	for i, name := range l.names {
		g.table.Columns = append(g.table.Columns, Column{Name: name})
		// With no name known, the data are wherever the first row has values.
		g.holds = append(g.holds, g.guide.Holds(name) || l.known == 0 && len(body) > 0 && g.guide.IsValue(body[0].cell(i)))
		wanted := g.guide.Wants(name, i)
		needed := wanted || len(l.names) <= narrow || g.holds[i] && i < 4*narrow
		g.kept = append(g.kept, keptColumn{i, wanted, !needed})
	}
	return g, body, nil
}

// hasRowNames spots R's write.table, which gives its row numbers no heading.
func hasRowNames(names []string, body []row) bool {
	for i, r := range body {
		if r.filled() != len(names)+1 || r.cell(0) != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(body) > 2 && len(names) > 1
}

func (g *grid) add(r row) error {
	width := len(g.table.Columns)
	switch {
	case r.blank():
		return nil
	case r.rule():
		g.rules = appendFew(g.rules, r.number)
		return nil
	// An issue number such as #12 or a title such as "# of users" starts no comment.
	case r.remark() && (g.holds[0] || len(r.cells) < width || !g.hasValue(r)):
		g.remarks = appendFew(g.remarks, r.number)
		return nil
	case g.isOnlySideNote(r):
		g.sideNotes = appendFew(g.sideNotes, r.number)
		return nil
	case g.isFooter(r) && len(g.footer) < spareRows:
		g.footer = append(g.footer, r.clone())
		return nil
	case len(g.footer) > 0:
		return &RowError{g.footer[0].number, fmt.Sprintf(": %.40q stands among the data; remove the row, or start it with #", g.footer[0].label())}
	case len(g.table.Rows) == MaxRows+spareRows:
		return ErrTooManyRows
	case len(r.cells) > width && !(row{cells: r.cells[width:]}).blank():
		if !g.hasSideNote(r) {
			return g.tooWide(r)
		}
		g.sideNotes = appendFew(g.sideNotes, r.number)
	}
	g.table.Rows = append(g.table.Rows, r.number)
	g.ending.see(r, width)
	if len(g.table.Rows) == spareCells/width {
		g.dropSpares()
	}
	for _, k := range g.kept {
		c := &g.table.Columns[k.index]
		c.Cells = append(c.Cells, keep(r.cell(k.index), k.wanted))
	}
	for i := 0; len(g.table.Rows) <= previewRows && i < width; i++ {
		g.table.Columns[i].Head = append(g.table.Columns[i].Head, fmt.Sprintf("%.40s", r.cell(i)))
	}
	for i := 0; len(g.table.Rows) <= headRows && i < min(width, len(r.cells)); i++ {
		if c := &g.table.Columns[i]; c.First == "" {
			c.First = keep(r.cell(i), false)
		}
	}
	return nil
}

func (g *grid) tooWide(r row) error {
	if g.loose {
		return &RowError{r.number, " has values to the right of the headings; give those columns headings too"}
	}
	return &RowError{r.number, fmt.Sprintf(" has %d fields but the header has %d; quote fields that hold the separator, such as numbers with commas", len(r.cells), len(g.table.Columns))}
}

// dropSpares lets go of the columns that were kept only because the table was small.
func (g *grid) dropSpares() {
	g.kept = slices.DeleteFunc(g.kept, func(k keptColumn) bool {
		if k.spare {
			g.table.Columns[k.index].Cells = nil
		}
		return k.spare
	})
}

// appendFew bounds the memory that a file of nothing but comments can take.
func appendFew(rows []int32, number int32) []int32 {
	if len(rows) == MaxRows {
		return rows
	}
	return append(rows, number)
}

// hasSideNote tells words beside a table from fields that a stray separator has
// pushed out of it.
func (g *grid) hasSideNote(r row) bool {
	width := len(g.table.Columns)
	beside, within := row{cells: r.cells[width:]}, row{cells: r.cells[:width]}
	words := !startsLikeNumber(beside.label())
	return g.loose && (words || r.cell(width) == "") || words && !strings.Contains(within.shape(g.guide), "t")
}

// isOnlySideNote reports whether a row has words, but none under a heading.
func (g *grid) isOnlySideNote(r row) bool {
	for i, c := range g.table.Columns {
		if (c.Name != "" || g.holds[i]) && r.cell(i) != "" {
			return false
		}
	}
	return len(g.table.Rows) > 0 && !g.guide.IsValue(r.label()) && r.cell(0) == ""
}

func (g *grid) hasValue(r row) bool {
	for i, holds := range g.holds {
		if holds && g.guide.IsValue(r.cell(i)) {
			return true
		}
	}
	return false
}

// each yields the rows, and then io.EOF.
func each(rows []row) func() (row, error) {
	return func() (r row, err error) {
		if len(rows) == 0 {
			return r, io.EOF
		}
		r, rows = rows[0], rows[1:]
		return r, nil
	}
}
