package protocol

import (
	"errors"
	"fmt"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// CheckHistory returns the first way in which h breaks the rules of sdk.History.
func CheckHistory(h *pb.History) error {
	times, counts := h.GetTimes(), h.GetKind() == pb.Kind_KIND_COUNTS
	switch {
	case h.GetKind() < pb.Kind_KIND_TIMES || h.GetKind() > pb.Kind_KIND_RUNS:
		return errors.New("the history is of no known kind")
	case !finite(h.GetEnd()) || h.GetEnd() <= 0:
		return fmt.Errorf("the history ends at %g, not at a positive time", h.GetEnd())
	case len(times) > MaxFailures:
		return fmt.Errorf("the history has more than %d entries", MaxFailures)
	case counts && (len(times) == 0 || len(times) != len(h.GetCounts()) || times[len(times)-1] != h.GetEnd()):
		return errors.New("the intervals do not match the counts and the end")
	}
	previous := 0.0
	for i, t := range times {
		if !(t >= previous && t <= h.GetEnd()) || counts && t == previous {
			return fmt.Errorf("time %d of the history, %g, is out of order", i+1, t)
		}
		if counts && h.GetCounts()[i] < 0 {
			return fmt.Errorf("count %d of the history is negative", i+1)
		}
		previous = t
	}
	return nil
}
