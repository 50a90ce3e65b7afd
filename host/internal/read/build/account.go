package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// rowAccount says which rows a history was read from, and which not.
func (b *Builder) rowAccount(chosen Chosen) []string {
	rows := chosen.Rows
	lines := []string{"Rows used: none"}
	if len(rows) > 0 {
		lines[0] = fmt.Sprintf("Rows used: %d, from row %d to row %d", len(rows), b.Rows[slices.Min(rows)], b.Rows[slices.Max(rows)])
	}
	if aside := slices.Concat(b.Aside, chosen.Aside); len(aside) > 0 {
		lines = append(lines, "Rows not used: "+strings.Join(aside, "; "))
	}
	return lines
}

// use says what a column is used for, or "".
func (b *Builder) use(c *column.Column) string {
	switch role := b.RoleOf(c); {
	case role != "":
		return string(role)
	case slices.Contains(b.covariates, c):
		return "covariate"
	case c == b.per:
		return "use"
	case slices.ContainsFunc(b.Overrides.Selectors, func(heading string) bool { return column.SameName(heading, c.Name) }):
		return "to choose rows"
	}
	return ""
}

func (b *Builder) columnAccount() []string {
	if b.Unnamed {
		return nil
	}
	var used, unused []string
	for _, c := range b.All {
		if use := b.use(c); use != "" {
			used = append(used, fmt.Sprintf("%s (%s)", c.Label(), use))
		} else if c.Name != "" || c.First != "" {
			unused = append(unused, c.Label())
		}
	}
	lines := []string{"Columns used: " + listed(used)}
	if len(unused) > 0 {
		lines = append(lines, "Columns not used: "+listed(unused))
	}
	return lines
}

func listed(items []string) string {
	const most = 12
	items = slices.Compact(items)
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

func (b *Builder) mayBeTheClock(c *column.Column) bool {
	isByDate := len(b.Counts) > 0 && b.Clock.Role == detect.Date
	isSpareUsage := b.use(c) == "" && detect.LooksLikeUsage(c)
	return isByDate && isSpareUsage && !b.Options.HasUsage()
}

// usageOffers name the columns that could be the clock.
func (b *Builder) usageOffers() (notes []string) {
	for _, c := range b.All {
		if b.mayBeTheClock(c) {
			notes = append(notes, fmt.Sprintf("%s looks like use, and is not used; %s measures by it", c, plain.Command([]string{"--per", c.Name})))
		}
	}
	return notes
}

// unusedNumbers names the columns of numbers that no other note has: effort or a second
// count there could change what the history means. In a list of bugs they could not.
func (b *Builder) unusedNumbers() []string {
	var names []string
	for _, c := range b.All {
		isNoted := slices.Contains(b.Noted, c.Number) || b.mayBeTheClock(c)
		if b.use(c) == "" && !isNoted && b.Form != detect.Bugs && (column.IsNumber(c.First) || column.IsLength(c.First)) {
			names = append(names, c.Label())
		}
	}
	hint := ""
	if len(b.Counts) > 0 && len(b.covariates) == 0 {
		hint = "; --covariates takes measures of test effort"
	}
	switch len(slices.Compact(names)) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("column %s is not used, though it holds numbers%s", names[0], hint)}
	}
	return []string{fmt.Sprintf("columns %s are not used, though they hold numbers%s", listed(names), hint)}
}
