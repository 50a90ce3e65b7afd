package history

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// System is a member of a fleet, observed at the ages from Start to End.
type System struct {
	Name       string
	Start, End float64
	Times      []float64
}

// NewFleet returns the history of some systems.
func NewFleet(systems []System, clock calendar.Clock) History {
	h := History{Kind: Fleet, Systems: systems, Clock: clock}
	for _, s := range systems {
		h.Times, h.End = append(h.Times, s.Times...), max(h.End, s.End)
	}
	slices.Sort(h.Times)
	return h
}

// Lately lines a fleet's systems up at the ends of their observation, and returns
// their failures on the clock of the time that all of them had run by then. The end
// of that history is the newest time of every system.
//
// If most records end with a failure, the failures decided where they end. Lined up there they
// would pass for a burst, so such systems are lined up at their starts.
func Lately(fleet History) History {
	lengths := make([]float64, len(fleet.Systems))
	for i, s := range fleet.Systems {
		lengths[i] = s.End - s.Start
	}
	slices.Sort(lengths)
	totals := floats.CumSum(make([]float64, len(lengths)), lengths)
	// together is the time that all the systems ran within some span of where they are lined up.
	together := func(span float64) float64 {
		shorter := sort.SearchFloat64s(lengths, span)
		time := span * float64(len(lengths)-shorter)
		if shorter > 0 {
			time += totals[shorter-1]
		}
		return time
	}
	h := History{Kind: Times, End: totals[len(totals)-1], Clock: calendar.Clock{Unit: fleet.Clock.Unit}}
	stopped := stoppedAtFailures(fleet.Systems)
	for _, s := range fleet.Systems {
		for _, t := range s.Times {
			if stopped {
				h.Times = append(h.Times, min(together(t-s.Start), h.End))
			} else {
				h.Times = append(h.Times, max(0, h.End-together(s.End-t)))
			}
		}
	}
	slices.Sort(h.Times)
	return h
}

func stoppedAtFailures(systems []System) bool {
	stopped := 0
	for _, s := range systems {
		if len(s.Times) > 0 && s.Times[len(s.Times)-1] == s.End {
			stopped++
		}
	}
	return 2*stopped > len(systems)
}
