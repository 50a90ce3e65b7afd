package criterion

import (
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/config"
)

// A limit with no metric would be accepted, and never judged.
func TestEveryLimitHasAMetric(t *testing.T) {
	limits := reflect.TypeFor[config.Limits]()
	for field := range limits.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		m := MetricOf(key)
		if m == nil || m.Measure == nil || m.Needs.IsForecast() && m.Ceiling == nil {
			t.Errorf("%s has no whole row in Metrics", key)
		}
	}
	if len(Metrics) != limits.NumField() {
		t.Errorf("there are %d metrics for %d limits", len(Metrics), limits.NumField())
	}
}

func TestAGroupsOwnLimitsReplaceTheGates(t *testing.T) {
	c := &config.Config{Gate: config.Gate{
		Limits: config.Limits{MaxOpen: new(10), RequireGrowth: new(true), MinMTBF: "1w"},
		Groups: map[string]config.Gate{"Minor": {Limits: config.Limits{MaxOpen: new(0), RequireGrowth: new(false)}}},
	}}
	for group, want := range map[string][]string{
		"minor": {"min_mtbf 1w", "max_open 0"},
		"Major": {"require_growth true", "min_mtbf 1w", "max_open 10"},
	} {
		var got []string
		for _, each := range Of(c, group) {
			got = append(got, each.Metric.Key+" "+each.Limit)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", group, diff)
		}
	}
}
