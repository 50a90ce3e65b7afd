package logbook

import (
	"errors"
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// History returns the failures of a log that has been through ReadAs.
func (l Log) History() (build.Data, error) {
	r := l.release
	d, err := r.historyOf(build.Chosen{
		Rows:     l.rows,
		Voids:    l.voids,
		NonBugs:  r.nonBugs,
		InBlocks: l.inBlocks,
		Notes:    l.notes,
		Aside:    l.aside,
	})
	if err != nil {
		return d, err
	}
	if err := checkFit(r.Options, d.History); err != nil {
		return d, err
	}
	if d, err = r.withUsageFile(d); err != nil {
		return d, err
	}
	d.Doubts = slices.Concat(r.doubts, r.staleness(d), l.doubts, l.ofTheFilters())
	if d, err = l.window(d); err != nil {
		return d, err
	}
	// No setting can vouch for time that has not yet come.
	if d.EndInDoubt == "" && d.Clock.IsFuture(d.End, r.Now) {
		const doubt = "the observation ends on %s, which is in the future, so its quiet time has not been seen; give --until today"
		d.EndInDoubt = fmt.Sprintf(doubt, d.Clock.Word(d.End))
	}
	d.Covariates = r.efforts.addedTo(d.Covariates)
	r.noteUnheeded(&d)
	if d.Backlog != nil {
		d.Account = append(slices.Clip(d.Account), fmt.Sprintf("Open bugs: %d", d.Backlog.Open()))
	}
	warnOfNonBugs(&d)
	d.Warnings = slices.Concat(r.warnings, d.Warnings, l.warnings)
	r.heedStatuses(&d)
	if err := checkObserved(d.History); err != nil {
		return d, err
	}
	d.Doubts = append(d.Doubts, lessUsage(d)...)
	return r.onUsageClock(d)
}

func warnOfNonBugs(d *build.Data) {
	if len(d.NonBugs) == 0 {
		return
	}
	values := make([]string, len(d.NonBugs))
	for i, nonBug := range d.NonBugs {
		values[i] = nonBug.Value
	}
	const warning = "%d of these %s do not look like bugs: %s; --bugs-only leaves them out"
	d.Warnings = append(slices.Clip(d.Warnings), fmt.Sprintf(warning, len(values), plain.Plural(d.Failures(), "row"), plain.Tally(values)))
}

func checkObserved(h history.History) error {
	switch {
	case h.End > 0:
		return nil
	case h.Failures() == 0:
		return errors.New("it has no rows of data; if testing found no failure, say how long it ran with --end")
	}
	return errors.New("every failure is at time 0, so no time was observed; say how long testing ran with --end")
}

// checkFit refuses an --as that contradicts the headings, and what would leave an interval
// without its effort, or pool a fleet.
func checkFit(o config.Input, h history.History) error {
	asAgrees := o.As == "" || o.As == string(h.Kind) || o.As == "gaps" && h.Kind == history.Times
	switch {
	case !asAgrees:
		return config.Errorf("input.as",
			"--as %s is for a lone column, but the headings say that the file holds %s; leave it out, or use --column", o.As, h.Kind)
	case len(o.Covariates) > 0 && h.Kind != history.Counts:
		return config.Errorf("input.covariates",
			"--covariates needs counts of failures, with a row for each interval, but the file holds %s", h.Kind)
	case len(o.Covariates) > 0 && o.End+o.Bin != "":
		return config.Errorf("input.covariates",
			"--end and --bin would make intervals whose effort is missing; put those rows in the file instead")
	case h.Kind == history.Fleet && o.End+o.Start+o.Bin != "":
		return errors.New("--start, --end and --bin do not apply to a fleet, whose systems have their own starts and ends")
	case h.Failures() > table.MaxRows || len(h.Times) > table.MaxRows:
		return errors.New("it has more than the limit of 1,000,000 failures or intervals; analyse a shorter period")
	}
	return nil
}

// noteUnheeded names the options that this layout has no use for.
func (r *release) noteUnheeded(d *build.Data) {
	o := r.Options
	if o.DateOrder != "" && !d.Clock.Dated() {
		d.Notef("--date-order has no effect: no dates are read")
	}
	if o.Decimal != "" && r.Form == detect.Bugs {
		d.Notef("--decimal has no effect: no numbers are read")
	}
	holdsGaps := r.Clock.Role == detect.Gap
	if o.As == "gaps" && !holdsGaps || o.As == "times" && holdsGaps {
		d.Notef("--as %s does not change what %s holds; --column does", o.As, r.Clock)
	}

}
