package config

// Release holds the questions of a release meeting. Mission and TargetMTBF are
// spans; the rest are per unit of the data's time, or per failure.
type Release struct {
	Name string `yaml:"name,omitempty" json:"name,omitempty" flag:"release-name" help:"the release's {NAME}"`

	Date string `yaml:"date,omitempty" json:"date,omitempty" flag:"release-date" help:"give the chance of being ready on this planned {DATE}"`

	Mission string `yaml:"mission,omitempty" json:"mission,omitempty" help:"give the chance of no failure over this {SPAN}"`

	TargetMTBF string `yaml:"target_mtbf,omitempty" json:"target_mtbf,omitempty" also:"demonstration" help:"the target: a mean time between failures (MTBF) of this {SPAN}, such as 1w"`

	TargetIntensity float64 `yaml:"target_intensity,omitempty" json:"target_intensity,omitempty" also:"demonstration" rule:"positive" help:"the target: this {RATE} of failures per unit of time, which is a day for dated data"`

	TargetReliability float64 `yaml:"target_reliability,omitempty" json:"target_reliability,omitempty" rule:"positive percent" help:"the target: a chance {P} of no failure in the mission"`

	TargetOpen *int `yaml:"target_open,omitempty" json:"target_open,omitempty" help:"a further target: at most {K} open bugs"`

	NextFailures int `yaml:"next_failures,omitempty" json:"next_failures,omitempty" rule:"positive" help:"say by when the next {K} failures are expected"`

	CostTesting float64 `yaml:"cost_testing,omitempty" json:"cost_testing,omitempty" rule:"positive" help:"the {COST} of one unit of time spent testing"`

	CostFixBefore float64 `yaml:"cost_fix_before,omitempty" json:"cost_fix_before,omitempty" help:"the {COST} of a fix before release"`

	CostFixAfter float64 `yaml:"cost_fix_after,omitempty" json:"cost_fix_after,omitempty" rule:"positive" help:"the {COST} of a fix after release"`
}

// rateTargets are the keys of the ways to give the one target for the failure rate.
var rateTargets = []string{"release.target_mtbf", "release.target_intensity", "release.target_reliability"}

func (r Release) check() error {
	const reliability = "release.target_reliability"
	hasCosts := r.CostTesting != 0 || r.CostFixBefore != 0 || r.CostFixAfter != 0
	switch {
	case r.TargetMTBF != "" && r.TargetIntensity != 0:
		return Errorf("release.target_intensity", "give a target MTBF or a target intensity, not both")
	case r.TargetReliability != 0 && (r.TargetMTBF != "" || r.TargetIntensity != 0):
		return Errorf(reliability, "give one target: a reliability, an MTBF or an intensity")
	case r.TargetReliability >= 1:
		return Errorf(reliability, "--target-reliability cannot be %g; give a probability below 1, such as 0.95", r.TargetReliability)
	case r.TargetReliability > 0 && r.Mission == "":
		return Errorf(reliability, "--target-reliability needs a mission time; give --mission")
	case r.NextFailures > 1e9:
		return Errorf("release.next_failures", "--next-failures cannot be %d; give a number of failures such as 10", r.NextFailures)
	case hasCosts && (r.CostTesting == 0 || r.CostFixAfter == 0):
		return Errorf("release.cost_testing",
			"the cost-optimal release needs --cost-testing and --cost-fix-after above 0 (and --cost-fix-before, unless it is 0)")
	}
	return nil
}
