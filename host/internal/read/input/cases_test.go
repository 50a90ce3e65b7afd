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

func optionsOf(t *testing.T, flags []string) (o Options) {
	t.Helper()
	for i := 0; i < len(flags); i++ {
		if flags[i] == "--bugs-only" {
			o.BugsOnly = true
			continue
		}
		flag, value := flags[i], flags[i+1]
		i++
		switch flag {
		case "--column":
			o.Columns = append(o.Columns, value)
		case "--where":
			o.Where = append(o.Where, value)
		case "--end":
			o.End = value
		case "--until":
			o.Until = value
		default:
			t.Fatalf("unknown flag %s", flag)
		}
	}
	return o
}

// agrees is true of any figure where none is expected.
func agrees(got float64, want string) bool {
	number, notGiven := strconv.ParseFloat(want, 64)
	return notGiven != nil || math.Abs(got-number) < 1e-6
}

func TestAwkwardFilesMeetTheirOutcomes(t *testing.T) {
	for _, c := range plugintest.Rows(t, "cases/input/expected.csv")[1:] {
		file, outcome, mentions := c[0], c[2], regexp.MustCompile("(?i)"+c[6])
		members := ReadFile(plugintest.External(t, "cases/input/"+file), today(optionsOf(t, strings.Fields(c[1]))))
		m, open := members[0], math.NaN()
		if m.Backlog != nil {
			open = float64(m.Backlog.Open())
		}
		isRight := m.Err == nil && len(members) == 1 && agrees(float64(m.Failures()), c[3]) && agrees(m.End, c[4]) && agrees(open, c[5])
		isAsked := m.Err != nil && mentions.MatchString(m.Err.Error())
		met := map[string]bool{"read": isRight, "note": isRight && mentions.MatchString(told(m)), "read-or-ask": isRight || isAsked, "refuse": isAsked}
		if !met[outcome] {
			t.Errorf("%s: want %s; got %d histories, %d failures to %g, %g open, %v, %s", file, outcome, len(members), m.Failures(), m.End, open, m.Err, told(m))
		}
	}
}

// told is all that a reading says beside its history.
func told(m Member) string {
	lines := slices.Concat(m.Notes, m.Warnings, result.Data{Incomplete: m.Incomplete}.Objections())
	for _, doubt := range m.Doubts {
		lines = append(lines, string(doubt.Name)+" "+doubt.Detail+" "+strings.Join(doubt.Values, " "))
	}
	return strings.Join(lines, "\n")
}
