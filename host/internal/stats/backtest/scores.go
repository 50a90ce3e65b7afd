package backtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/numeric"
)

// Mean is a running average.
type Mean struct {
	sum float64
	N   int
}

// Add takes in one value.
func (m *Mean) Add(x float64) { m.sum, m.N = m.sum+x, m.N+1 }

// Count takes in whether something happened, to average into a share.
func (m *Mean) Count(happened bool) {
	if m.N++; happened {
		m.sum++
	}
}

// Value returns the average, or nil if there is none or it is not finite.
func (m *Mean) Value() *float64 { return result.Finite(m.sum / float64(m.N)) }

// leastLog stands in for the log of a probability that underflows or is zero,
// so that one impossible outcome ruins a score without erasing it.
const leastLog = -700

// Scores returns a candidate's scores, or nil if it was not tested.
func (p *Plan) Scores(candidate int) *result.Scores {
	s := &result.Scores{Predictions: make([]*float64, len(p.Folds))}
	var errors, logScore, coverage Mean
	for i, f := range p.Folds {
		errors.Add(f.Errors()[candidate])
		fit := f.Fit(candidate)
		if fit == nil {
			s.Missed++
			continue
		}
		s.Folds++
		s.Predictions[i] = result.Finite(fit.Expected.Value)
		actual, tail := float64(f.Actual), (1-p.level)/2
		if c := fit.Count; c != nil {
			logScore.Add(-max(c.Log, leastLog))
			coverage.Count(c.AtMost >= tail && c.AtMost-math.Exp(c.Log) < 1-tail)
		} else if b := f.bounded[candidate].Forecast(); b != nil && b.Expected.Kind == result.Prediction {
			coverage.Count(b.Expected.Holds(actual))
		}
	}
	if s.Folds > 0 {
		s.Error, s.LogScore, s.Coverage = errors.Value(), logScore.Value(), coverage.Value()
	}
	s.NextGap, s.Imprecise = p.gapScores(candidate), p.impreciseScores(candidate)
	if s.Folds == 0 && s.NextGap == nil && s.Imprecise == nil {
		return nil
	}
	return s
}

// Lost returns the number of folds in which a candidate failed, and the first reason.
func (p *Plan) Lost(candidate int) (folds int, reason string) {
	for _, f := range slices.Concat(p.Cuts(), p.steps) {
		if job := f.Jobs[candidate]; job != nil && job.Answer.Status == result.Failed {
			folds, reason = folds+1, cmp.Or(reason, job.Answer.Reason)
		}
	}
	return folds, reason
}

// gapScores gives the measures of Mostafa and Ramachandran, equations (3.1) to
// (3.5), and the prequential likelihood and u-plot of Abdel-Ghaly, Chan and Littlewood.
func (p *Plan) gapScores(candidate int) *result.GapScores {
	s := &result.GapScores{}
	var squared, absolute, relative, relativeToEstimate Mean
	var residuals []float64
	prequential := 0.0
	for _, f := range p.steps {
		fit := f.Fit(candidate)
		if fit == nil {
			continue
		}
		if c := fit.Gap; c != nil {
			s.U = append(s.U, min(max(c.AtMost, 0), 1))
			prequential += max(c.Log, leastLog)
		}
		if fit.NextGap == nil || f.Past.Kind == history.Counts {
			continue
		}
		predicted := fit.NextGap.Value
		residual := math.Abs(f.Gap - predicted)
		residuals = append(residuals, residual)
		squared.Add(residual * residual)
		absolute.Add(residual)
		if f.Gap > 0 {
			relative.Add(residual / f.Gap)
		}
		if predicted > 0 {
			relativeToEstimate.Add(residual / predicted)
		}
	}
	if s.Predictions = len(residuals); s.Predictions == 0 && len(s.U) == 0 {
		return nil
	}
	if s.Predictions > 0 {
		s.MdAR = result.Finite(numeric.Median(residuals))
	}
	s.MSE, s.MAVD, s.MMRE, s.MMER = squared.Value(), absolute.Value(), relative.Value(), relativeToEstimate.Value()
	if len(s.U) > 0 {
		slices.Sort(s.U)
		s.Prequential, s.UDistance = result.Finite(prequential), result.Finite(distanceFromUniform(s.U))
	}
	return s
}

func distanceFromUniform(sorted []float64) float64 {
	distance, n := 0.0, float64(len(sorted))
	for i, u := range sorted {
		distance = max(distance, u-float64(i)/n, float64(i+1)/n-u)
	}
	return distance
}

// impreciseScores gives R1 to R4 of Utkin's "Imprecise Software Reliability", on
// the shortest prediction for which the candidate has imprecise bounds.
func (p *Plan) impreciseScores(candidate int) *result.ImpreciseScores {
	count := func(f *Fold) float64 { return float64(f.Actual) }
	var s *result.ImpreciseScores
	if len(p.steps) > 0 && p.steps[0].Past.Kind == history.Counts {
		s = scoreImprecise("next interval", p.steps, candidate, expected, count)
	} else {
		s = scoreImprecise("next gap", p.steps, candidate, nextGap, func(f *Fold) float64 { return f.Gap })
	}
	if s == nil {
		s = scoreImprecise("horizon", p.Folds, candidate, expected, count)
	}
	return s
}

func expected(a *model.Answer) *result.Estimate { return &a.Expected }
func nextGap(a *model.Answer) *result.Estimate  { return a.NextGap }

func scoreImprecise(of string, folds []*Fold, candidate int, predicted func(*model.Answer) *result.Estimate, actual func(*Fold) float64) *result.ImpreciseScores {
	var lower, upper, mixed, precise Mean
	for _, f := range folds {
		fit := f.bounded[candidate].Forecast()
		if fit == nil {
			continue
		}
		e := predicted(fit)
		if e == nil || e.Kind != result.Imprecise || e.Upper == nil {
			continue
		}
		lower.Add(math.Abs(*cmp.Or(e.Lower, new(0.0)) - actual(f)))
		upper.Add(math.Abs(*e.Upper - actual(f)))
		mixed.Add(math.Abs(e.Value - actual(f)))
		if counterpart := f.precise[candidate].Forecast(); counterpart != nil && predicted(counterpart) != nil {
			precise.Add(math.Abs(predicted(counterpart).Value - actual(f)))
		}
	}
	if mixed.N == 0 {
		return nil
	}
	return &result.ImpreciseScores{Of: of, Predictions: mixed.N, R1: lower.Value(), R2: upper.Value(), R3: mixed.Value(), R4: precise.Value()}
}
