package logbook

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// ErrNothingYet is the error of a log that is cut before anything had been observed.
var ErrNothingYet = errors.New("nothing had been observed by then; choose a later time")

// EachGroup is the start that gives every group its own.
const EachGroup = "each"

// step reads one setting of the window, and applies it.
type step func(d build.Data, text string, dates calendar.Context) (build.Data, error)

// window applies the settings that work on a history rather than on its file.
func (l Log) window(d build.Data) (build.Data, error) {
	var err error
	apply := func(flag, text string, apply step) {
		if text == "" || err != nil {
			return
		}
		if d, err = apply(d, text, l.release.Context()); err != nil {
			err = config.Errorf("input."+flag, "--%s %s: %w", flag, text, err)
		}
	}
	o := l.release.Options
	apply("end", o.End, endAt)
	if o.Start == EachGroup { // a span is then an age, so that the groups can be compared at the same one
		apply("start", o.Start, startAtFirstFailure)
		apply("until", o.Until, until)
	} else {
		apply("until", o.Until, until)
		apply("start", o.Start, startAt)
	}
	if l.asOf != 0 && err == nil {
		d, err = cut(d, l.asOf)
	}
	apply("bin", o.Bin, bin)
	return d, err
}

func endAt(d build.Data, text string, dates calendar.Context) (build.Data, error) {
	end, err := d.Clock.Moment(text, dates)
	if err != nil {
		return d, err
	}
	// Nobody counts from the first day of an export, so there a span is added on.
	_, notNumber := strconv.ParseFloat(text, 64)
	isSpan := notNumber != nil && !d.Clock.IsDate(text)
	if strings.HasPrefix(text, "+") || d.Clock.Dated() && isSpan {
		end += d.End
	} else if d.EndInDoubt != "" {
		d.EndInDoubt = ""
		// The rows that were in doubt do not count if they are not among the history's own.
		if d.Kind == history.Times {
			lastFailure := d.Times[max(0, len(d.Times)-1):]
			d.End = min(d.End, slices.Max(append([]float64{end}, lastFailure...)))
		}
	}
	if end < d.End*(1-1e-12) {
		return d, fmt.Errorf("the data go on until %s; to cut them short, use --until", d.Clock.Word(d.End))
	}
	d.History = history.Extend(d.History, end)
	return d, nil
}

// until cuts where the user says. By that the user also vouches for the end, which a replay does not.
func until(d build.Data, text string, dates calendar.Context) (build.Data, error) {
	t, err := d.Clock.Moment(text, dates)
	if err != nil {
		return d, err
	}
	d = withMisdatedBefore(d, t, dates.Now)
	if t > d.End*(1+1e-12) {
		if end := d.Clock.Word(d.End); end != d.Clock.Word(t) {
			d.Notef("--until %s lies past the end of the data, %s; if observation went on, give --end", text, end)
		}
		return rewound(d, t), nil
	}
	if d, err = cut(d, t); err != nil {
		return d, err
	}
	if d.End < t*(1-1e-9) {
		d.Notef("--until %s falls inside an interval, so the data end with the one before, at %s", text, d.Clock.Word(d.End))
	}
	d.EndInDoubt = ""
	return d, nil
}

// withMisdatedBefore keeps a cut from removing an open bug whose date is in the future. That date
// is a slip, and the bug may be of any time.
func withMisdatedBefore(d build.Data, t float64, now time.Time) build.Data {
	if d.Backlog == nil {
		return d
	}
	backlog, misdated := *d.Backlog, 0
	backlog.Bugs = slices.Clone(backlog.Bugs)
	for i, bug := range backlog.Bugs {
		if bug.IsOpen() && bug.Created >= t && d.Clock.IsFuture(bug.Created, now) {
			backlog.Bugs[i].Created = math.Nextafter(t, 0)
			misdated++
		}
	}
	if misdated > 0 {
		d.Backlog = &backlog
		d.Notef("counted as open, though dated in the future: %s; correct such dates", plain.Plural(misdated, "bug"))
	}
	return d
}

// cut returns what was known at a time within the history.
func cut(d build.Data, t float64) (build.Data, error) {
	d = rewound(d, t)
	d.History = history.Until(d.History, t)
	if d.End <= 0 {
		return d, ErrNothingYet
	}
	d.NonBugs = slices.DeleteFunc(slices.Clone(d.NonBugs), func(n build.NonBug) bool { return n.Time > d.End })
	return d, nil
}

