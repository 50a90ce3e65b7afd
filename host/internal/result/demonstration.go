package result

// The decisions of a demonstration test.
const (
	Accept   = "accept"
	Reject   = "reject"
	Continue = "continue"
	// Withheld takes the place of Accept where the data cannot be relied on.
	Withheld = "withheld"
)

// Demonstration is a test of a finished build against a target, or only its plans.
// Times are in the data's unit.
type Demonstration struct {
	// HasTarget is false for plans whose times are multiples of the target MTBF.
	HasTarget    bool    `json:"-"`
	TargetMTBF   float64 `json:"target_mtbf"`
	Ratio        float64 `json:"ratio"`
	SupplierRisk float64 `json:"supplier_risk"`
	ConsumerRisk float64 `json:"consumer_risk"`

	// Decision is empty without data. Time and Failures are those at which it fell.
	Decision string   `json:"decision,omitempty"`
	Time     *float64 `json:"time,omitempty"`
	Failures *int     `json:"failures,omitempty"`
	// Overturned is the time of an acceptance that later failures undid.
	Overturned *float64 `json:"overturned,omitempty"`
	// MoreTesting is the failure-free time that would accept; a rejection has none.
	MoreTesting *float64 `json:"more_testing,omitempty"`
	// The bounds on the MTBF are from all the data, each one-sided at Confidence.
	Confidence float64  `json:"confidence"`
	MTBFLower  *float64 `json:"mtbf_lower,omitempty"`
	MTBFUpper  *float64 `json:"mtbf_upper,omitempty"`
	// TargetConfidence is that with which the data show the target itself.
	TargetConfidence *float64 `json:"target_confidence,omitempty"`

	Plan        FixedPlan       `json:"plan"`
	Sequential  SequentialPlan  `json:"sequential"`
	ZeroFailure ZeroFailurePlan `json:"zero_failure"`
}

// FixedPlan tests for a Length of time, and accepts with at most so many Failures.
// Its risks are the true ones.
type FixedPlan struct {
	Failures     int     `json:"failures"`
	Length       float64 `json:"length"`
	SupplierRisk float64 `json:"supplier_risk"`
	ConsumerRisk float64 `json:"consumer_risk"`
}

// SequentialPlan accepts once the time reaches Accept + n·PerFailure after n failures,
// and rejects if failure n comes by Reject + n·PerFailure.
type SequentialPlan struct {
	Accept     float64 `json:"accept"`
	Reject     float64 `json:"reject"`
	PerFailure float64 `json:"per_failure"`
	// A truncated test also accepts at Longest, and rejects at failure MostFailures.
	Longest      float64 `json:"longest,omitempty"`
	MostFailures int     `json:"most_failures,omitempty"`
	// These are the true risks, and the mean lengths at the target and at Ratio times
	// its rate. They are left out where the ratio is too near 1 to compute them.
	SupplierRisk    *float64 `json:"supplier_risk,omitempty"`
	ConsumerRisk    *float64 `json:"consumer_risk,omitempty"`
	MeanLength      *float64 `json:"mean_length,omitempty"`
	MeanLengthWorse *float64 `json:"mean_length_worse,omitempty"`
}

// AcceptAt returns the time at which the test accepts after n failures.
func (p SequentialPlan) AcceptAt(n int) float64 {
	at := p.Accept + float64(n)*p.PerFailure
	if p.Longest > 0 {
		return min(at, p.Longest)
	}
	return at
}

// RejectBy returns the time up to which failure n rejects.
func (p SequentialPlan) RejectBy(n int) float64 {
	if p.Longest > 0 && n >= p.MostFailures {
		return p.Longest
	}
	return p.Reject + float64(n)*p.PerFailure
}

// ZeroFailurePlan shows the target itself, at the Confidence, by a Length of time or
// a number of Runs with no failure. Its risks are the true ones.
type ZeroFailurePlan struct {
	Length       float64 `json:"length"`
	Runs         float64 `json:"runs,omitempty"`
	SupplierRisk float64 `json:"supplier_risk"`
	ConsumerRisk float64 `json:"consumer_risk"`
}
