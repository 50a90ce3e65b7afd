package sdk

// Fit is a model estimated on one history. Expected is required. Every other
// field is a capability that stays zero where the model lacks it, or where the
// quantity does not exist for this history.
//
// The functions are called from one goroutine, and only when the host wants
// their answer, so costly work belongs inside them. A level lies in (0, 1); a
// function that returns an Estimate gets level 0 when no bounds are wanted.
type Fit struct {
	// Expected returns the failures expected in (End, End+horizon]. It never
	// falls as the horizon grows, and is asked about horizons of up to a thousand
	// times the history's length, where it may overflow to +Inf.
	Expected func(horizon float64) float64
	// ExpectedBounds returns bounds on Expected.
	ExpectedBounds func(horizon, level float64) Bounds

	// Limit, if not empty, gives the fit the status "limit" and says on which
	// boundary the optimum lies. The functions then follow the limiting curve.
	Limit string
	// Notes tell the user what else they should know about this fit.
	Notes []string

	// Params are the estimates, in the history's unit of time.
	Params []Quantity
	// ParamBounds returns bounds for some or all of Params, by name.
	ParamBounds func(level float64) map[string]Bounds
	Likelihood  *Likelihood

	// Mean returns the fitted cumulative failures at time t, from 0 on. Past End
	// it must grow as Expected does.
	Mean func(t float64) float64
	// Intensity returns the failures per unit of time at t > 0. Past End it must
	// be the slope of Expected.
	Intensity func(t float64) float64
	// NextGap predicts the wait from End to the next failure. It reports false
	// if the model expects none.
	NextGap func(level float64) (Estimate, bool)
	// Remaining estimates the faults not yet found.
	Remaining func(level float64) Estimate

	// CountDistribution returns P(N ≤ k) and ln P(N = k) for the number of
	// failures N in the horizon.
	CountDistribution func(horizon float64, k int) (cdf, logProb float64)
	// GapDistribution returns P(X ≤ x) and the log density at x for the wait X
	// from End to the next failure.
	GapDistribution func(x float64) (cdf, logDensity float64)

	// Details returns what only this model knows; the host shows it generically.
	Details func(level float64) Details
}

// BoundsKind says what a pair of bounds means.
type BoundsKind string

// The kinds of bounds.
const (
	// Confidence bounds cover a parameter or a mean in repeated sampling.
	Confidence BoundsKind = "confidence"
	// Credible bounds hold posterior probability.
	Credible BoundsKind = "credible"
	// Prediction bounds cover the future observation itself.
	Prediction BoundsKind = "prediction"
	// Imprecise bounds are the extremes over a set of models; they have no level.
	Imprecise BoundsKind = "imprecise"
)

// Bounds is an interval. The zero value means that there is none; an infinite
// end means that the data do not bound that side.
type Bounds struct {
	Kind         BoundsKind
	Lower, Upper float64
}

// Estimate is a value with optional bounds.
type Estimate struct {
	Value  float64
	Bounds Bounds
}

// Quantity is a named, finite number with optional bounds. The name becomes a
// JSON key: it has letters, digits and underscores.
type Quantity struct {
	Name   string
	Value  float64
	Bounds Bounds
}

// Likelihood is the maximised log-likelihood of a fit.
type Likelihood struct {
	Log float64
	// Params is the number of parameters estimated.
	Params int
	// Comparable says that Log is the ordinary density or probability of the
	// whole history, with constants and failure-free time at the end. Only then
	// does the host derive AIC and BIC and compare the fit with others by them.
	Comparable bool
}
