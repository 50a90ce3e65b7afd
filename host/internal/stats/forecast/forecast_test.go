package forecast

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/decision"
)

// stub is a made-up model.
type stub func(h history.History, q model.Question) *model.Answer

// curve answers from a mean value function alone.
func curve(mean func(h history.History, t float64) float64) stub {
	return func(h history.History, q model.Question) *model.Answer {
		expected := func(ahead float64) float64 { return mean(h, h.End+ahead) - mean(h, h.End) }
		a := &model.Answer{Status: result.OK, Kind: h.Kind, Expected: result.Estimate{Value: expected(q.Horizon)}, Ahead: model.Curve{X: q.Ahead}}
		for _, ahead := range q.Ahead {
			a.Ahead.Y = append(a.Ahead.Y, expected(ahead))
		}
		return a
	}
}

// average forecasts a multiple of the average rate.
func average(factor float64) stub {
	return curve(func(h history.History, t float64) float64 { return factor * float64(h.Failures()) / h.End * t })
}

var recent = curve(func(h history.History, t float64) float64 { return history.RecentRate(h) * t })

func (s stub) claiming(aic float64, kind history.Kind) stub {
	return func(h history.History, q model.Question) *model.Answer {
		a := s(h, q)
		a.Criteria, a.Kind = &model.Criteria{AIC: aic, BIC: aic}, kind
		return a
	}
}

type run struct {
	*result.Result
	weights  []float64
	forecast *Forecast
}

// gate judges some limits as an analysis would.
func (r run) gate(limits config.Limits) *result.Gate {
	var verdicts []result.Verdict
	for _, c := range criterion.Of(&config.Config{Gate: config.Gate{Limits: limits}}, "") {
		scaled, _ := c.ScaledTo(r.forecast.past.History, r.Forecast.Horizon) // the tests' limits are sound
		verdicts = append(verdicts, decision.Judge(scaled, criterion.Figures{Trend: r.Trend, Forecast: r.forecast.Now(scaled)}))
	}
	_, gate := decision.Analysis(r.Result, verdicts)
	return gate
}

func usual() *Method {
	return &Method{Selection: config.Selection{Criterion: config.Combined}, Level: 0.9}
}

func (m *Method) run(h history.History, horizon float64, q Questions, models ...stub) run {
	plan := backtest.New(h, backtest.Window(h, horizon), m.Level, false)
	question := model.Question{Horizon: horizon}
	m.Ask(&question, h, q)
	var whole []*model.Job
	for i := range models {
		whole = append(whole, &model.Job{Candidate: i, History: &h, Question: question})
	}
	answer := func(job *model.Job) { job.Answer = models[job.Candidate](*job.History, job.Question) }
	for _, job := range append(plan.Jobs(len(models)), whole...) {
		answer(job)
	}
	fits := Fits{Asked: whole, Standard: slices.Clone(whole)}
	for i, asked := range whole {
		if job := StandardJob(asked); job != nil {
			answer(job)
			fits.Standard[i] = job
		}
	}
	replay := NewReplay(h, plan)
	f, record := m.Make(replay, horizon, fits)
	r := run{forecast: f, Result: &result.Result{Backtest: record, Trend: replay.Trend(), Curves: Observed(h, horizon), Forecast: f.Predict()}}
	r.Release = f.Conclude(q, r.Curves)
	for _, merit := range f.Merits {
		r.weights = append(r.weights, merit.Weight)
	}
	return r
}

