package forecast

import (
	"math"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
)

// single is one model that is the whole forecast. Its estimates are its own.
type single struct{ member }

// pool lets the interval reach as far as the drifting rate's, or a model that is sure
// and wrong could open a gate.
func (s single) pool(own lognormal.Mixture, says func(member) float64) lognormal.Mixture {
	const farthest = 300 // in the log, so that no answer overflows
	r := rangeOf(own)
	log := min(max(math.Log(says(s.member)), r.middle-farthest), r.middle+farthest)
	high := r.high - min(s.leeway(), mostApart)
	below, above := s.spread()*max(r.deviation, (log-r.low)/zCautious), max(s.spread()*r.deviation, (high-log)/zCautious)
	return lognormal.Mixture{{Weight: 1, Log: log, Below: below, Above: above}}
}

func (s single) expected(_ *lognormal.Count, horizon float64) float64 {
	return s.member.expected(horizon)
}

func (single) describe(p *result.Forecast) { p.Source = result.SingleModel }

// remaining is the model's own. Its upper end rises to that of the failures that are
// forecast, which allows for the model being wrong.
func (s single) remaining(_ *Forecast, toCome span) *result.Estimate {
	own := s.standard.Answer.Remaining
	if own == nil || own.Upper == nil {
		return nil
	}
	e := *own
	if e.Lower == nil {
		e.Lower = new(0.0)
	}
	if most := max(toCome.value, toCome.upper); most > *e.Upper {
		e.Upper, e.Kind = &most, result.Prediction
	}
	return &e
}
