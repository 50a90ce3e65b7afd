package result

// Verdict is a criterion, its figure and its outcome. Times and rates are in the data's unit.
type Verdict struct {
	Name string `json:"name"`
	// Metric is the key of its limit, such as max_open.
	Metric string   `json:"metric"`
	Where  []string `json:"where,omitempty"`
	// Advisory ones are only shown. A target holds a release back, but fails no gate.
	Advisory bool `json:"advisory"`
	IsTarget bool `json:"-"`
	// OnCalendar says that its Limit and Span are in days, though the data's unit is one of use.
	OnCalendar bool    `json:"on_calendar,omitempty"`
	Outcome    Outcome `json:"outcome"`
	Figure
	Limit *float64 `json:"limit,omitempty"`
	// Span is the mission, or the time in which failures are counted.
	Span float64 `json:"span,omitempty"`
	// Reason gives the figure and the limit in words.
	Reason        string `json:"reason"`
	LacksForecast bool   `json:"-"`
	// Doubts are those that bear on it, and Accepted the names of those that the team has settled.
	Doubts   []Doubt  `json:"-"`
	Accepted []string `json:"-"`

	Previous *Previous `json:"previous,omitempty"`
	// Chance is that of its being met after each span of further time, and Even the first that is even.
	Chance Points     `json:"chance,omitzero"`
	Even   *Milestone `json:"even_chance,omitempty"`
	// Bugs are those in the way of a count that is not met, the oldest first.
	Bugs []Bug `json:"bugs,omitempty"`
	// Course is nil unless there will be a chart.
	Course *Course `json:"-"`
}

// Figure is what a metric measured.
type Figure struct {
	// Value is the one that was judged: a count, or the cautious end of the Estimate.
	Value    *float64 `json:"value,omitempty"`
	Estimate *float64 `json:"estimate,omitempty"`
}

// Previous is a verdict at an earlier time.
type Previous struct {
	Figure
	Outcome Outcome `json:"outcome"`
}

// Bug is one record of a log.
type Bug struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	URL   string `json:"url"`
	// Created is a date or, where the data have none, a time. Age is in the data's unit.
	Created string  `json:"created"`
	Age     float64 `json:"age"`
}

// Course is how a criterion's rows have gone over the whole release, and where they are heading.
type Course struct {
	Failures       Periods
	Smoothed, Rate Band
	Open           Points
	OpenFan        Band
}
