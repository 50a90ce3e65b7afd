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
func Lately(fleet History) History {
	lengths := make([]float64, len(fleet.Systems))
	for i, s := range fleet.Systems {
		lengths[i] = s.End - s.Start
	}
	slices.Sort(lengths)
	totals := floats.CumSum(make([]float64, len(lengths)), lengths)
	h := History{Kind: Times, End: totals[len(totals)-1], Clock: calendar.Clock{Unit: fleet.Clock.Unit}}
	stopped := stoppedAtFailures(fleet.Systems)
	for _, s := range fleet.Systems {
		times := s.Times
		if stopped && s.endsInFailure() {
			times = times[:len(times)-1]
		}
		for _, t := range times {
			ago := s.End - t
			shorter := sort.SearchFloat64s(lengths, ago)
			since := ago * float64(len(lengths)-shorter)
			if shorter > 0 {
				since += totals[shorter-1]
			}
			h.Times = append(h.Times, max(0, h.End-since))
		}
	}
	slices.Sort(h.Times)
	return h
}

func (s System) endsInFailure() bool { return len(s.Times) > 0 && s.Times[len(s.Times)-1] == s.End }

// stoppedAtFailures reports whether most records end with a failure. Those failures are
// then why the records end, and lined up they would pass for a burst.
func stoppedAtFailures(systems []System) bool {
	stopped := 0
	for _, s := range systems {
		if s.endsInFailure() {
			stopped++
		}
	}
	return 2*stopped > len(systems)
}
