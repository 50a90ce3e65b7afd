package result

// Role says what follows when a criterion is not met.
type Role int

// The roles.
const (
	// Required criteria make up a gate.
	Required Role = iota
	// Targeted ones hold a release back too, but fail no gate.
	Targeted
	// Advisory ones are only shown.
	Advisory
)

// Verdict is a criterion, its figure and its outcome. Times and rates are in the data's unit.
type Verdict struct {
	Name string `json:"name"`
	// Metric is the key of its limit, such as max_open.
	Metric  string   `json:"metric"`
	Where   []string `json:"where,omitempty"`
	Role    Role     `json:"-"`
	Outcome Outcome  `json:"outcome"`
	// Value is the figure that was judged: a count, or the cautious end of the Estimate.
	Value    *float64 `json:"value,omitempty"`
	Estimate *float64 `json:"estimate,omitempty"`
	Limit    *float64 `json:"limit,omitempty"`
	// Span is the mission, or the time in which failures are counted.
	Span          float64 `json:"span,omitempty"`
	LacksForecast bool    `json:"-"`
}
