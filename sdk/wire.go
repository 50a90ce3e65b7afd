package sdk

import (
	"math"
	"time"

	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func encodePlugin(p Plugin) *pb.Description {
	description := &pb.Description{Name: p.Name, Version: p.Version, Summary: p.Summary}
	for _, m := range p.Models {
		model := &pb.Model{
			Name: m.Name, Summary: m.Summary, Citation: m.Citation,
			OptIn: m.OptIn, UsesCovariates: m.UsesCovariates, Baseline: m.Baseline, PreciseOptions: m.PreciseOptions,
		}
		for _, kind := range m.Kinds {
			model.Kinds = append(model.Kinds, protocol.ParseKind(string(kind)))
		}
		for _, option := range m.Options {
			model.Options = append(model.Options, encodeOption(option))
		}
		if m.Simulation != nil {
			model.SimulationParams, model.SimulationParamsVary = m.Simulation.Params, m.Simulation.ParamsVary
		}
		description.Models = append(description.Models, model)
	}
	return description
}

func encodeOption(o Option) *pb.Option {
	option := &pb.Option{
		Name: o.Name, Summary: o.Summary, Type: protocol.ParseOptionType(string(o.Type)),
		DefaultValue: o.Default, Example: o.Example, Choices: o.Choices,
	}
	if r := o.Range; r != nil {
		option.Min, option.MinExcluded = unlessInfinite(r.Min, -1), r.MinExcluded
		option.Max, option.MaxExcluded = unlessInfinite(r.Max, 1), r.MaxExcluded
	}
	return option
}

func decodeHistory(h *pb.History) History {
	history := History{Kind: Kind(protocol.KindName(h.GetKind())), Times: h.GetTimes(), End: h.GetEnd(), Unit: h.GetUnit()}
	history.Origin, _ = time.Parse(time.RFC3339, h.GetOrigin()) // the zero time if there is none
	for _, c := range h.GetCovariates() {
		history.Covariates = append(history.Covariates, Covariate{Name: c.GetName(), Values: c.GetValues(), Planned: c.GetPlanned(), Cost: c.GetCost(), Limit: c.GetLimit()})
	}
	for _, s := range h.GetSystems() {
		history.Systems = append(history.Systems, System{Name: s.GetName(), Start: s.GetStart(), End: s.GetEnd(), Times: s.GetTimes()})
	}
	if history.Kind == Counts {
		history.Counts = make([]int, len(h.GetCounts()))
		for i, k := range h.GetCounts() {
			history.Counts[i] = int(k)
		}
	}
	return history
}

func encodeEstimate(e Estimate) *pb.Estimate {
	return &pb.Estimate{Value: e.Value, Bounds: encodeBounds(e.Bounds)}
}

func encodeQuantities(quantities []Quantity) []*pb.Quantity {
	encoded := make([]*pb.Quantity, len(quantities))
	for i, q := range quantities {
		encoded[i] = &pb.Quantity{Name: q.Name, Value: q.Value, Bounds: encodeBounds(q.Bounds)}
	}
	return encoded
}

func encodeBounds(b Bounds) *pb.Bounds {
	if b == (Bounds{}) {
		return nil
	}
	return &pb.Bounds{
		Kind:  protocol.ParseBoundsKind(string(b.Kind)),
		Lower: unlessInfinite(b.Lower, -1),
		Upper: unlessInfinite(b.Upper, 1),
	}
}

// unlessInfinite leaves out the end of an interval that is open on that side.
// NaN and the wrong infinity are passed on, for the host to report.
func unlessInfinite(x float64, sign int) *float64 {
	if math.IsInf(x, sign) {
		return nil
	}
	return &x
}
