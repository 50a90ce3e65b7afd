package result

import "github.com/srgm/srgm/host/internal/config"

// Checked is all that `srgm check` finds about a release.
type Checked struct {
	Schema int    `json:"schema"`
	Srgm   string `json:"srgm"`
	Name   string `json:"name"`
	// AsOf is the last day of the data or, where they have no dates, their end.
	AsOf     string    `json:"as_of"`
	Data     Data      `json:"data"`
	Decision *Decision `json:"decision"`
	Criteria []Verdict `json:"criteria"`
	Changes  *Changes  `json:"changes,omitempty"`
	// Weeks has the decision as it stood in each of the last twelve, and now. Only a report asks for it.
	Weeks   []Status       `json:"weeks,omitempty"`
	Lost    []Loss         `json:"lost,omitempty"`
	Plugins []Plugin       `json:"plugins,omitempty"`
	Config  *config.Config `json:"config,omitempty"`
	Method  Method         `json:"-"`
}

// Status is where a release stood at one time.
type Status struct {
	AsOf string `json:"as_of"`
	// Time is that moment in the data's unit.
	Time    float64 `json:"time"`
	Outcome Outcome `json:"outcome"`
	// Even is when it had an even chance of being ready, if it had such a date.
	Even *Milestone `json:"even_chance,omitempty"`
}

// Changes is what has happened since an earlier time.
type Changes struct {
	Since string `json:"since"`
	Found int    `json:"found"`
	// Closed is nil if the data do not say when bugs were closed.
	Closed *int `json:"closed,omitempty"`
	// ClosedLater is how many of those were closed after the day on which the data end.
	ClosedLater int `json:"closed_later,omitempty"`
	// Then is nil if the release could not be judged at that time.
	Then *Status `json:"then,omitempty"`
	// Moved is how much later the even chance has become, if there was one then and is one now.
	Moved *float64 `json:"moved,omitempty"`
	// IsLastWeek says that the user named no time.
	IsLastWeek bool `json:"-"`
}
