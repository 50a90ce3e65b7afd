package result

// Standing says what became of a candidate when the weights were set.
type Standing int

// The standings.
const (
	GaveNoForecast Standing = iota
	// OnlyExplains is a model of effort that was not asked for by name.
	OnlyExplains
	AtLimit
	AboveMaxError
	Untested
	Weighted
	OnlyNamed
	BestScore
	Outscored
	Unscored
	ForecastsFleet
	SpareFleetModel
)

// Merit holds the figures behind a fit's weight.
type Merit struct {
	Standing Standing
	Weight   float64
	// Evidence is the log of the odds that the trials give it over the drifting rate.
	Evidence float64
	// Score is its backtest error or its criterion, and Behind how far that is above the best.
	Score, Behind float64
	// Missed counts the trials without a forecast, and Alike the models that share its weight.
	Missed, Alike int
}
