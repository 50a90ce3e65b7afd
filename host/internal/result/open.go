package result

// Open is the bugs that are open now, and at the horizon. With a status but no closing dates,
// there is only the count now.
type Open struct {
	Now      int      `json:"now"`
	Expected *float64 `json:"expected,omitempty"`
	Lower    *float64 `json:"lower,omitempty"`
	Upper    *float64 `json:"upper,omitempty"`
	// PaceWeight is the share of closing by pace, beside closing by age.
	PaceWeight *float64    `json:"pace_weight,omitempty"`
	Target     *OpenTarget `json:"target,omitempty"`

	// Undated counts the closed bugs that have no usable closing date.
	Undated int `json:"undated,omitempty"`
	// ClosedLater counts those closed after the history's end, up to LastClosing.
	ClosedLater int     `json:"closed_later,omitempty"`
	LastClosing float64 `json:"-"`
	NoneClosed  bool    `json:"-"`

	// Past and Fan are the count before and after now, and Closed the closings in each of the
	// periods of Curves.
	Past   Points  `json:"past,omitzero"`
	Fan    Band    `json:"fan,omitzero"`
	Closed Periods `json:"closed,omitzero"`
	// Found are the new bugs in the same periods.
	Found Periods `json:"-"`
	// Folds are such forecasts from past cut-offs. Their baseline is the count at the cut-off.
	Folds []Fold `json:"folds,omitempty"`
}

// Rising reports whether more are expected to be open at the horizon than are now.
func (o *Open) Rising() bool { return o.Expected != nil && *o.Expected > float64(o.Now) }

// OpenTarget is the Most bugs that may be open.
type OpenTarget struct {
	Most int  `json:"most"`
	Met  bool `json:"met"`
	// Chance is that of the target on each date, by the time ahead, from 0 on.
	Chance     Points      `json:"chance"`
	Milestones []Milestone `json:"milestones,omitempty"`
	// Needed is the closings that would reach the target at the horizon, and Recent those of late.
	// Both are for each Per of time, which is a week where there is a calendar.
	Needed *Estimate `json:"needed,omitempty"`
	Recent *float64  `json:"recent,omitempty"`
	Per    float64   `json:"per,omitempty"`
}
