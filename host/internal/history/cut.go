package history

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// rounding is the relative error forgiven when a time is compared with a
// cut-off, so that a change of unit moves no failure across it.
const rounding = 1e-12

// through returns how many of the times are at or before t.
func through(times []float64, t float64) int {
	return sort.Search(len(times), func(i int) bool { return times[i] > t*(1+rounding) })
}

// Until returns what was known at time t, which is at most h.End. Counts are
// cut after the last interval completed by then; with none, End is 0. The
// result shares h's memory.
func Until(h History, t float64) History {
	if h.Kind == Fleet {
		return fleetUntil(h, t)
	}
	n := through(h.Times, t)
	cut := History{Kind: h.Kind, Times: h.Times[:n:n], Clock: h.Clock}
	if n > 0 {
		cut.End = h.Times[n-1]
	}
	if h.Kind == Counts {
		cut.Counts = h.Counts[:n:n]
	} else {
		cut.End = max(cut.End, t)
	}
	for _, c := range h.Covariates {
		cut.Covariates = append(cut.Covariates, Covariate{Name: c.Name, Values: c.Values[:n:n]})
	}
	return cut
}

func fleetUntil(h History, age float64) History {
	var systems []System
	for _, s := range h.Systems {
		if n := through(s.Times, age); s.Start < age {
			if s.Times, s.End = s.Times[:n:n], min(s.End, age); n > 0 {
				s.End = max(s.End, s.Times[n-1])
			}
			systems = append(systems, s)
		}
	}
	return NewFleet(systems, h.Clock)
}

// Edge returns the end of the interval nearest to t, or t itself for times.
func Edge(h History, t float64) float64 {
	if h.Kind != Counts {
		return t
	}
	i := min(sort.SearchFloat64s(h.Times, t), len(h.Times)-1)
	if i > 0 && t-h.Times[i-1] <= (h.Times[i]-t)+1e-9*h.End {
		i--
	}
	return h.Times[i]
}

// Between returns the failures that one cut of a history has beyond an earlier one.
func Between(h, earlier, later History) int {
	return failuresIn(h, len(earlier.Times), len(later.Times))
}

// Extend returns the history with failure-free time added up to end.
func Extend(h History, end float64) History {
	if end <= h.End*(1+rounding) {
		return h
	}
	if h.Kind == Counts {
		h.Times, h.Counts = append(slices.Clip(h.Times), end), append(slices.Clip(h.Counts), 0)
	}
	h.End = end
	return h
}

// Bin groups a history into intervals of the given width; the last may be
// shorter. Counts can be merged, but only a count of 0 can be split.
func Bin(h History, width float64) (History, error) {
	n := max(1, int(math.Ceil(h.End/width*(1-rounding))))
	binned := History{Kind: Counts, Times: make([]float64, n), Counts: make([]int, n), End: h.End, Clock: h.Clock}
	done := 0
	for i := range n {
		edge := float64(i+1) * width
		if i == n-1 {
			edge = h.End
		}
		next := through(h.Times, edge)
		if h.Kind == Counts && (next == 0 || h.Times[next-1] < edge*(1-1e-9)) && h.Counts[next] > 0 {
			return h, fmt.Errorf("a bin would end at %g, inside one of the file's intervals, and a count cannot be split", edge)
		}
		binned.Times[i], binned.Counts[i] = edge, failuresIn(h, done, next)
		done = next
	}
	return binned, nil
}

// Convert returns the history as one of the accepted kinds, and a note on what
// was done, if anything. It reports false if there is no honest way.
func Convert(h History, accepted []Kind) (converted History, note string, ok bool) {
	switch {
	case slices.Contains(accepted, h.Kind):
		return h, "", true
	case h.Kind == Fleet: // systems are never pooled
	case h.Kind == Runs && slices.Contains(accepted, Times):
		h.Kind = Times
		return h, "runs read as times", true
	case h.Kind != Counts && slices.Contains(accepted, Counts):
		// Rice's rule, with a floor so that a short history still shows a trend.
		bins := max(10, math.Ceil(2*math.Cbrt(float64(len(h.Times)))))
		converted, err := Bin(h, h.End/bins)
		return converted, fmt.Sprintf("%s binned into %g equal intervals", h.Kind, bins), err == nil
	}
	return h, "", false
}

// RecentRate returns the rate over the last quarter of the history.
func RecentRate(h History) float64 { return RateSince(h, 0.75*h.End) }

// RateSince returns the failures per unit of time after a time or, for counts, over
// the whole intervals that cover that stretch.
func RateSince(h History, t float64) float64 {
	earlier := Until(h, t)
	return float64(Between(h, earlier, h)) / (h.End - earlier.End)
}

// Cumulative returns the failures so far at each of h.Times.
func Cumulative(h History) []float64 {
	totals := make([]float64, len(h.Times))
	total := 0
	for i := range totals {
		total += failuresIn(h, i, i+1)
		totals[i] = float64(total)
	}
	return totals
}
