package protocol

import (
	"math"
	"slices"
	"sort"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// A model's curves imply a likelihood: that of failures which come at its
// intensity. A model that claims more is ranked by what its curves support.

// The intensity is read just before a failure, since it may jump there.
const justBefore, shortlyBefore = 1 - 1e-9, 1 - 1e-5

// AuditTimes returns the times at which Overstated needs a fit's curves, in order.
func AuditTimes(h *pb.History) []float64 {
	switch times := h.GetTimes(); {
	case h.GetKind() == pb.Kind_KIND_COUNTS:
		return times
	case h.GetKind() != pb.Kind_KIND_TIMES || len(times) > 0 && times[0] == 0:
		return nil
	}
	at := append(make([]float64, 0, 2*len(h.GetTimes())+1), h.GetEnd())
	for _, t := range h.GetTimes() {
		at = append(at, t*shortlyBefore, t*justBefore)
	}
	slices.Sort(at)
	return slices.Compact(at)
}

// Overstated returns the log-likelihood that a fit's curves give, if the one that
// it claims as comparable is clearly higher. The job's times must include
// AuditTimes, its first count probe be 0, and it must have a gap probe.
func Overstated(h *pb.History, job *pb.FitJob, r *pb.FitResult) (recomputed float64, overstated bool) {
	if !r.GetLikelihood().GetComparable() || len(r.GetMean()) == 0 {
		return 0, false
	}
	recomputed = implied(h, job, r)
	if !isPoisson(r) {
		// Its curves are only averages. Still, no count has a probability above 1.
		return recomputed, h.GetKind() == pb.Kind_KIND_COUNTS && r.GetLikelihood().GetLog() > 0
	}
	if r.GetStatus() == pb.Status_STATUS_LIMIT && math.IsInf(recomputed, -1) {
		return 0, false // a limiting curve may be a step, which samples cannot see
	}
	return recomputed, r.GetLikelihood().GetLog() > recomputed+tolerance(h)
}

// Unconfirmed reports whether a model that is not Poisson, such as one of the gaps, claims a
// comparable likelihood that its curves do not bear out. The claim may be true, but nothing shows it.
func Unconfirmed(h *pb.History, job *pb.FitJob, r *pb.FitResult) bool {
	if !r.GetLikelihood().GetComparable() || isPoisson(r) {
		return false
	}
	const averaging = 2 // what a true model may gain on its own average curve by chance
	return len(r.GetMean()) == 0 || r.GetLikelihood().GetLog() > implied(h, job, r)+tolerance(h)+averaging
}

func tolerance(h *pb.History) float64 { return 0.5 + 1e-4*float64(len(h.GetTimes())) }

// implied returns the log-likelihood of failures that come at a fit's intensity.
func implied(h *pb.History, job *pb.FitJob, r *pb.FitResult) float64 {
	value := func(curve []float64, t float64) float64 { return curve[sort.SearchFloat64s(job.GetAt(), t)] }
	mean := func(t float64) float64 { return value(r.GetMean(), t) }
	log, before := -mean(h.GetEnd()), 0.0
	for i, t := range h.GetTimes() {
		switch {
		case h.GetKind() == pb.Kind_KIND_COUNTS:
			k := float64(h.GetCounts()[i])
			factorial, _ := math.Lgamma(k + 1)
			log -= factorial
			if k > 0 {
				log += k * math.Log(rise(before, mean(t)))
			}
			before = mean(t)
		case len(r.GetIntensity()) > 0:
			log += math.Log(value(r.GetIntensity(), t*justBefore))
		default:
			log += math.Log(rise(mean(t*shortlyBefore), mean(t*justBefore)) / (t * (justBefore - shortlyBefore)))
		}
	}
	return log
}

// rise allows for what rounding may hide where a curve has all but levelled off.
func rise(from, to float64) float64 { return to - from + 1e-12*to }

// isPoisson is false if the fit's own chance of no failure says so, or if it is a
// model of the gaps alone, whose hazard may depend on the failures so far.
func isPoisson(r *pb.FitResult) bool {
	probes, expected := r.GetCountProbes(), r.GetExpected().GetValue()
	if len(probes) == 0 {
		return len(r.GetGapProbes()) == 0
	}
	return math.Abs(probes[0].GetLogDensity()+expected) <= 1e-6*(1+expected)
}
