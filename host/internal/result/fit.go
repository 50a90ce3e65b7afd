package result

import (
	"bytes"
	"encoding/json"
)

// The statuses of a fit.
const (
	OK       = "ok"
	Limit    = "limit"
	Unsuited = "unsuited"
	Failed   = "failed"
)

// Fit is one candidate's result.
type Fit struct {
	Model string `json:"model"`
	// Label is the name that the config gave this use of the model, if any.
	Label         string            `json:"label,omitempty"`
	PluginVersion string            `json:"plugin_version,omitempty"`
	Baseline      bool              `json:"baseline,omitempty"`
	Options       map[string]string `json:"options,omitempty"`
	// UsesCovariates marks a model that explains failures by effort.
	UsesCovariates bool     `json:"uses_covariates,omitempty"`
	Status         string   `json:"status"`
	Reason         string   `json:"reason,omitempty"`
	Notes          []string `json:"notes,omitempty"`

	Params Values   `json:"params,omitempty"`
	LogLik *float64 `json:"loglik,omitempty"`
	Stats  Values   `json:"stats,omitempty"`
	// Criteria are given by `srgm fit`, and with --fitted so are the values at the Observed times.
	Criteria *FitCriteria `json:"criteria,omitempty"`
	Fitted   []float64    `json:"fitted,omitempty"`
	// Bounds holds the intervals of parameters and statistics, by name.
	Bounds    map[string]Interval `json:"bounds,omitempty"`
	Expected  *Estimate           `json:"expected,omitempty"`
	NextGap   *Estimate           `json:"next_gap,omitempty"`
	Remaining *Estimate           `json:"remaining,omitempty"`

	// Weight is the fit's share of the forecast, and Why explains it.
	Weight   *float64 `json:"weight,omitempty"`
	Why      string   `json:"why,omitempty"`
	Backtest *Scores  `json:"backtest,omitempty"`

	// Findings say what the fit shows, in plain words.
	Findings []string `json:"findings,omitempty"`
	Curve    Points   `json:"curve,omitzero"`
	Tables   []Table  `json:"tables,omitempty"`
	Charts   []Chart  `json:"charts,omitempty"`
	// Own is set only for a report, and only for a model that was chosen by name.
	Own *Own `json:"-"`
}

// Own is what a model says by itself: the failure rate now, and the chance of no failure in a mission.
type Own struct {
	Rate, Mission, Reliability float64
	// ByTime is the rate at other times, and ByMission the chance for other missions.
	ByTime, ByMission Points
	// Chosen are the options that differ from the model's defaults.
	Chosen map[string]string
}

// FitCriteria say how closely a curve follows the running totals. One that has no value is nil.
type FitCriteria struct {
	MSE        *float64 `json:"mse"`
	R2         *float64 `json:"r2"`
	PRR        *float64 `json:"prr"`
	PP         *float64 `json:"pp"`
	Theil      *float64 `json:"theil"`
	HoldoutMSE *float64 `json:"holdout_mse,omitempty"`
}

// Holdout is the part of a history that the models were not shown.
type Holdout struct {
	// Until is the time up to which they were fitted.
	Until    float64 `json:"until"`
	Failures int     `json:"failures"`
}

// Name returns the label or, without one, the model's name.
func (f *Fit) Name() string {
	if f.Label != "" {
		return f.Label
	}
	return f.Model
}

// Usable reports whether the fit has a forecast.
func (f *Fit) Usable() bool { return f.Status == OK || f.Status == Limit }

// Value is a named number.
type Value struct {
	Name   string
	Number float64
}

// Values is a JSON object that keeps the model's own order.
type Values []Value

// Get returns the named number, or nil.
func (v Values) Get(name string) *float64 {
	for i := range v {
		if v[i].Name == name {
			return &v[i].Number
		}
	}
	return nil
}

// MarshalJSON implements json.Marshaler.
func (v Values) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(v))
	for i, value := range v {
		member, err := json.Marshal(map[string]float64{value.Name: value.Number})
		if err != nil {
			return nil, err
		}
		members[i] = member[1 : len(member)-1]
	}
	return append(append([]byte("{"), bytes.Join(members, []byte(","))...), '}'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Values) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	_, err := decoder.Token() // the opening brace
	for *v = nil; err == nil && decoder.More(); {
		var name json.Token
		var value Value
		if name, err = decoder.Token(); err == nil {
			value.Name, _ = name.(string)
			err = decoder.Decode(&value.Number)
			*v = append(*v, value)
		}
	}
	return err
}

// Table is a plugin's own table.
type Table struct {
	Title   string   `json:"title"`
	Columns []string `json:"columns"`
	Rows    []Row    `json:"rows"`
}

// Row is one line of a Table; a null value is an empty cell.
type Row struct {
	Label  string     `json:"label"`
	Values []*float64 `json:"values"`
}

// Chart is a plugin's own chart.
type Chart struct {
	Title  string   `json:"title"`
	XLabel string   `json:"x_label"`
	YLabel string   `json:"y_label"`
	Series []Series `json:"series"`
	// Featured puts it with the findings.
	Featured bool `json:"featured,omitempty"`
}

// Series is one curve of a Chart, drawn as "line", "steps" or "points".
type Series struct {
	Name  string `json:"name"`
	Style string `json:"style"`
	Points
	// Upper, if set, makes it a band from Y up to this.
	Upper []float64 `json:"upper,omitempty"`
}
