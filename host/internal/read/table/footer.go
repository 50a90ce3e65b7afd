package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/lexicon"
)

var totalLabel = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(grand |sub)?(` + strings.Join(lexicon.Words(lexicon.Total), "|") + `)($|[^\pL\d_])`)
})

var totalInitials = sync.OnceValue(func() (initials string) {
	for _, word := range append([]string{"grand", "sub"}, lexicon.Words(lexicon.Total)...) {
		initials += word[:1]
	}
	return initials + strings.ToUpper(initials)
})

// mayStartTotal spares most rows the regular expression.
func mayStartTotal(label string) bool { return strings.IndexByte(totalInitials(), label[0]) >= 0 }

// isFooter recognises a totals row, or a sentence under a table of several columns.
func (g *grid) isFooter(r row) bool {
	label := r.label()
	if isDigit(label[0]) || len(g.table.Rows) == 0 {
		return false
	}
	// Split at white space, a sentence is a row of words.
	if r.joints != nil && len(r.cells) > 2 && g.holds[0] && !g.hasValue(row{cells: r.cells[:2]}) && !slices.Contains(r.joints[1:], false) {
		return true
	}
	if r.cell(0) != "" && strings.Count(label, " ") > 1 && r.filled() == 1 {
		// In a column of titles, a sentence alone is more likely a bug that lacks its date.
		return g.holds[0] && !g.guide.IsValue(label) || strings.HasPrefix(label, "Generated ") || strings.HasPrefix(label, "Exported ")
	}
	if !mayStartTotal(label) || !totalLabel().MatchString(label) {
		return false
	}
	// A bug may be titled "Total is wrong", but then the rest of its row is there.
	for i, holds := range g.holds {
		if holds && !g.guide.IsValue(r.cell(i)) {
			return true
		}
	}
	return len(strings.Fields(label)) <= 2 && !slices.ContainsFunc(r.cells, isDated)
}

// mayBeData reports whether a row that is labelled as a total has a value in every
// column of numbers, none of them the sum or the mean of those above.
func (g *grid) mayBeData(r row) bool {
	number := func(cell string) float64 {
		x, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64) // 0 for what is none
		return x
	}
	for _, k := range g.kept {
		c, total := g.table.Columns[k.index], 0.0
		if !g.holds[k.index] && !g.guide.IsValue(c.First) {
			continue
		}
		for _, cell := range c.Cells {
			total += number(cell)
		}
		x := number(r.cell(k.index))
		summarises := math.Abs(x-total) <= 1e-3*total || math.Abs(x-total/float64(len(c.Cells))) < 0.5 && !strings.Contains(strings.ToLower(r.label()), "tot")
		if x == 0 && r.cell(k.index) != "0" || g.holds[k.index] && summarises {
			return false
		}
	}
	return true
}

// isDated reports whether a cell has the two separators of a date.
func isDated(cell string) bool {
	return strings.Count(cell, "-") >= 2 || strings.Count(cell, "/") >= 2 || strings.Count(cell, ".") >= 2
}
