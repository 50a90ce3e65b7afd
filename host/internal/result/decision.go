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

// Risk is the one ordering of outcomes: the higher, the further from a release. A plain no
// outranks a doubt, since rows that are missing or mistyped could only have made things look better.
func (o Outcome) Risk() int {
	return slices.Index([]Outcome{Ready, NotAsked, NotSure, Undecided, NotReady}, o)
}

// Decision is made once for each history. Every output, and the exit status, only read it.
type Decision struct {
	Ready   bool    `json:"ready"`
	Outcome Outcome `json:"outcome"`
	// Fails says that a gate or a demonstration test was not passed, which is exit status 1.
	Fails bool `json:"fails"`
	// HeldBy names the criteria that stand in the way of "ready".
	HeldBy   []string  `json:"held_by,omitempty"`
	Verdicts []Verdict `json:"-"`
	Cautions []Caution `json:"-"`

	// Chance is that of the decision being "ready" after each span of further time, from 0 on.
	// Milestones are those of an even chance and of 80% that are within reach.
	Chance     Points      `json:"chance,omitzero"`
	Milestones []Milestone `json:"milestones,omitzero"`
	// Dateless names the criteria that reach no even chance.
	Dateless  []string  `json:"dateless,omitempty"`
	Planned   *Prospect `json:"planned,omitempty"`
	AtHorizon *Prospect `json:"-"`
	// Doubts names those that bear on a criterion, and Accepted those that the team has settled.
	Doubts   []string `json:"doubts,omitzero"`
	Accepted []string `json:"accepted,omitempty"`
	// Sources are the files and the variables that gave settings.
	Sources []string `json:"sources,omitempty"`

	// Summary, Reasons and Warnings put the rest into words.
	Summary  string   `json:"summary"`
	Reasons  []string `json:"reasons,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// Prospect is the chance of being ready after some further time, which is 0 or less for a day
// that has come. It has no Chance then, nor beyond the forecast's reach.
type Prospect struct {
	Testing float64  `json:"testing"`
	Date    string   `json:"date,omitempty"`
	Chance  *float64 `json:"chance,omitempty"`
}

// Weigh takes in the outcome of one criterion.
func (d *Decision) Weigh(name string, o Outcome) {
	if o != Ready {
		d.HeldBy = append(d.HeldBy, name)
	}
	if o.Risk() > d.Outcome.Risk() {
		d.Outcome = o
	}
}

// Verdict returns the one on a criterion, or nil.
func (d *Decision) Verdict(name string) *Verdict {
	if i := slices.IndexFunc(d.Verdicts, func(v Verdict) bool { return v.Name == name }); i >= 0 {
		return &d.Verdicts[i]
	}
	return nil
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

// Caution is a reason to trust a decision less, which holds nothing back. The result has its figures.
type Caution int

// The cautions, in the order in which they are told.
const (
	DoubtfulData Caution = iota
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