func TestTheTrueModelWinsMostOfTheWeight(t *testing.T) {
	const turn = 2 * math.Pi / 100
	truth := curve(func(_ history.History, t float64) float64 { return 2 * (t - 0.9*math.Cos(turn*t)/turn) })
	models := []stub{truth, recent}
	for factor := 0.7; factor < 1.4; factor *= 1.03 {
		models = append(models, average(factor))
	}
	for seed := range uint64(5) {
		h := historytest.Draw(seed, 1000, 3.8, func(t float64) float64 { return 2 * (1 + 0.9*math.Sin(turn*t)) })
		r := usual().run(h, 40, Questions{}, models...)
		if r.weights[0] < 0.5 {
			t.Errorf("seed %d: its weight is %g", seed, r.weights[0])
		}
		historytest.Near(t, "forecast", r.Forecast.Expected, truth(h, model.Question{Horizon: 40}).Expected.Value, 0.1)
		historytest.Near(t, "the sum of the weights", r.Forecast.DriftWeight+floats.Sum(r.weights), 1, 1e-12)
	}
}

func TestClaimsAndCopiesEarnNothing(t *testing.T) {
	h := historytest.Decaying(1, 200, 0.002, 1000)
	forecast := func(more ...stub) result.Forecast {
		f := *usual().run(h, 200, Questions{}, append([]stub{recent, average(0.5), average(1)}, more...)...).Forecast
		f.Models = 0
		return f
	}
	honest := forecast(average(0.1))
	for name, more := range map[string][]stub{"a boast": {average(0.1).claiming(-1e6, h.Kind)}, "fifty copies": slices.Repeat([]stub{average(0.1)}, 50)} {
		if got := forecast(more...); got.Expected != honest.Expected || got.Upper != honest.Upper {
			t.Errorf("%s gives %+v, not %+v", name, got, honest)
		}
	}
	for _, factor := range []float64{0, 1e12} {
		historytest.Near(t, "with an absurd model", forecast(average(factor)).Expected, forecast().Expected, 0.1)
	}
}

func TestCriteriaAndFilters(t *testing.T) {
	h := historytest.Steady(1, 0.2, 1000)
	// The last has the best AIC, but of other data.
	models := []stub{average(4).claiming(10, h.Kind), average(1).claiming(14, h.Kind), average(2).claiming(1, history.Counts)}
	for _, c := range []struct {
		selection config.Selection
		want      int
	}{
		{config.Selection{Criterion: config.AIC}, 0},
		{config.Selection{Criterion: config.BIC}, 0},
		{config.Selection{Criterion: config.Backtest}, 1},
		{config.Selection{Criterion: config.AIC, MaxError: 0.5}, 1},
	} {
		r := (&Method{Selection: c.selection, Level: 0.9}).run(h, 200, Questions{}, models...)
		if want := models[c.want](h, model.Question{Horizon: 200}).Expected.Value; r.Forecast.Expected != want || r.weights[c.want] != 1 || r.Forecast.DriftWeight != 0 {
			t.Errorf("%+v: got %+v, want %g", c.selection, r.Forecast, want)
		}
	}
	byAIC := &Method{Selection: config.Selection{Criterion: config.AIC}, Level: 0.9}
	if f := byAIC.run(h, 200, Questions{}, recent).Forecast; f.Criterion != config.Combined || len(f.Caveats) != 1 {
		t.Errorf("with no likelihood: got %+v, want a fall-back and a note", f)
	}
}

func TestOneModelCannotOpenAGateByBeingSureAndWrong(t *testing.T) {
	m := usual()
	m.Named = true
	r := m.run(historytest.Steady(1, 0.1, 1000), 200, Questions{}, average(0))
	if gate := r.gate(config.Limits{MaxFailures: new(20.0), MinMTBF: "10"}); r.Forecast.Expected != 0 || gate.Checks[0].Passed || gate.Checks[1].Passed {
		t.Errorf("the forecast is %+v, and the gate %+v", r.Forecast, gate)
	}
}

