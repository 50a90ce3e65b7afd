package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// fleetValues returns a column of numbers or, if there is none, the same value for every row.
func (b *Builder) fleetValues(role detect.Role, rows []int32, otherwise float64) ([]float64, error) {
	c := b.Other(role)
	switch {
	case c == nil:
		return slices.Repeat([]float64{otherwise}, len(rows)), nil
	case role == detect.Start: // it may stand in one of a system's rows
		return c.OptionalNumbers(rows, b.decimal)
	}
	return c.Numbers(rows, b.decimal)
}

func (b *Builder) faultf(row int32, format string, args ...any) error {
	return &column.Fault{Topic: column.Conflict, Line: b.Rows[row], Cause: fmt.Sprintf(format, args...)}
}

// record is what the rows say of one system.
type record struct {
	history.System
	// end and start are the rows that give those, or -1; rows are its failures'.
	end, start int32
	rows       []int32
}

func (b *Builder) readFleet(rows []int32) (Data, error) {
	ages, agesErr := b.Clock.Numbers(rows, b.decimal)
	events, eventsErr := b.fleetValues(detect.Event, rows, 1)
	starts, startsErr := b.fleetValues(detect.Start, rows, math.NaN())
	if err := cmp.Or(agesErr, checkLengths(b.Clock.Column, rows, ages, false), eventsErr, startsErr); err != nil {
		return Data{}, err
	}
	var records []*record
	byName := map[string]*record{}
	for i, row := range rows {
		name := b.Other(detect.System).Cells[row]
		if byName[name] == nil {
			byName[name] = &record{System: history.System{Name: name}, end: -1, start: -1}
			records = append(records, byName[name])
		}
		if problem := byName[name].add(row, ages[i], events[i], starts[i]); problem != "" {
			return Data{}, b.faultf(row, "system %.40q %s", name, problem)
		}
	}
	return b.fleetOf(records)
}

func (r *record) add(row int32, age, event, start float64) (problem string) {
	switch {
	case r.Name == "":
		return "has no name; fill it in"
	case event != 0 && event != 1:
		return fmt.Sprintf("has the event %g; give 1 for a failure, and 0 for the end of observation", event)
	case start < 0 || r.start >= 0 && start != r.Start && !math.IsNaN(start):
		return fmt.Sprintf("starts at %g; give it one start, of 0 or more", start)
	case event == 0 && r.end >= 0:
		return "has two ends (event 0); keep one"
	case event == 0:
		r.End, r.end = age, row
	default:
		r.Times = append(r.Times, age)
		r.rows = append(r.rows, row)
	}
	if !math.IsNaN(start) {
		r.Start, r.start = start, row
	}
	return ""
}

func (b *Builder) fleetOf(records []*record) (Data, error) {
	systems, unended := make([]history.System, len(records)), 0
	for i, r := range records {
		if r.end < 0 {
			r.End, unended = slices.Max(r.Times), unended+1
		}
		for j, age := range r.Times {
			if age > r.End {
				return Data{}, b.faultf(r.rows[j], "system %.40q fails at %g, after its end at %g; correct one of them", r.Name, age, r.End)
			} else if age < r.Start {
				return Data{}, b.faultf(r.rows[j], "system %.40q fails at %g, before its start at %g; correct one of them", r.Name, age, r.Start)
			}
		}
		if r.End < r.Start {
			return Data{}, b.faultf(r.end, "system %.40q ends at %g, before its start at %g; correct one of them", r.Name, r.End, r.Start)
		}
		slices.Sort(r.Times)
		systems[i] = r.System
	}
	system, age := b.Other(detect.System), b.Clock
	data := Data{Layout: fmt.Sprintf("a fleet, with systems in %s and ages in %s", system, age), History: history.NewFleet(systems, calendar.Clock{Unit: age.Unit})}
	if unended > 0 {
		data.Notef("with no row of event 0, observation is taken to end at the last failure of %s", plain.Plural(unended, "system"))
	}
	if column.SameName(b.Options.By, system.Name) && len(systems) == 1 && systems[0].Start == 0 { // each system apart is an ordinary history
		data.Kind, data.Systems, data.Layout = history.Times, nil, "failure times in "+age.String()
	}
	return data, nil
}
