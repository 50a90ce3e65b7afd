//go:build linux

package main

import (
	"encoding/xml"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/result"
)

func checked(t *testing.T, args ...string) *result.Checked {
	t.Helper()
	text, status := attempt(t, append([]string{"check", "--format=json"}, args...)...)
	all := decode[result.Checked](t, []byte(text))
	if len(all) != 1 || all[0].Decision.Ready != (status == 0) || status > 1 {
		t.Fatalf("%v gives status %d and %s", args, status, text)
	}
	return all[0]
}

func TestTheWorkedExampleInBothCommands(t *testing.T) {
	t.Parallel()
	args := []string{example("release.csv"), "--bugs-only", "--max-intensity=1", "--max-open=10"}
	c := checked(t, args...)
	for days, want := range map[float64][3]float64{7: {0.65, 0.01, 0.01}, 21: {0.85, 0.50, 0.50}, 28: {0.89, 0.67, 0.67}} {
		for i, chance := range []result.Points{c.Criteria[0].Chance, c.Criteria[1].Chance, c.Decision.Chance} {
			if got := chance.At(days); math.Abs(got-want[i]) > 0.015 {
				t.Errorf("chance %d after %g days is %.3f, want %.2f", i, days, got, want[i])
			}
		}
	}
	text, _ := attempt(t, append([]string{"analyze", "--format=json"}, args...)...)
	if diff := cmp.Diff(c.Decision.Milestones, decode[result.Result](t, []byte(text))[0].Decision.Milestones); diff != "" {
		t.Errorf("analyze gives other dates:\n%s", diff)
	}
}

const fourCriteria = `input: {bugs_only: true}
criteria:
  - {name: 'No <b>open</b> "blockers" & such', where: Priority=Blocker, max_open: 0}
  - {name: Few open, max_open: 20}
  - {name: Rare, where: "Priority=Blocker|Major", max_failures: 6, within: 2w}
  - {name: Safe, min_reliability: 0.6, mission: 1d, advisory: true}
`

func TestLastWeeksColumnIsARunUntilThen(t *testing.T) {
	t.Parallel()
	args := []string{example("release.csv"), "--config", writeFile(t, "c.yaml", fourCriteria)}
	for _, window := range [][]string{nil, {"--until=2025-04-20"}, {"--until=2025-06-01", "--since=2025-03-25", "--start=2025-03-10"}} {
		now := checked(t, append(args, window...)...)
		then := checked(t, append(append(args, window...), "--until", now.Changes.Since, "--since=")...)
		for i, v := range then.Criteria {
			if diff := cmp.Diff(&result.Previous{Figure: v.Figure, Outcome: v.Outcome}, now.Criteria[i].Previous); diff != "" {
				t.Errorf("%v, %s:\n%s", window, v.Name, diff)
			}
		}
		if even := now.Changes.Then.Even; even != nil && *even != then.Decision.Milestones[0] || even == nil && len(then.Decision.Milestones) > 0 {
			t.Errorf("%v: the date was %v, and is replayed as %v", window, then.Decision.Milestones, even)
		}
	}
}

func TestJUnitHasACaseForEachCriterion(t *testing.T) {
	t.Parallel()
	text, _ := attempt(t, "check", example("release.csv"), "--config", writeFile(t, "c.yaml", fourCriteria), "--format=junit")
	var report struct {
		Cases []struct {
			Name    string `xml:"name,attr"`
			Failure *struct {
				Message string `xml:"message,attr"`
				Text    string `xml:",chardata"`
			} `xml:"failure"`
		} `xml:"testsuite>testcase"`
	}
	check(t, xml.Unmarshal([]byte(text), &report))
	if len(report.Cases) != 4 || report.Cases[0].Name != `No <b>open</b> "blockers" & such` || report.Cases[0].Failure != nil {
		t.Fatal(text)
	}
	const reason = "the open bugs number 36, and the limit is 20"
	if f := report.Cases[1].Failure; f == nil || f.Message != reason || !strings.HasPrefix(f.Text, reason+"\nSHOP-") {
		t.Error(text)
	}
}
