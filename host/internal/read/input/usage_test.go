package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
)

// daily has one crash on each of 28 days, beside the cells that a function gives.
func daily(heading string, cell func(day int) string) string {
	text := "date,crashes," + heading + "\n"
	for day := 1; day <= 28; day++ {
		text += fmt.Sprintf("2024-02-%02d,1,%s\n", day, cell(day))
	}
	return text
}

func TestAStrayCellHidesNoFallOfUse(t *testing.T) {
	for _, stray := range []string{"", "n/a", "?", "~900"} {
		m := readText(daily("sessions", func(day int) string {
			if day == 3 {
				return stray
			}
			return fmt.Sprint(1000 - 35*day)
		}), Options{})
		if !slices.ContainsFunc(m.Doubts, func(d result.Doubt) bool { return d.Name == config.LessUsage }) {
			t.Errorf("with %q there is no doubt (%v)", stray, m.Err)
		}
	}
}

func TestARunningTotalIsNeverReadAsAmountsInSilence(t *testing.T) {
	total := func(start, dip int) func(int) string {
		return func(day int) string {
			if day == 9 {
				return fmt.Sprint(start + 100*day - dip)
			}
			return fmt.Sprint(start + 100*day)
		}
	}
	if m := readText(daily("sessions", total(0, 105)), Options{Per: "sessions"}); m.Err == nil || !strings.Contains(m.Err.Error(), "--usage-as") {
		t.Errorf("a total with one dip gives %v", m.Err)
	}
	if m := readText(daily("sessions", total(50_000, 0)), Options{Per: "sessions"}); !strings.Contains(told(m), "--usage-as") {
		t.Errorf("a total that starts high gives %q (%v)", told(m), m.Err)
	}
	if m := readText(daily("cumulative sessions", total(50_000, 0)), Options{Per: "cumulative sessions"}); m.End != 28*100 {
		t.Errorf("a meter that starts high gives a use of %g (%v)", m.End, m.Err)
	}
}

func TestAUnitOfUseKeepsItsScale(t *testing.T) {
	const heading = "sessions (thousands)"
	if m := readText(daily(heading, func(int) string { return "3" }), Options{Per: heading}); m.Clock.Unit != heading {
		t.Errorf("the unit is %q (%v)", m.Clock.Unit, m.Err)
	}
}
