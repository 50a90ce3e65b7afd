package league

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/result"
)

const (
	resamples = 2000
	// falseClaim is the chance of calling any of some equally good contenders better.
	falseClaim = 0.05
	// negligible is a difference too small to report, as a part of the baseline's error.
	negligible = 0.001
)

// samples holds each row's mean error in every resampling of whole histories.
type samples struct {
	rows      []result.Contender
	baseline  int
	histories int
	means     [][]float64
}

// pair holds two indexes of rows.
type pair [2]int

func mean(values []float64) float64 { return stat.Mean(values, nil) }

func resample(rows []result.Contender, baseline int, seed uint64) *samples {
	s := &samples{rows: rows, baseline: baseline, histories: len(rows[0].Errors), means: make([][]float64, len(rows))}
	rng := rand.New(rand.NewPCG(seed, 0))
	drawn := make([]float64, s.histories)
	for range resamples {
		clear(drawn)
		for range s.histories {
			drawn[rng.IntN(s.histories)]++
		}
		for i, row := range rows {
			s.means[i] = append(s.means[i], stat.Mean(row.Errors, drawn))
		}
	}
	return s
}

// widened turns a normal deviate into Student's, since resampling few histories
// understates their spread (Hesterberg, "What Teachers Should Know About the Bootstrap").
func (s *samples) widened(z float64) float64 {
	n := float64(s.histories)
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(distuv.UnitNormal.CDF(z)) * math.Sqrt(n/(n-1))
}

func (s *samples) skill(row int, level float64) result.Skill {
	of := func(err, baseline float64) float64 {
		const least = 1e-6 // the baseline may be exactly right
		return 1 - max(err, least)/max(baseline, least)
	}
	skill := result.Skill{Value: of(s.rows[row].Error, s.rows[s.baseline].Error)}
	if s.histories < 2 {
		return skill
	}
	values := make([]float64, resamples)
	for b := range values {
		values[b] = of(s.means[row][b], s.means[s.baseline][b])
	}
	slices.Sort(values)
	tail := distuv.UnitNormal.CDF(-s.widened(distuv.UnitNormal.Quantile((1 + level) / 2)))
	skill.Lower = new(stat.Quantile(tail, stat.Empirical, values, nil))
	skill.Upper = new(stat.Quantile(1-tail, stat.Empirical, values, nil))
	return skill
}

// difference returns that of a pair's errors, and its standard error under resampling.
func (s *samples) difference(p pair) (value, spread float64) {
	a, b := s.rows[p[0]], s.rows[p[1]]
	value = a.Error - b.Error
	for i := range a.Errors {
		deviation := a.Errors[i] - b.Errors[i] - value
		spread += deviation * deviation
	}
	return value, math.Sqrt(spread) / float64(s.histories)
}

// hurdle returns the standard errors by which the luckiest of some pairs may differ. It is
// the range statistic of Hansen, Lunde and Nason, "The Model Confidence Set".
func (s *samples) hurdle(pairs []pair) float64 {
	luckiest := make([]float64, resamples)
	for _, p := range pairs {
		value, spread := s.difference(p)
		if spread < 1e-12 {
			continue
		}
		for b := range luckiest {
			luckiest[b] = max(luckiest[b], math.Abs(s.means[p[0]][b]-s.means[p[1]][b]-value)/spread)
		}
	}
	slices.Sort(luckiest)
	onePair := distuv.UnitNormal.Quantile(1 - falseClaim/2)
	return s.widened(max(onePair, stat.Quantile(1-falseClaim, stat.Empirical, luckiest, nil)))
}

// rank says how the first of a pair stands to the second.
func (s *samples) rank(p pair, hurdle float64) result.Rank {
	value, spread := s.difference(p)
	switch {
	case math.Abs(value) <= max(hurdle*spread, negligible*s.rows[s.baseline].Error):
		return result.Alike
	case value < 0:
		return result.Better
	}
	return result.Worse
}
