package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
)

// adjust applies the options that work on a history rather than on its file.
func (p *plan) adjust(d *Data, l detect.Layout) error {
	if err := p.checkFit(d.History); err != nil {
		return err
	}
	if d.Failures() > table.MaxRows || len(d.Times) > table.MaxRows {
		return errors.New("it has more than the limit of 1,000,000 failures or intervals; analyse a shorter period")
	}
	for _, step := range []struct {
		flag, value string
		apply       func(*Data, string) error
	}{{"end", p.End, p.extend}, {"until", p.Until, p.cut}, {"start", p.Start, p.begin}, {"bin", p.Bin, bin}} {
		if step.value == "" {
			continue
		}
		if err := step.apply(d, step.value); err != nil {
			return fmt.Errorf("--%s %s: %w", step.flag, step.value, err)
		}
	}
	doubtFuture(d)
	p.efforts.addTo(d.Covariates)
	p.noteUnheeded(d, l)
	if d.Backlog != nil {
		d.Account = append(slices.Clip(d.Account), fmt.Sprintf("Open bugs: %d", d.Backlog.Open()))
	}
	if n := len(d.Strangers); n > 0 {
		values := make([]string, n)
		for i, s := range d.Strangers {
			values[i] = s.Value
		}
		warning := fmt.Sprintf("%d of these %s do not look like bugs: %s; --bugs-only leaves them out", n, build.Plural(d.Failures(), "row"), build.Tally(values))
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	switch {
	case d.End > 0:
		return nil
	case d.Failures() == 0:
		return errors.New("it has no rows of data; if testing found no failure, say how long it ran with --end")
	}
	return errors.New("every failure is at time 0, so no time was observed; say how long testing ran with --end")
}

// doubtFuture holds that no flag can vouch for time that has not yet come.
func doubtFuture(d *Data) {
	if d.EndInDoubt == "" && build.IsFuture(d.Clock, d.End) {
		d.EndInDoubt = fmt.Sprintf("the observation ends on %s, which is in the future, so its quiet time has not been seen; give --until today", d.Moment(d.End))
	}
}

// checkFit refuses an --as that contradicts the headings, and what would leave an interval
// without its effort, or pool a fleet.
func (p *plan) checkFit(h history.History) error {
	switch {
	case p.As != "" && p.As != string(h.Kind) && (p.As != "gaps" || h.Kind != history.Times):
		return fmt.Errorf("--as %s is for a lone column, but the headings say that the file holds %s; leave it out, or use --column", p.As, h.Kind)
	case len(p.Covariates) > 0 && h.Kind != history.Counts:
		return fmt.Errorf("--covariates needs counts of failures, with a row for each interval, but the file holds %s", h.Kind)
	case len(p.Covariates) > 0 && p.End+p.Bin != "":
		return errors.New("--end and --bin would make intervals whose effort is missing; put those rows in the file instead")
	case h.Kind == history.Fleet && p.End+p.Start+p.Bin != "":
		return errors.New("--start, --end and --bin do not apply to a fleet, whose systems have their own starts and ends")
	}
	return nil
}

// noteUnheeded names the options that this layout has no use for.
func (p *plan) noteUnheeded(d *Data, l detect.Layout) {
	if p.DateOrder != "" && !d.Clock.Dated() {
		d.Notef("--date-order has no effect: no dates are read")
	}
	if p.Decimal != "" && l.Form == detect.Bugs {
		d.Notef("--decimal has no effect: no numbers are read")
	}
	if p.As == "gaps" && l.Clock.Role != detect.Gap || p.As == "times" && l.Clock.Role == detect.Gap {
		d.Notef("--as %s does not change what %s holds; --column does", p.As, l.Clock)
	}
	for _, m := range p.wishes.Mapped {
		if (m.Role == detect.Closed || m.Role == detect.Status) && l.Other(m.Role) == nil {
			d.Notef("--column %s has no effect: it goes with dates, with times in days or with counts", m.Role)
		}
	}
}

func (p *plan) extend(d *Data, text string) error {
	end, err := d.Clock.Moment(text, calendar.Order(p.DateOrder))
	if err != nil {
		return err
	}
	// Nobody counts from the first day of an export, so there a span is added on.
	_, notNumber := strconv.ParseFloat(text, 64)
	if strings.HasPrefix(text, "+") || d.Clock.Dated() && notNumber != nil && !d.Clock.IsDate(text) {
		end += d.End
	} else if d.EndInDoubt != "" {
		// The rows that were in doubt do not count if they are not among the history's own.
		d.EndInDoubt = ""
		if d.Kind == history.Times {
			d.End = min(d.End, slices.Max(append([]float64{end}, d.Times[max(0, len(d.Times)-1):]...)))
		}
	}
	if end < d.End*(1-1e-12) {
		return fmt.Errorf("the data go on until %s; to cut them short, use --until", d.Moment(d.End))
	}
	d.History = history.Extend(d.History, end)
	return nil
}

func (p *plan) cut(d *Data, text string) error {
	until, err := d.Clock.Moment(text, calendar.Order(p.DateOrder))
	if err != nil {
		return err
	}
	if d.Backlog != nil && d.Backlog.CountOnly && until < d.End {
		d.Backlog = nil // a status is today's
	} else if d.Backlog != nil {
		d.Backlog = d.Backlog.Until(until)
	}
	if until > d.End*(1+1e-12) {
		d.Notef("--until %s lies past the end of the data, %s; if observation went on, give --end", text, d.Moment(d.End))
		return nil
	}
	cut := history.Until(d.History, until)
	if cut.End <= 0 {
		return errors.New("nothing had been observed by then; choose a later time")
	}
	if cut.End < until*(1-1e-9) {
		d.Notef("--until %s falls inside an interval, so the data end with the one before, at %s", text, d.Moment(cut.End))
	}
	d.History = cut
	d.Strangers = slices.DeleteFunc(d.Strangers, func(s build.Stranger) bool { return s.Time > cut.End })
	d.EndInDoubt = ""
	return nil
}

// begin moves time 0: it drops what came before, or adds failure-free time.
func (p *plan) begin(d *Data, text string) error {
	if text == "0" {
		return nil
	}
	start, err := d.Clock.Moment(text, calendar.Order(p.DateOrder))
	if err != nil {
		return err
	}
	if d.Clock.IsDate(text) {
		moment, _, _ := calendar.ParseOne(text, calendar.Order(p.DateOrder)) // read above
		start = d.Clock.Days(moment)
	}
	h := d.History
	if start < 0 && len(h.Covariates) > 0 {
		return errors.New("the effort before the first row is missing")
	}
	if start >= h.End {
		return fmt.Errorf("the data end before then, at %s", d.Moment(h.End))
	}
	earlier := history.Until(h, start)
	later := h.Times[len(earlier.Times):]
	if h.Kind == history.Counts && start < 0 {
		later, h.Counts = slices.Concat([]float64{0}, later), slices.Concat([]int{0}, h.Counts)
	} else if h.Kind == history.Counts {
		start, h.Counts = earlier.End, h.Counts[len(earlier.Times):] // whole intervals only
		for i, c := range h.Covariates {
			h.Covariates[i].Values = c.Values[len(earlier.Times):]
		}
	}
	h.Times, h.End = make([]float64, len(later)), h.End-start
	for i, t := range later {
		h.Times[i] = t - start
	}
	if d.Clock.Dated() {
		h.Clock.Origin = h.Clock.Origin.Add(time.Duration(math.Round(start*calendar.Day.Seconds())) * time.Second)
	}
	d.History = h
	d.Strangers = slices.DeleteFunc(d.Strangers, func(s build.Stranger) bool { return s.Time <= start })
	if d.Backlog != nil {
		d.Backlog = d.Backlog.From(start)
	}
	if earlier.Failures() > 0 {
		d.Notef("--start leaves out %s, and time is counted from there", build.Plural(earlier.Failures(), "failure"))
	}
	return nil
}

func bin(d *Data, text string) error {
	width, err := d.Clock.Span(text)
	if err != nil {
		return err
	}
	if d.End/width > table.MaxRows {
		return errors.New("that makes more than the limit of 1,000,000 intervals; choose wider bins")
	}
	if d.End <= 0 {
		return nil // adjust says why
	}
	d.History, err = history.Bin(d.History, width)
	d.Layout += fmt.Sprintf(", in bins of %s", strings.TrimSpace(fmt.Sprintf("%g %s", width, d.Clock.Unit)))
	return err
}
