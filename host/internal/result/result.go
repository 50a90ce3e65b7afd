// Package result defines what srgm reports. Its JSON form is a stored format:
// keys may be added, never renamed or removed. Every other output is a view of it.
//
// All numbers are finite. One that does not exist, or a bound that the data do
// not give, is a nil pointer and has no key.
package result

import (
	"math"
	"sort"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history/calendar"
)

// Schema is the format version of JSON results.
const Schema = 1

// Result is all that is known about one history.
type Result struct {
	Schema int    `json:"schema"`
	Srgm   string `json:"srgm"`
	Data   Data   `json:"data,omitzero"`
	// Error is why the history could not be read or analysed.
	Error string `json:"error,omitempty"`
	// Lost lists the models that failed, on the whole history or in a backtest.
	Lost          []Loss         `json:"lost,omitempty"`
	Decision      *Decision      `json:"decision,omitempty"`
	Trend         *Trend         `json:"trend,omitempty"`
	Forecast      *Forecast      `json:"forecast,omitempty"`
	Release       *Release       `json:"release,omitempty"`
	Open          *Open          `json:"open,omitempty"`
	Gate          *Gate          `json:"gate,omitempty"`
	Demonstration *Demonstration `json:"demonstration,omitempty"`
	Backtest      *Backtest      `json:"backtest,omitempty"`
	Horizon       float64        `json:"horizon,omitempty"`
	Fits          []Fit          `json:"fits,omitempty"`
	Holdout       *Holdout       `json:"holdout,omitempty"`
	Observed      Points         `json:"observed,omitzero"`
	Curves        *Curves        `json:"curves,omitempty"`
	Plugins       []Plugin       `json:"plugins,omitempty"`
	Config        *config.Config `json:"config,omitempty"`
	Method        Method         `json:"-"`
}

// Method holds the choices behind a result that its words depend on.
type Method struct {
	Level float64
	// Selection is the rule for choosing models, and DriftShare the drifting rate's share at the start.
	Selection  string
	DriftShare float64
	// HasEffortPlan says that the coming intervals' effort was given.
	HasEffortPlan bool
}

// Loss is what one model's crashes, time-outs or other failures cost.
type Loss struct {
	Model string `json:"model"`
	// Fit says that its fit to the whole history is lost, and Folds counts the others.
	Fit    bool   `json:"fit"`
	Folds  int    `json:"folds"`
	Reason string `json:"reason"`
}

// Data says what was read, and how.
type Data struct {
	Source     string   `json:"source"`
	Sheet      string   `json:"sheet,omitempty"`
	Group      string   `json:"group,omitempty"`
	Kind       string   `json:"kind,omitempty"`
	Failures   int      `json:"failures"`
	End        float64  `json:"end"`
	Intervals  int      `json:"intervals,omitempty"`
	Systems    int      `json:"systems,omitempty"`
	Covariates []string `json:"covariates,omitempty"`
	Unit       string   `json:"unit,omitempty"`
	// Origin is the moment of time 0, for dated input.
	Origin string `json:"origin,omitempty"`
	// Usage is set, in place of Origin, where the Unit is one of use.
	Usage     *calendar.Usage `json:"usage,omitempty"`
	StartDate string          `json:"start_date,omitempty"`
	EndDate   string          `json:"end_date,omitempty"`
	Layout    string          `json:"layout,omitempty"`
	SHA256    string          `json:"sha256,omitempty"`
	Notes     []string        `json:"notes,omitempty"`
	// Account says which rows and columns were used, and which were not.
	Account []string `json:"account,omitempty"`
	// Incomplete holds the ways in which the export says that it is not whole.
	Incomplete []string `json:"incomplete,omitempty"`
	// EndInDoubt says why the end of the observation cannot be taken on trust.
	EndInDoubt string `json:"end_in_doubt,omitempty"`
	// Warnings are further reasons to doubt the count.
	Warnings []string `json:"warnings,omitempty"`
}

// Objections returns all that the reader found against the data, each as a clause.
func (d Data) Objections() (doubts []string) {
	for _, reason := range d.Incomplete {
		doubts = append(doubts, "the export is incomplete: "+reason)
	}
	if d.EndInDoubt != "" {
		doubts = append(doubts, d.EndInDoubt)
	}
	return append(doubts, d.Warnings...)
}

// The Source of data that are in no file.
const (
	Piped  = "stdin"
	Pasted = "pasted table"
)

// Clock says how the history measures time.
func (d Data) Clock() calendar.Clock {
	clock := calendar.ClockAt(d.Origin, d.Unit)
	clock.Usage = d.Usage
	return clock
}

// OnCalendar returns the data with days as their unit, if that was one of use.
func (d Data) OnCalendar() Data {
	if d.Usage != nil {
		d.End = d.Usage.Day(d.End)
		d.Unit = "days"
		d.Origin = d.Usage.Origin
		d.Usage = nil
	}
	return d
}

// Name identifies the history among those of a run.
func (d Data) Name() string {
	name := d.Source
	for _, part := range []string{d.Sheet, d.Group} {
		if part != "" {
			name += " [" + part + "]"
		}
	}
	return name
}

// Plugin identifies a plugin that took part.
type Plugin struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// Direction is the outcome of a trend test.
type Direction string

