package result

import "github.com/srgm/srgm/host/internal/config"

// Compared is all that `srgm compare` finds.
type Compared struct {
	Schema     int            `json:"schema"`
	Srgm       string         `json:"srgm"`
	Comparison Comparison     `json:"comparison"`
	Plugins    []Plugin       `json:"plugins,omitempty"`
	Config     *config.Config `json:"config,omitempty"`
}

// LeastHistories is the fewest from which a comparison claims anything.
const LeastHistories = 6

// Comparison says how some ways of forecasting did on the same folds of the same histories.
type Comparison struct {
	// Summary is the Finding in words.
	Summary string  `json:"summary"`
	Level   float64 `json:"level"`
	// Rows are in the order of their errors.
	Rows      []Contender `json:"rows"`
	Histories []Scored    `json:"histories"`
	Skipped   []Skipped   `json:"skipped,omitempty"`
	// Models are those that cannot be told from the best, as srgm.yaml lists them.
	Models  []config.Model `json:"models,omitempty"`
	Finding *Finding       `json:"finding,omitempty"`
	Advice  *Advice        `json:"advice,omitempty"`
	// Criterion is the config's own way of choosing models.
	Criterion string `json:"criterion,omitempty"`
}

// Advice is what a config should say: nothing, unless some row beats the combined forecast
// by more than luck. There is none with too few histories.
type Advice struct {
	// Row names that row. It is a Criterion for choosing models, or one Model.
	Row       string        `json:"row,omitempty"`
	Criterion string        `json:"criterion,omitempty"`
	Model     *config.Model `json:"model,omitempty"`
}

// Folds counts those of all the histories.
func (c *Comparison) Folds() (folds int) {
	for _, h := range c.Histories {
		folds += h.Folds
	}
	return folds
}

// Silent reports whether a row gave no forecast at all.
func (c *Comparison) Silent(row Contender) bool { return row.Missed > 0 && row.Missed == c.Folds() }

// ContenderKind says what a row of a comparison is.
type ContenderKind string

// The kinds of row.
const (
	ModelRow    ContenderKind = "model"
	BaselineRow ContenderKind = "baseline"
	DriftRow    ContenderKind = "drift"
	CombinedRow ContenderKind = "combined"
	// ChoiceRow is the one model that a criterion picks at each cut-off.
	ChoiceRow ContenderKind = "choice"
	// WithoutRow is the combined forecast without one plugin.
	WithoutRow ContenderKind = "without"
)

// Contender is one way of forecasting, with its record. Each history counts once.
type Contender struct {
	Name string        `json:"name"`
	Kind ContenderKind `json:"kind"`
	// Added names the plugin that the row is about, if that did not come with srgm.
	Added string  `json:"added,omitempty"`
	Error float64 `json:"error"`
	Skill Skill   `json:"skill"`
	// Won is the share of histories with a lower error than the baseline's; a tie is half.
	Won      float64  `json:"won"`
	Coverage *float64 `json:"coverage,omitempty"`
	// Missed counts the folds without a forecast, and Reason is that of the first failure.
	Missed  int     `json:"missed"`
	Reason  string  `json:"reason,omitempty"`
	Seconds float64 `json:"seconds"`
	// Unread counts the histories of a kind that the model does not take. With any, it is not ranked.
	Unread int `json:"unread,omitempty"`
	// Criterion is that of a ChoiceRow.
	Criterion string `json:"criterion,omitempty"`
	// Errors has one for each history.
	Errors []float64 `json:"errors"`
	// Combined says, of a WithoutRow, how the combined forecast with the plugin stands to it.
	Combined Rank `json:"combined,omitempty"`
}

// Skill is 1 − error / the baseline's error. One history gives no interval.
type Skill struct {
	Value float64  `json:"value"`
	Lower *float64 `json:"lower"`
	Upper *float64 `json:"upper"`
}

// Scored is a history that took part.
type Scored struct {
	Name  string `json:"name"`
	Folds int    `json:"folds"`
}

// Skipped is one that did not.
type Skipped struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
	// Refused says that it could not be read, or not with these settings.
	Refused bool `json:"refused,omitempty"`
}

// Rank is how one contender stands to another, once luck is allowed for.
type Rank string

// The ranks.
const (
	Better Rank = "better"
	Alike  Rank = "cannot be told apart"
	Worse  Rank = "worse"
)

// Finding is what can be claimed for one model: the best of those added, or else of all.
// There is none with too few histories.
type Finding struct {
	Model    string `json:"model"`
	Baseline Rank   `json:"against_baseline"`
	// Rival is the best of the other models, if there is one.
	Rival   string `json:"rival,omitempty"`
	Against Rank   `json:"against_rival,omitempty"`
}
