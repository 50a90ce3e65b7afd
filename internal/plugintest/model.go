package plugintest

import (
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/sdktest"
)

// Fit fits a model in process, with its defaults for the options not given, and
// ends the test if there is no result.
func Fit(t testing.TB, m sdk.Model, h sdk.History, options sdk.Options) *sdk.Fit {
	t.Helper()
	fit, err := sdktest.Fit(t.Context(), m, h, options)
	if err != nil {
		t.Fatalf("%s %v: %v", m.Name, options, err)
	}
	return fit
}

// Declines fails the test unless the model refuses the history with a reason
// that contains the given text.
func Declines(t testing.TB, m sdk.Model, h sdk.History, options sdk.Options, reason string) {
	t.Helper()
	if _, err := sdktest.Fit(t.Context(), m, h, options); err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("%s %v: got %v, want a refusal with %q", m.Name, options, err, reason)
	}
}

// Conforms runs the conformance suite. The suite uses default options only, so
// the given ones become the defaults, and models with none of them are skipped.
func Conforms(t testing.TB, p sdk.Plugin, options sdk.Options) {
	t.Helper()
	var models []sdk.Model
	for _, m := range p.Models {
		m.Options = slices.Clone(m.Options)
		concerned := len(options) == 0
		for i, o := range m.Options {
			if options.Has(o.Name) {
				m.Options[i].Default, concerned = options[o.Name], true
			}
		}
		if concerned {
			models = append(models, m)
		}
	}
	if len(models) == 0 {
		t.Fatalf("no model of %s has the options %v", p.Name, options)
	}
	p.Models = models
	if err := sdktest.Check(t.Context(), p); err != nil {
		t.Errorf("%s %v: %v", p.Name, options, err)
	}
}