// The directions.
const (
	Growth Direction = "growth"
	Stable Direction = "stable"
	Decay  Direction = "decay"
)

// CriticalLaplace is the size of the Laplace statistic that is significant at 5%.
const CriticalLaplace = 1.959963984540054

// Trend is the Laplace test of the whole history, and of its second half.
type Trend struct {
	Laplace *float64 `json:"laplace,omitempty"`
	PValue  *float64 `json:"p_value,omitempty"`
	// Dispersion is the variance of the counts as a multiple of Poisson's. The
	// p-value and the verdicts allow for it.
	Dispersion    float64   `json:"dispersion,omitempty"`
	Verdict       Direction `json:"verdict"`
	RecentLaplace *float64  `json:"recent_laplace,omitempty"`
	RecentVerdict Direction `json:"recent_verdict"`
	// Relapse is set if the newest failures are far more than were to be expected.
	// RecentVerdict is then decay.
	Relapse *Relapse `json:"relapse,omitempty"`
	// RunningLaplace and RunningMean are the statistic and the mean time between
	// failures as they stood at each time.
	RunningLaplace Points `json:"running_laplace,omitzero"`
	RunningMean    Points `json:"running_mean,omitzero"`
}

// Relapse is the Failures in the last Span of a history, and those that had been
// Expected when it began.
type Relapse struct {
	Span     float64 `json:"span"`
	Failures int     `json:"failures"`
	Expected float64 `json:"expected"`
}

// Worsening reports whether failures are coming faster of late, or overall with no turn.
func (t *Trend) Worsening() bool {
	return t.RecentVerdict == Decay || t.Verdict == Decay && t.RecentVerdict != Growth
}

// Improving reports growth that has not turned round.
func (t *Trend) Improving() bool { return t.Verdict == Growth && !t.Worsening() }

// Slowing reports growth, overall or of late, that has not turned round.
func (t *Trend) Slowing() bool { return t.Improving() || t.RecentVerdict == Growth }

// Points is a series of points.
type Points struct {
	X []float64 `json:"x"`
	Y []float64 `json:"y"`
}

// Add appends a point, unless it is not finite.
func (p *Points) Add(x, y float64) {
	if Finite(x) != nil && Finite(y) != nil {
		p.X, p.Y = append(p.X, x), append(p.Y, y)
	}
}

// At reads a curve of two or more points between them.
func (p Points) At(x float64) float64 {
	i := min(max(1, sort.SearchFloat64s(p.X, x)), len(p.X)-1)
	return p.Y[i-1] + (p.Y[i]-p.Y[i-1])*(x-p.X[i-1])/(p.X[i]-p.X[i-1])
}

// Band is a curve with an interval round it.
type Band struct {
	Points
	Lower []float64 `json:"lower"`
	Upper []float64 `json:"upper"`
}

// Add appends a point, unless some part of it is not finite.
func (b *Band) Add(x, y, lower, upper float64) {
	if Finite(x+y+lower+upper) != nil {
		b.Points.Add(x, y)
		b.Lower, b.Upper = append(b.Lower, lower), append(b.Upper, upper)
	}
}

// Periods counts the failures of the recent past between Edges, which lie about
// Length apart. Name is that of a period of the calendar, such as "week".
type Periods struct {
	Name   string    `json:"name,omitempty"`
	Length float64   `json:"length"`
	Edges  []float64 `json:"edges"`
	Counts []int     `json:"counts"`
}

// Curves are the data and the forecast as a report plots them.
type Curves struct {
	Cumulative Points `json:"cumulative,omitzero"`
	// Rate is the observed failures per unit of time, at the middle of each bin.
	Rate    Points  `json:"rate,omitzero"`
	Periods Periods `json:"periods,omitzero"`
	// Smoothed is the rate behind those, up to now. Intensity is the rate from now
	// on, and Likely the same with its central 50% interval.
	Smoothed    Band `json:"smoothed_rate,omitzero"`
	Intensity   Band `json:"intensity,omitzero"`
	Likely      Band `json:"likely_intensity,omitzero"`
	Forecast    Band `json:"forecast,omitzero"`
	Reliability Band `json:"reliability,omitzero"`
}

// The kinds of bounds that the host tells apart.
const (
	Prediction = "prediction"
	Imprecise  = "imprecise"
)

// Interval is a pair of bounds and their kind.
type Interval struct {
	Lower *float64 `json:"lower,omitempty"`
	Upper *float64 `json:"upper,omitempty"`
	Kind  string   `json:"bounds,omitempty"`
}

// Holds reports whether x lies within the bounds that there are.
func (i Interval) Holds(x float64) bool {
	return (i.Lower == nil || *i.Lower <= x) && (i.Upper == nil || x <= *i.Upper)
}

// Estimate is a value with optional bounds.
type Estimate struct {
	Value float64 `json:"value"`
	Interval
}

// Finite returns a pointer to x, or nil if x is NaN or infinite.
func Finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Stretched returns the points with each X multiplied by a factor.
func (p Points) Stretched(factor float64) (stretched Points) {
	for i, x := range p.X {
		stretched.Add(x*factor, p.Y[i])
	}
	return stretched
}
