package conformance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// sample is a history of whole-numbered failure times, which can therefore
// stand for each kind.
type sample struct {
	name  string
	times []float64
	end   float64
}

func ordinarySamples() []sample {
	return []sample{
		drawn("a history with growth", 40, 1, func(i float64) float64 { return 10 * math.Exp(i/14) }),
		drawn("a history with no growth", 30, 2, func(float64) float64 { return 50 }),
	}
}

func awkwardSamples() []sample {
	return []sample{
		{"no failures", nil, 100},
		{"one failure", []float64{30}, 100},
		{"one failure at the end", []float64{100}, 100},
		{"two failures", []float64{10, 60}, 60},
		{"three failures", []float64{5, 20, 70}, 100},
		{"tied failures", []float64{4, 4, 4, 9, 9, 30, 30, 31, 80, 80}, 80},
		{"failures all at one time", slices.Repeat([]float64{50}, 8), 100},
		{"failures all at the end", slices.Repeat([]float64{100}, 8), 100},
		{"a failure at time zero", []float64{0, 3, 8, 15, 30, 44, 70, 95}, 120},
		{"equal gaps", []float64{10, 20, 30, 40, 50, 60, 70, 80, 90, 100}, 100},
		{"a long quiet end", []float64{1, 2, 4, 5, 7, 10, 12, 15, 19, 22}, 5000},
		drawn("a history that gets worse", 25, 3, func(i float64) float64 { return 300 * math.Exp(-i/6) }),
	}
}

func drawn(name string, n int, seed uint64, meanGap func(i float64) float64) sample {
	rng := rand.New(rand.NewPCG(seed, seed))
	s := sample{name: name}
	for i := range n {
		s.end += math.Ceil(rng.ExpFloat64() * meanGap(float64(i)))
		s.times = append(s.times, s.end)
	}
	return s
}

// as returns the sample as a history of the given kind, or nil if it is none.
func (s sample) as(kind pb.Kind) *pb.History {
	const intervals = 12
	h := &pb.History{Kind: kind, Times: s.times, End: s.end}
	if len(s.times)%2 == 0 && kind != pb.Kind_KIND_RUNS { // some models need dates, and all must do without
		h.Unit, h.Origin = "days", "2020-01-06T00:00:00Z"
	}
	switch kind {
	case pb.Kind_KIND_TIMES:
	case pb.Kind_KIND_RUNS:
		// A failure takes a run of its own.
		if slices.Contains(s.times, 0) || len(slices.Compact(slices.Clone(s.times))) < len(s.times) {
			return nil
		}
	case pb.Kind_KIND_COUNTS:
		h.Times, h.Counts = make([]float64, intervals), make([]int64, intervals)
		for i := range h.Times {
			h.Times[i] = s.end * (float64(i+1) / intervals)
		}
		for _, t := range s.times {
			i, _ := slices.BinarySearch(h.GetTimes(), t)
			h.Counts[i]++
		}
	case pb.Kind_KIND_FLEET:
		// Dealt out among three systems, which are seen for different times.
		for k, part := range []float64{1, 0.9, 0.6} {
			h.Systems = append(h.Systems, &pb.System{Name: fmt.Sprint("system ", k+1), End: part * s.end})
		}
		for i, t := range s.times {
			system := h.GetSystems()[i%3]
			if t > system.GetEnd() {
				system = h.GetSystems()[0]
			}
			system.Times = append(system.Times, t)
		}
	default:
		return nil
	}
	return h
}

// withEffort adds a covariate to counts.
func withEffort(h *pb.History) {
	if h.GetKind() != pb.Kind_KIND_COUNTS {
		return
	}
	effort := &pb.Covariate{Name: "effort"}
	for i := range h.GetCounts() {
		effort.Values = append(effort.Values, float64(1+i*7%5))
	}
	h.Covariates = []*pb.Covariate{effort}
}

// trial is a request that puts each sample to each model, as each kind it takes.
type trial struct {
	request *pb.FitRequest
	places  []string
}

func newTrial(d *pb.Description, samples []sample, ask func(*pb.History) *pb.FitJob) trial {
	t := trial{request: &pb.FitRequest{}}
	for _, model := range d.GetModels() {
		options := trialOptions(model)
		for _, kind := range model.GetKinds() {
			for _, s := range samples {
				h := s.as(kind)
				if h == nil {
					continue
				}
				if model.GetUsesCovariates() {
					withEffort(h)
				}
				job := ask(h)
				job.Model, job.Options, job.History = model.GetName(), options, uint32(len(t.request.GetHistories()))
				t.request.Histories = append(t.request.Histories, h)
				t.request.Jobs = append(t.request.Jobs, job)
				t.places = append(t.places, fmt.Sprintf("%s on %s (%s)", model.GetName(), s.name, protocol.KindName(kind)))
			}
		}
	}
	return t
}

// trialOptions gives each option its default, or else its example.
func trialOptions(model *pb.Model) map[string]string {
	options := map[string]string{}
	for _, o := range model.GetOptions() {
		if value := cmp.Or(o.GetDefaultValue(), o.GetExample()); value != "" {
			options[o.GetName()] = value
		}
	}
	return options
}

// each applies a check to every result and reports each model's first fault.
func (t trial) each(results []*pb.FitResult, check func(*pb.FitJob, *pb.FitResult) error) error {
	var faults []error
	reported := map[string]bool{}
	for i, job := range t.request.GetJobs() {
		err := check(job, results[i])
		if err != nil && !reported[job.GetModel()] {
			reported[job.GetModel()] = true
			faults = append(faults, fmt.Errorf("%s: %w", t.places[i], err))
		}
	}
	return errors.Join(faults...)
}

// eachUsable leaves invalid results to the check of valid numbers.
func (t trial) eachUsable(results []*pb.FitResult, check func(*pb.History, *pb.FitJob, *pb.FitResult) error) error {
	return t.each(results, func(job *pb.FitJob, r *pb.FitResult) error {
		if valid := protocol.CheckResult(job, r) == nil; !valid || !protocol.Usable(r.GetStatus()) {
			return nil
		}
		return check(t.request.GetHistories()[job.GetHistory()], job, r)
	})
}
