package view

import (
	"fmt"

	"github.com/srgm/srgm/host/internal/result"
)

// subject is the part of an analysis that is worded differently for a fleet.
type subject interface {
	reading() string
	// trend is a sentence that says which way things are going.
	trend() string
	expectation() Fact
	trust() Fact
	answers() Section
	// diagnostics stand above the table of models.
	diagnostics() []string
}

func subjectOf(r *result.Result) subject {
	if r.Data.Systems > 0 {
		return fleet{r}
	}
	return system{r}
}

// fleet words the analysis of many systems.
type fleet struct{ *result.Result }

func (f fleet) reading() string {
	d := f.Data
	return fmt.Sprintf("%s in %s, up to an age of %s", count(d.Failures, "failure"), count(d.Systems, "system"), duration(d, d.End))
}

func (f fleet) trend() string {
	switch t := f.Trend; {
	case t.Laplace == nil:
		return tooLittleData
	case t.Worsening() && t.Verdict != result.Decay:
		return "The systems have lately begun to fail more often."
	case t.Worsening():
		return "The systems fail more often as they age."
	case t.Improving():
		return "The systems fail less often as they age."
	}
	return "No lasting change with age is shown in how often the systems fail."
}

func (f fleet) expectation() Fact { return expectation(f.Result, " across the fleet") }

func (fleet) trust() Fact {
	return Fact{trustLabel, "Untested", "A fleet's forecast is not tested on its own past, and holds only if every system stays in service."}
}

func (fleet) answers() Section { return Section{} }

func (fleet) diagnostics() []string { return nil }
