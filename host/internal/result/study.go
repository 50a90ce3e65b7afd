package result

// Study is the outcome of a simulation study.
type Study struct {
	Schema    int        `json:"schema"`
	Model     string     `json:"model"`
	Samples   int        `json:"samples"`
	Seed      uint64     `json:"seed"`
	Scenarios []Scenario `json:"scenarios"`
	Plugins   []Plugin   `json:"plugins"`
}

// Scenario is one choice of sample size and true parameters.
type Scenario struct {
	Name       string      `json:"name"`
	Estimators []Estimator `json:"estimators"`
}

// Estimator is how one estimator did.
type Estimator struct {
	Name string `json:"name"`
	// NoFit counts the samples without a fit, and Reason is that of the first.
	NoFit  int          `json:"no_fit"`
	Reason string       `json:"reason,omitempty"`
	Params []ParamScore `json:"params"`
	// ISE is the integrated squared error of the intensity, averaged over samples.
	// MeanCurveISE is that of the one curve with the mean estimates as parameters.
	// The relative ones are divided by the first estimator's.
	ISE                  *float64 `json:"ise,omitempty"`
	RelativeISE          *float64 `json:"relative_ise,omitempty"`
	MeanCurveISE         *float64 `json:"mean_curve_ise,omitempty"`
	RelativeMeanCurveISE *float64 `json:"relative_mean_curve_ise,omitempty"`
}

// ParamScore compares the estimates of one parameter with the truth.
type ParamScore struct {
	Name     string   `json:"name"`
	Fits     int      `json:"fits"`
	Mean     *float64 `json:"mean,omitempty"`
	Bias     *float64 `json:"bias,omitempty"`
	MSE      *float64 `json:"mse,omitempty"`
	Coverage *float64 `json:"coverage,omitempty"`
}

// Sample is one simulated history.
type Sample struct {
	Schema int       `json:"schema"`
	Model  string    `json:"model"`
	Sample int       `json:"sample"`
	End    float64   `json:"end"`
	Times  []float64 `json:"times"`
}