func TestTheAnswersTellOneStory(t *testing.T) {
	for seed := range uint64(30) {
		slope := (float64(seed%3) - 1) * 0.002
		h := historytest.Draw(seed, 1000, 0.3, func(t float64) float64 { return 0.1 * math.Exp(slope*(t-500)) })
		now := usual().run(h, 200, Questions{}, recent, average(1)).Release.Intensity
		for _, target := range []float64{*now.Lower, 0.7 * now.Value, 1.01 * now.Value, 0.99 * *now.Upper, 1.01 * *now.Upper} {
			r := usual().run(h, 200, Questions{TargetIntensity: target}, recent, average(1))
			answer, gate := r.Release.Target, r.gate(config.Limits{MaxIntensity: &target})
			switch chance := answer.Chance.Y; {
			case gate.Passed != (chance[0] >= 0.95), (answer.Status == result.Met) != (now.Value <= target):
				t.Errorf("seed %d: the gate is %+v and the target %s, with a chance of %g", seed, gate, answer.Status, chance[0])
			case (answer.Status == result.NotOnTrend) != (slices.Max(chance) < 0.5), r.Trend.Worsening() && answer.Status == result.Reachable:
				t.Errorf("seed %d: the target is %s, its best chance %g and the trend %s", seed, answer.Status, slices.Max(chance), r.Trend.Verdict)
			}
		}
	}
}

func TestAMissionTargetIsMetJustWhenTheMissionIs(t *testing.T) {
	h := historytest.Decaying(1, 300, 0.003, 1000)
	now := usual().run(h, 200, Questions{Mission: 5}, recent).Release.Mission.Reliability.Value
	for factor, want := range map[float64]result.Outlook{0.99: result.Met, 1.01: result.Reachable} {
		if got := usual().run(h, 200, Questions{Mission: 5, TargetReliability: factor * now}, recent).Release.Target.Status; got != want {
			t.Errorf("%g times today's reliability is %s", factor, got)
		}
	}
}

func TestTheNextFailuresComeWhenTheForecastSays(t *testing.T) {
	h := historytest.Steady(1, 20, 1000)
	for _, k := range []int{1, 30, 2000} {
		wait := usual().run(h, 200, Questions{Next: k}, average(1)).Release.Next.Testing.Value
		historytest.Near(t, "the median of a gamma wait", wait, (float64(k)-1.0/3)/20, 0.12)
	}
}

func TestTheUnitOfTimeChangesNothing(t *testing.T) {
	h := historytest.Crow(t)
	want := usual().run(h, 500, Questions{TargetIntensity: 0.004}, recent, average(1))
	for _, factor := range []float64{1e-7, 1e9} {
		got := usual().run(historytest.Rescale(h, factor), 500*factor, Questions{TargetIntensity: 0.004 / factor}, recent, average(1))
		historytest.Near(t, "expected", got.Forecast.Expected, want.Forecast.Expected, 1e-6)
		historytest.Near(t, "testing", got.Release.Target.Testing.Value/factor, want.Release.Target.Testing.Value, 1e-6)
	}
}

func TestEdges(t *testing.T) {
	times := func(end float64, at ...float64) history.History {
		return history.History{Kind: history.Times, Times: at, End: end}
	}
	for name, c := range map[string]struct {
		h           history.History
		least, most float64 // for the upper end, in a fifth of the history
	}{
		"no failure":              {times(100), 1, 3},
		"one failure":             {times(100, 30), 1, 4},
		"all at the end":          {times(100, slices.Repeat([]float64{100}, 40)...), 10, 1e5},
		"all in one interval":     {historytest.Counts(40), 8, 60},
		"a silence after a burst": {times(1000, slices.Repeat([]float64{1}, 200)...), 0, 5},
		"a million failures":      {historytest.Steady(1, 1000, 999), 200_000, 215_000},
	} {
		for _, horizon := range []float64{c.h.End / 5, 10 * c.h.End} {
			r := usual().run(c.h, horizon, Questions{Mission: 1, TargetIntensity: 0.001, Next: 3, Curves: true}, recent, average(1))
			f := r.Forecast
			if _, err := json.Marshal(r.Result); err != nil || f.Lower > f.Expected+0.5 || f.Expected > f.Upper+0.5 || f.Upper < c.least || f.Upper > c.most*25*horizon*horizon/(c.h.End*c.h.End) {
				t.Errorf("%s: %+v, %v", name, f, err)
			}
		}
	}
}
