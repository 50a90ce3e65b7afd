package backtest

import "github.com/srgm/srgm/host/internal/result"

// Tally is how one way of forecasting did on the folds of one history.
type Tally struct {
	Error  float64
	Missed int
	// Coverage is nil without intervals.
	Coverage *float64
}

// Tallies returns one for each candidate, and then one for each further list of
// forecasts, which has an entry for every fold.
func (p *Plan) Tallies(further [][]*result.Estimate) (tallies []Tally) {
	folds := float64(len(p.Folds))
	for i := range p.Folds[0].Jobs {
		tally := Tally{Missed: len(p.Folds)}
		if s := p.Scores(i); s != nil {
			tally.Missed, tally.Coverage = s.Missed, s.Coverage
		}
		for _, f := range p.Folds {
			tally.Error += f.Errors()[i] / folds
		}
		tallies = append(tallies, tally)
	}
	for _, forecasts := range further {
		var tally Tally
		var coverage Mean
		for i, f := range p.Folds {
			tally.Error += Error(forecasts[i].Value, f.Actual) / folds
			if forecasts[i].Kind != "" {
				coverage.Count(forecasts[i].Holds(float64(f.Actual)))
			}
		}
		tally.Coverage = coverage.Value()
		tallies = append(tallies, tally)
	}
	return tallies
}