// rewound undoes the closings after time t. A bug counts as a bug until the day that it was
// resolved as a duplicate or as invalid. One that is closed with no date may have been closed at
// any time up to the export, so before then it is open.
func rewound(d build.Data, t float64) build.Data {
	isPast := t < max(d.End, d.Activity.Last)
	if d.Backlog == nil {
		return d
	}
	if d.Backlog.CountOnly && isPast {
		d.Backlog = nil // a status is today's
		return d
	}
	backlog, undated := *d.Backlog, 0
	reopened := func(bug history.Bug) history.Bug {
		if isPast && math.IsNaN(bug.Closed) && bug.Created < t {
			bug.Closed = math.Inf(1)
			undated++
		}
		return bug
	}
	backlog.Bugs = make([]history.Bug, len(d.Backlog.Bugs))
	for i, bug := range d.Backlog.Bugs {
		backlog.Bugs[i] = reopened(bug)
	}
	voids := d.Voids
	d.Voids = nil
	d.Times = slices.Clone(d.Times)
	for _, bug := range voids {
		switch bug = reopened(bug); {
		case bug.Created >= t:
		case bug.Closed >= t:
			backlog.Bugs = append(backlog.Bugs, bug)
			if bug.Created >= 0 {
				d.Times = append(d.Times, bug.Created)
			}
		default:
			d.Voids = append(d.Voids, bug)
		}
	}
	slices.Sort(d.Times)
	d.Backlog = backlog.Until(t)
	if undated > 0 {
		d.Notef("counted as open at that time, for want of a closing date: %s", plain.Plural(undated, "closed bug"))
	}
	return d
}

// startAt moves time 0: it drops what came before, or adds failure-free time.
func startAt(d build.Data, text string, dates calendar.Context) (build.Data, error) {
	if text == "0" {
		return d, nil
	}
	start, err := d.Clock.Moment(text, dates)
	if err != nil {
		return d, err
	}
	if d.Clock.IsDate(text) {
		moment, _, _ := dates.Date(text, d.Clock.Zone) // read above, but as the end of its day
		start = d.Clock.Days(moment)
	}
	if start < 0 && len(d.Covariates) > 0 {
		return d, errors.New("the effort before the first row is missing")
	}
	if start >= d.End {
		return d, fmt.Errorf("the data end before then, at %s", d.Clock.Word(d.End))
	}
	earlier := history.Until(d.History, start)
	if d.Kind == history.Counts && start >= 0 {
		start = earlier.End // whole intervals only
	}
	d.NonBugs = slices.DeleteFunc(slices.Clone(d.NonBugs), func(n build.NonBug) bool { return n.Time <= start })
	d = countedFrom(d, start, len(earlier.Times))
	if earlier.Failures() > 0 {
		d.Notef("--start leaves out %s, and time is counted from there", plain.Plural(earlier.Failures(), "failure"))
	}
	return d, nil
}

// startAtFirstFailure moves time 0 to the start of the day, or the interval, that has it.
func startAtFirstFailure(d build.Data, _ string, _ calendar.Context) (build.Data, error) {
	switch first := slices.IndexFunc(d.Counts, func(n int) bool { return n > 0 }); {
	case first > 0:
		return countedFrom(d, d.Times[first-1], first), nil
	case d.Kind == history.Counts || len(d.Times) == 0:
		return d, nil
	case d.Clock.Dated():
		return countedFrom(d, math.Floor(d.Times[0]), 0), nil
	}
	return countedFrom(d, d.Times[0], 0), nil
}

// countedFrom drops the first entries of a history, and counts time from a new start.
func countedFrom(d build.Data, start float64, dropped int) build.Data {
	later := d.Times[dropped:]
	switch {
	case d.Kind != history.Counts:
	case start < 0:
		later = slices.Concat([]float64{0}, later)
		d.Counts = slices.Concat([]int{0}, d.Counts)
	default:
		d.Counts = d.Counts[dropped:]
		d.Covariates = slices.Clone(d.Covariates)
		for i, c := range d.Covariates {
			d.Covariates[i].Values = c.Values[dropped:]
		}
	}
	d.Times = make([]float64, len(later))
	for i, t := range later {
		d.Times[i] = t - start
	}
	d.End -= start
	if d.Clock.Dated() {
		d.Clock.Origin = d.Clock.Origin.Add(time.Duration(math.Round(start*calendar.Day.Seconds())) * time.Second)
	}
	if d.Backlog != nil {
		d.Backlog = d.Backlog.From(start)
	}
	d.Voids = (&history.Backlog{Bugs: d.Voids}).From(start).Bugs
	if d.Usage != nil {
		d.Usage = new(d.Usage.Shifted(start))
	}
	d.UnusedUsage = slices.Clone(d.UnusedUsage)
	for i, u := range d.UnusedUsage {
		d.UnusedUsage[i] = u.Shifted(start)
	}
	d.Activity.Last -= start
	d.NonBugs = slices.Clone(d.NonBugs)
	for i := range d.NonBugs {
		d.NonBugs[i].Time -= start
	}
	return d
}

func bin(d build.Data, text string, _ calendar.Context) (build.Data, error) {
	width, err := d.Clock.Span(text)
	if err != nil {
		return d, err
	}
	if d.End/width > table.MaxRows {
		return d, errors.New("that makes more than the limit of 1,000,000 intervals; choose wider bins")
	}
	if d.End <= 0 {
		return d, nil // checkObserved says why
	}
	d.History, err = history.Bin(d.History, width)
	d.Layout += ", in bins of " + strings.TrimSpace(fmt.Sprintf("%g %s", width, d.Clock.Unit))
	return d, err
}
