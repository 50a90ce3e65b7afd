package config

import "cmp"

// Demonstration sets the risks of a demonstration test. Its target is that of Release.
type Demonstration struct {
	Ratio *float64 `yaml:"ratio,omitempty" json:"ratio,omitempty" help:"tell the target from a failure rate {R} times as high (default 2)"`

	SupplierRisk *float64 `yaml:"supplier_risk,omitempty" json:"supplier_risk,omitempty" help:"the chance {P} of rejecting a build that meets the target (default 0.1)"`

	ConsumerRisk *float64 `yaml:"consumer_risk,omitempty" json:"consumer_risk,omitempty" help:"the chance {P} of accepting one that is R times worse (default 0.1)"`

	Truncate bool `yaml:"truncate,omitempty" json:"truncate,omitempty" help:"end the sequential test at about the length of the fixed one"`
}

// Values returns the three numbers, or their defaults.
func (d Demonstration) Values() (ratio, supplierRisk, consumerRisk float64) {
	return *cmp.Or(d.Ratio, new(2.0)), *cmp.Or(d.SupplierRisk, new(0.1)), *cmp.Or(d.ConsumerRisk, new(0.1))
}

func (d Demonstration) check() error {
	const leastRisk = 1e-9
	switch ratio, supplier, consumer := d.Values(); {
	case !(ratio >= 1.001 && ratio <= 1e6):
		return Errorf("demonstration.ratio",
			"--ratio cannot be %g; a test tells the target from a rate that is higher, so give a ratio above 1 (from 1.001), such as 2", ratio)
	case !(supplier >= leastRisk && supplier < 1):
		return Errorf("demonstration.supplier_risk", "--supplier-risk cannot be %g; give a risk between 0 and 1, such as 0.1", supplier)
	case !(consumer >= leastRisk && consumer < 1):
		return Errorf("demonstration.consumer_risk", "--consumer-risk cannot be %g; give a risk between 0 and 1, such as 0.1", consumer)
	case supplier+consumer >= 1:
		return Errorf("demonstration.consumer_risk",
			"the risks %g and %g add up to 1 or more, which a coin meets with no test; lower --supplier-risk or --consumer-risk", supplier, consumer)
	}
	return nil
}

// Confidence is that of a demonstration's bounds and of its zero-failure plan. It is
// the consumer's unless a level is given, and a level never raises a risk that was given.
func (c *Config) Confidence() float64 {
	_, _, consumerRisk := c.Demonstration.Values()
	switch {
	case c.Level == Default().Level:
		return 1 - consumerRisk
	case c.Demonstration.ConsumerRisk != nil:
		return max(c.Level, 1-consumerRisk)
	}
	return c.Level
}
