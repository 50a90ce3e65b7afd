package forecast

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
)

// entrant is a candidate that may be given a weight, with its record in the trials.
type entrant struct {
	index int
	// error is the mean of the trials' errors, and evidence the sum of their gains.
	error, evidence float64
	tested, missed  int
	// forecasts holds the logs of all that it predicted, NaN for a missed trial.
	forecasts []float64
}

// fullBacktest is the number of trials that earns the models their whole starting share.
const fullBacktest = 5

func (m *Method) mayStandAlone() bool { return m.Named || m.Selection.Criterion != config.Combined }

// weigh sets the weights by the criterion.
func (f *Forecast) weigh(verdicts []verdict) {
	f.Merits = make([]result.Merit, len(f.fits.Standard))
	f.criterion = f.method.Selection.Criterion
	entrants := f.admit(verdicts)
	if len(entrants) == 0 {
		return
	}
	if f.criterion != config.Combined {
		if f.pickBest(entrants) {
			return
		}
		f.criterion, f.caveats = config.Combined, append(f.caveats, result.NoScore)
	}
	if f.method.Named {
		f.choose(entrants[0], result.OnlyNamed)
		return
	}
	f.share(entrants, len(verdicts))
}

// admit applies the filters, and returns the models that pass.
func (f *Forecast) admit(verdicts []verdict) (entrants []entrant) {
	selection := f.method.Selection
	for i, job := range f.fits.Standard {
		if job.Forecast() == nil {
			continue
		}
		e := enter(i, job.Expected(f.fits.window), verdicts)
		merit := &f.Merits[i]
		merit.Evidence, merit.Score, merit.Missed = e.evidence, e.error, e.missed
		switch {
		case i < len(f.method.Advisory) && f.method.Advisory[i]:
			merit.Standing = result.OnlyExplains
		case selection.SkipLimit && job.Answer.Status == result.Limit:
			merit.Standing = result.AtLimit
		case selection.MaxError > 0 && len(verdicts) > 0 && e.error > selection.MaxError:
			merit.Standing = result.AboveMaxError
		default:
			entrants = append(entrants, e)
		}
	}
	return entrants
}

func enter(index int, expected float64, verdicts []verdict) entrant {
	e := entrant{index: index, forecasts: append(make([]float64, 0, 1+len(verdicts)), math.Log1p(expected))}
	for _, v := range verdicts {
		e.error += v.Errors()[index] / float64(len(verdicts))
		e.evidence += v.gains[index]
		forecast := math.NaN()
		if fit := v.Fit(index); fit != nil {
			forecast = math.Log1p(fit.Expected.Value)
			e.tested++
		}
		e.forecasts = append(e.forecasts, forecast)
	}
	e.missed = len(verdicts) - e.tested
	return e
}

// alike reports whether two models forecast the same, to about 2%, at every cut-off
// where both did, and gained the same by it. Skipping a trial thus buys no weight of
// its own.
func alike(a, b entrant) bool {
	const sameEvidence = 1
	return (a.missed+b.missed > 0 || math.Abs(a.evidence-b.evidence) < sameEvidence) && slices.EqualFunc(a.forecasts, b.forecasts, func(x, y float64) bool {
		return math.Abs(x-y) <= 0.02*min(1, max(x, y)) || math.IsNaN(x) || math.IsNaN(y)
	})
}

// odds multiply a model's starting share. Evidence against it counts threefold. Evidence for
// it counts little until it is beyond luck, and then twofold.
func (e entrant) odds() float64 {
	const against, within, beyond = 3, 0.2, 2
	return math.Exp(against*min(e.evidence, 0) + within*min(max(e.evidence, 0), luck) + beyond*max(e.evidence-luck, 0))
}

// share starts the drifting rate with its weight, and splits the rest between the
// distinct forecasts. Each is then multiplied by its odds.
func (f *Forecast) share(entrants []entrant, trials int) {
	groups := f.group(entrants)
	start := f.method.Selection.Drift()
	each := (1 - start) * min(1, float64(trials)/fullBacktest) / float64(len(groups))
	total := start
	for _, g := range groups {
		total += each * g[0].odds()
	}
	if total == 0 {
		f.blend = combined{driftWeight: 1}
		return
	}
	c := combined{driftWeight: start / total}
	for _, g := range groups {
		weight := each * g[0].odds() / total
		if weight > 0 {
			c.members = append(c.members, f.member(g[0], weight))
		}
		odds := 0.0
		for _, e := range g {
			odds += e.odds()
		}
		for _, e := range g {
			merit := &f.Merits[e.index]
			merit.Standing, merit.Weight, merit.Alike = result.Weighted, weight*e.odds()/odds, len(g)
		}
	}
	f.blend = c
}

// group puts together the models that forecast alike. The first of each group has
// missed the fewest trials.
func (f *Forecast) group(entrants []entrant) (groups [][]entrant) {
	slices.SortStableFunc(entrants, func(a, b entrant) int { return a.missed - b.missed })
	for _, e := range entrants {
		i := slices.IndexFunc(groups, func(g []entrant) bool { return alike(g[0], e) })
		switch {
		case e.tested == 0:
			f.Merits[e.index].Standing = result.Untested
		case i >= 0:
			groups[i] = append(groups[i], e)
		default:
			groups = append(groups, []entrant{e})
		}
	}
	return groups
}

func (f *Forecast) member(e entrant, weight float64) member {
	return member{asked: f.fits.Asked[e.index], standard: f.fits.Standard[e.index], weight: weight, evidence: e.evidence}
}

func (f *Forecast) choose(e entrant, standing result.Standing) {
	f.Merits[e.index].Weight, f.Merits[e.index].Standing = 1, standing
	f.blend = single{f.member(e, 1)}
}
