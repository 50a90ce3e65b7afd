package result

import "slices"

// Outcome is the answer to "may we release?".
type Outcome string

// The outcomes.
const (
	// Undecided means that the data, or the lack of a forecast, allow no yes.
	Undecided Outcome = "undecided"
	NotReady  Outcome = "not ready"
	// NotSure means that nothing has failed, but that something is not yet shown.
	NotSure  Outcome = "not sure"
	NotAsked Outcome = "not asked"
	Ready    Outcome = "ready"
)

// Risk orders outcomes: the higher, the further from a release.
func (o Outcome) Risk() int {
	return slices.Index([]Outcome{Ready, NotAsked, NotSure, NotReady, Undecided}, o)
}

// Decision is made once for each history. Every output, and the exit status, only read it.
type Decision struct {
	Ready   bool    `json:"ready"`
	Outcome Outcome `json:"outcome"`
	// Fails says that a gate or a demonstration test was not passed, which is exit status 1.
	Fails bool `json:"fails"`
	// HeldBy names the criteria that stand in the way of "ready".
	HeldBy []string `json:"held_by,omitempty"`
	Doubts []Doubt  `json:"-"`

	// Summary, Reasons and Warnings put the rest into words.
	Summary  string   `json:"summary"`
	Reasons  []string `json:"reasons,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// The criteria of a decision. Those of a gate are named as in the config.
const (
	RateTarget     = "target"
	OpenBugTarget  = "target_open"
	MaxOpen        = "max_open"
	AcceptedTest   = "demonstration"
	RequireGrowth  = "require_growth"
	MaxFailures    = "max_failures"
	MaxIntensity   = "max_intensity"
	MinMTBF        = "min_mtbf"
	MinReliability = "min_reliability"
	CompleteData   = "complete_data"
	KnownEnd       = "known_end"
	HasForecast    = "forecast"
)

// Doubt is a reason to trust a decision less. The result has its figures.
type Doubt int

// The doubts, in the order in which they are told.
const (
	DoubtfulData Doubt = iota
	Relapsed
	ReadyButWorsening
	GrowingPile
	RateChanged
	UnderTarget
	LostFits
	UnusedEffort
	FewFailures
	LongHorizon
	LowLevel
	ForecastCaveats
)

// Gate is the outcome of the release gate.
type Gate struct {
	Passed bool    `json:"passed"`
	Checks []Check `json:"checks"`
}

// Check is one criterion of a gate, and how it fared.
type Check struct {
	Name      string   `json:"name"`
	Passed    bool     `json:"passed"`
	Threshold *float64 `json:"threshold,omitempty"`
	Value     *float64 `json:"value,omitempty"`
	Reason    string   `json:"reason"`
}
