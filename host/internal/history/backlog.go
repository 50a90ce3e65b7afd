package history

import (
	"math"
	"slices"
)

// Backlog says when the bugs of a history were closed. It has either Bugs or Periods.
type Backlog struct {
	Bugs []Bug
	// Periods are the intervals of a table of found and fixed bugs, from the first on.
	Periods []Period
	// CountOnly says that the bugs have a status, but that no column gives closing dates.
	CountOnly bool
}

// Bug is when one was created and closed, in the history's time. One from before the
// history's start has a negative time.
type Bug struct {
	// Closed is +Inf for an open bug, and NaN for a closed one whose date is not known.
	Created, Closed float64
	// Record is its place in the log that it was read from, which has its id and title.
	Record int32
	// IsUnsure says that it counts as closed, though its status does not say so.
	IsUnsure bool
}

// IsOpen reports whether the bug is open now.
func (b Bug) IsOpen() bool { return math.IsInf(b.Closed, 1) }

// Period is an interval's end, and the bugs found and fixed in it.
type Period struct {
	End          float64
	Found, Fixed int
}

// Open returns the number of bugs that are open now.
func (b *Backlog) Open() (n int) {
	for _, bug := range b.Bugs {
		if bug.IsOpen() {
			n++
		}
	}
	for _, p := range b.Periods {
		n += p.Found - p.Fixed
	}
	return n
}

// Until returns what was known at time t: a bug that was closed later is open.
func (b *Backlog) Until(t float64) *Backlog {
	t += rounding * math.Abs(t)
	cut := &Backlog{CountOnly: b.CountOnly, Periods: slices.DeleteFunc(slices.Clone(b.Periods), func(p Period) bool { return p.End > t })}
	for _, bug := range b.Bugs {
		if bug.Closed >= t {
			bug.Closed = math.Inf(1)
		}
		if bug.Created < t {
			cut.Bugs = append(cut.Bugs, bug)
		}
	}
	return cut
}

// From returns the backlog with time counted from a new start. Older bugs stay, since
// they may still be open.
func (b *Backlog) From(start float64) *Backlog {
	moved := &Backlog{Bugs: slices.Clone(b.Bugs), Periods: slices.Clone(b.Periods), CountOnly: b.CountOnly}
	for i := range moved.Bugs {
		moved.Bugs[i].Created -= start
		moved.Bugs[i].Closed -= start
	}
	for i := range moved.Periods {
		moved.Periods[i].End -= start
	}
	return moved
}

// OpenAt returns the number that were open at time t, as Until would.
func (b *Backlog) OpenAt(t float64) (n int) {
	t += rounding * math.Abs(t)
	for _, bug := range b.Bugs {
		if bug.Created < t && bug.Closed >= t {
			n++
		}
	}
	for _, p := range b.Periods {
		if p.End <= t {
			n += p.Found - p.Fixed
		}
	}
	return n
}

// ClosedSince returns the number that are known to have been closed after time t.
func (b *Backlog) ClosedSince(t float64) (n int) {
	t += rounding * math.Abs(t)
	for _, bug := range b.Bugs {
		if bug.Closed >= t && !bug.IsOpen() {
			n++
		}
	}
	for _, p := range b.Periods {
		if p.End > t {
			n += p.Fixed
		}
	}
	return n
}
