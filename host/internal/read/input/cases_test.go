package input

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

func TestAwkwardFilesMeetTheirOutcomes(t *testing.T) {
	for _, c := range plugintest.Rows(t, "cases/input/expected.csv")[1:] {
		file, outcome, failures, end, mentions := c[0], c[2], c[3], c[4], regexp.MustCompile("(?i)"+c[5])
		var o Options
		for flags := strings.Fields(c[1]); len(flags) > 0; flags = flags[2:] {
			switch flags[0] {
			case "--column":
				o.Columns = append(o.Columns, flags[1])
			case "--where":
				o.Where = append(o.Where, flags[1])
			case "--end":
				o.End = flags[1]
			default:
				t.Fatalf("%s: unknown flag %s", file, flags[0])
			}
		}
		members := ReadFile(plugintest.External(t, "cases/input/"+file), today(o))
		m := members[0]
		wantEnd, noEnd := strconv.ParseFloat(end, 64)
		right := m.Err == nil && len(members) == 1 && (failures == "" || failures == strconv.Itoa(m.Failures())) && (noEnd != nil || math.Abs(m.End-wantEnd) < 1e-6)
		asked := m.Err != nil && mentions.MatchString(m.Err.Error())
		met := map[string]bool{"read": right, "note": right && mentions.MatchString(strings.Join(slices.Concat(m.Notes, m.Warnings, incomplete(m)), "\n")), "read-or-ask": right || asked, "refuse": asked}
		if !met[outcome] {
			t.Errorf("%s: want %s; got %d histories, %d failures to %g, %v, %q", file, outcome, len(members), m.Failures(), m.End, m.Err, m.Notes)
		}
	}
}

func incomplete(m Member) []string { return result.Data{Incomplete: m.Incomplete}.Objections() }
