package detect

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// possible returns the columns whose values could say when failures came, or how many.
// An id never does, and in a list of bugs only a date does.
func (d *detector) possible() []*column.Column {
	const most = 8
	onlyDates := d.describesBugs() && !d.has(Count, Cumulative, Time, Gap, Runs, span, Duration)
	found := slices.DeleteFunc(slices.Clone(d.All), func(c *column.Column) bool {
		switch {
		case c.Kind == column.Empty || c.Kind == column.Text || among(d.Selectors, c.Name) || among(d.Covariates, c.Name):
			return true
		case c.Kind == column.Dates || len(d.All) == 1 && d.As != "" || slices.Contains(d.mapped, c.Number):
			return false
		}
		role := knownRole(c.Name)
		mayBeTotal := c.Key == "total" && len(d.rows) >= 3 || c.Key != "total" && strings.HasSuffix(c.Key, "total") && c.NeverFalls(d.series)
		return onlyDates || role == Index || role == "" && likelyRole(c.Name) == "" && measuresNothing(c) && !mayBeTotal
	})
	return found[:min(len(found), most)]
}

// others returns the layouts that the values allow, within the flags, apart from the named one.
func (d *detector) others(named Layout) (layouts []Layout) {
	if named.Form == Fleet {
		return nil
	}
	clocks := d.clocks()
	for _, clock := range clocks {
		if !d.maps(Role.counts) && clock.Role != Period && clock.Role != Label {
			layouts = append(layouts, oneARow(clock)...)
		}
	}
	for _, counts := range d.tallies() {
		usable := slices.DeleteFunc(slices.Clone(clocks), func(clock Use) bool {
			return slices.ContainsFunc(counts, func(u Use) bool { return u.Number == clock.Number })
		})
		// The rows' numbers, or no clock at all, make each row one unit of time.
		if !d.has(Time, Duration, Gap, span, Date, created, Period) && !slices.ContainsFunc(usable, func(u Use) bool { return u.Role == Date || u.IsSerial(d.rows) }) {
			usable = append(usable, Use{})
		}
		for _, clock := range usable {
			if clock.Role == Gap {
				clock.Role = Duration
			}
			layouts = append(layouts, Layout{Form: Counts, Clock: clock, Counts: counts})
		}
	}
	if mark := d.censoringMark(); mark != nil && named.Clock.Column != nil {
		for _, g := range column.Groups([]*column.Column{mark}, d.rows, false) {
			layouts = append(layouts, Layout{Form: named.Form, Clock: named.Clock, Where: mark.Name + "=" + g.Name, For: []string{"a mark", "its clock"}})
		}
	}
	return layouts
}

func oneARow(clock Use) []Layout {
	switch {
	case clock.Role == Date && isLater(clock.Column):
		return nil
	case clock.Role == Date:
		return []Layout{{Form: Bugs, Clock: clock}}
	case clock.Role == Duration:
		clock.Role = Gap
	}
	return []Layout{{Form: Failures, Clock: clock}}
}

// clocks returns each possible column in the roles of a clock that its values allow.
func (d *detector) clocks() (clocks []Use) {
	if d.maps(Role.isClock) {
		return d.all(Time, Gap, Duration, Runs, Date)
	}
	clocks = d.all(Period, Label)
	for _, c := range d.possible() {
		headed := d.roleOf(c)
		switch c = c.AsLengths(); {
		case headed == Period || d.maps(Role.counts) && headed.counts():
		case c.Kind == column.Dates || headed == Date || headed == created:
			clocks = append(clocks, Use{Date, c})
		case headed.counts() && !c.IsSerial(d.rows):
		case headed != Gap && headed != Duration && d.hasTypo(c):
			clocks = append(clocks, Use{Time, c})
		case !c.NeverFalls(d.series):
			clocks = append(clocks, Use{Gap, c})
		case headed == wait || headed == Gap || headed == Duration || len(d.All) == 1:
			clocks = append(clocks, Use{Time, c}, Use{Gap, c})
		default:
			clocks = append(clocks, Use{Time, c})
		}
		if (headed == Runs || len(d.All) == 1) && c.IsWhole(d.rows) {
			clocks = append(clocks, Use{Runs, c})
		}
	}
	return clocks
}

func (d *detector) hasTypo(c *column.Column) bool {
	_, found := c.OutOfOrder(d.series)
	return found
}

// tallies returns each set of columns that could hold the counts.
func (d *detector) tallies() (tallies [][]Use) {
	if d.maps(Role.counts) {
		return [][]Use{d.all(Count, Cumulative)}
	}
	var parts []Use
	for _, c := range d.possible() {
		headed := d.roleOf(c)
		holdsOther := len(d.All) > 1 && !headed.counts() && (headed != "" || holdsTestingTime(c))
		if !c.IsWhole(d.series) || holdsOther || headed != Count && d.hasTypo(c) || Is(c.Key, Closed, ClosedSoFar) {
			continue
		}
		if c.NeverFalls(d.series) {
			tallies = append(tallies, []Use{{Cumulative, c}})
		}
		if headed != Cumulative && (!c.NeverFalls(d.series) || headed == Count || len(d.All) == 1) {
			tallies = append(tallies, []Use{{Count, c}})
			if c.Key != "total" {
				parts = append(parts, Use{Count, c})
			}
		}
	}
	// Counts by severity may have a column that is 0 throughout, or nearly.
	for _, c := range d.possible() {
		if len(parts) > 0 && d.roleOf(c) == "" && c.IsWhole(d.series) && c.NeverFalls(d.series) && slices.Max(append(c.Values(d.series), 0)) <= 1 {
			parts = append(parts, Use{Count, c})
		}
	}
	if len(parts) > 1 {
		tallies = slices.Insert(tallies, 0, parts)
	}
	return tallies
}

// roleOf returns the role that the headings or the flags give a column, or "".
func (d *detector) roleOf(c *column.Column) Role {
	if i := slices.IndexFunc(d.uses, func(u Use) bool { return u.Number == c.Number }); i >= 0 {
		return d.uses[i].Role
	}
	return ""
}
