package result

// Source says what kind of forecast one is.
type Source string

// The sources.
const (
	Combined    Source = "combined"
	SingleModel Source = "single"
	FleetModel  Source = "fleet"
)

// Forecast is the number of failures predicted for the horizon.
type Forecast struct {
	Horizon float64 `json:"horizon"`
	// Date is the last day of the horizon, for dated input.
	Date     string  `json:"date,omitempty"`
	Expected float64 `json:"expected"`
	Lower    float64 `json:"lower"`
	Upper    float64 `json:"upper"`
	Level    float64 `json:"level"`
	// Size is that of the negative binomial with the same spread.
	Size      float64 `json:"size"`
	Criterion string  `json:"criterion"`
	Source    Source  `json:"source,omitempty"`
	// Model names the one fit behind a forecast that is not combined.
	Model string `json:"model,omitempty"`
	// DriftWeight is the drifting rate's share; with the fits' weights it makes 1.
	DriftWeight float64 `json:"drift_weight"`
	// Models counts the candidates with a weight.
	Models int `json:"models"`
	// Baseline is what the rate of the last quarter of the history would give.
	Baseline float64 `json:"baseline"`
	// Notes are the Caveats in words.
	Notes   []string `json:"notes,omitempty"`
	Caveats []Caveat `json:"-"`
}

// Caveat is a way in which a forecast is not what was asked for.
type Caveat int

// The caveats.
const (
	// NoScore means that no model has a score by the criterion, so all are combined.
	NoScore Caveat = iota
	// PoissonOnly means that a fleet's model gives no bounds on the count.
	PoissonOnly
	// RecentFleet means that a fleet's recent failures have overruled its model.
	RecentFleet
)

// Release holds the answers for a release meeting.
type Release struct {
	Intensity *Estimate `json:"intensity,omitempty"`
	MTBF      *Estimate `json:"mtbf,omitempty"`
	Mission   *Mission  `json:"mission,omitempty"`
	Target    *Target   `json:"target,omitempty"`
	Cost      *Target   `json:"cost_optimal,omitempty"`
	Remaining *Estimate `json:"remaining,omitempty"`
	Next      *Next     `json:"next_failures,omitempty"`
}

// Mission is the chance of no failure in a span of time.
type Mission struct {
	Time        float64  `json:"time"`
	Reliability Estimate `json:"reliability"`
}

// Outlook says whether a target is within reach.
type Outlook string

// The outlooks. Met is more likely so than not; a Decision asks for more.
const (
	Met        Outlook = "met"
	Reachable  Outlook = "reachable"
	NotOnTrend Outlook = "not at this trend"
)

// Target is the further testing after which the intensity is low enough.
type Target struct {
	Intensity float64 `json:"intensity,omitempty"`
	// Reliability is set if the target was given as that of the mission.
	Reliability float64 `json:"reliability,omitempty"`
	Status      Outlook `json:"status"`
	When
	// Chance is that of the target after each span of further testing, from 0 on.
	Chance Points `json:"chance,omitzero"`
	// Milestones are those of a 50%, 80% and 95% chance that are reached.
	Milestones []Milestone `json:"milestones,omitempty"`
}

// When is the further testing after which something has an even chance.
type When struct {
	// Testing has no upper bound if, at the cautious end, that never comes.
	Testing      *Estimate `json:"testing,omitempty"`
	Date         string    `json:"date,omitempty"`
	EarliestDate string    `json:"earliest_date,omitempty"`
	LatestDate   string    `json:"latest_date,omitempty"`
}

// Milestone is the further testing after which a target first has some chance.
type Milestone struct {
	Chance  float64 `json:"chance"`
	Testing float64 `json:"testing"`
	Date    string  `json:"date,omitempty"`
}

// Next says by when so many more failures will have come.
type Next struct {
	Failures int `json:"failures"`
	When
}

// Backtest says how the method and the baseline predicted the history's own past.
type Backtest struct {
	Folds         []Fold   `json:"folds"`
	Error         *float64 `json:"error,omitempty"`
	BaselineError *float64 `json:"baseline_error,omitempty"`
	// Coverage is the share of folds whose interval held what happened.
	Coverage *float64 `json:"coverage,omitempty"`
}

// Fold is one forecast made from a cut-off, with nothing later known.
type Fold struct {
	Until    float64   `json:"until"`
	Horizon  float64   `json:"horizon"`
	Actual   int       `json:"actual"`
	Baseline float64   `json:"baseline"`
	Forecast *Estimate `json:"forecast,omitempty"`
}

// Scores is one model's backtest.
type Scores struct {
	// Predictions has an entry for each fold, null where the model gave none.
	Predictions []*float64 `json:"predictions"`
	// Folds counts those with a forecast, and Missed the others.
	Folds  int `json:"folds"`
	Missed int `json:"missed,omitempty"`
	// Error is the mean of |ln((forecast + 1) / (actual + 1))|. In a missed fold it is
	// above that of every forecast that was made.
	Error *float64 `json:"error,omitempty"`
	// LogScore is the mean of −ln P(actual); lower is better.
	LogScore  *float64         `json:"log_score,omitempty"`
	Coverage  *float64         `json:"coverage,omitempty"`
	NextGap   *GapScores       `json:"next_gap,omitempty"`
	Imprecise *ImpreciseScores `json:"imprecise,omitempty"`
}

// GapScores judges predictions of the next gap, each made just after a failure.
type GapScores struct {
	Predictions int      `json:"predictions"`
	MSE         *float64 `json:"mse,omitempty"`
	MAVD        *float64 `json:"mavd,omitempty"`
	MMRE        *float64 `json:"mmre,omitempty"`
	MMER        *float64 `json:"mmer,omitempty"`
	MdAR        *float64 `json:"mdar,omitempty"`
	// Prequential is the sum of the log predictive densities; higher is better.
	Prequential *float64 `json:"prequential_loglik,omitempty"`
	// U holds the sorted predictive probabilities of the gaps that came, and
	// UDistance their Kolmogorov distance from uniform.
	U         []float64 `json:"u,omitempty"`
	UDistance *float64  `json:"u_distance,omitempty"`
}

// ImpreciseScores are Utkin's mean absolute errors of the lower, upper and mixed
// prediction, and of the model's precise counterpart.
type ImpreciseScores struct {
	// Of is what was predicted: "next gap", "next interval" or "horizon".
	Of          string   `json:"of"`
	Predictions int      `json:"predictions"`
	R1          *float64 `json:"r1,omitempty"`
	R2          *float64 `json:"r2,omitempty"`
	R3          *float64 `json:"r3,omitempty"`
	R4          *float64 `json:"r4,omitempty"`
}
