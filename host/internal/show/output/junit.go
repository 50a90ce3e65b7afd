package output

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

type testSuite struct {
	XMLName  xml.Name   `xml:"testsuite"`
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Skipped  int        `xml:"skipped,attr"`
	Cases    []testCase `xml:"testcase"`
	Summary  string     `xml:"system-out"`
}

type testCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	Failure *testReason `xml:"failure"`
	Skipped *testReason `xml:"skipped"`
	Output  string      `xml:"system-out,omitempty"`
}

// testReason says it twice: some CI servers show the message, and GitLab shows only the text.
type testReason struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit writes a test case for each criterion. An advisory one that is not met is skipped. Where
// something else holds the release back, that is a further case, so a suite passes only if it is ready.
func JUnit(w io.Writer, c *result.Checked) error {
	suite := testSuite{Name: plain.Line(view.ReleaseName(c)), Summary: plain.Line(c.Decision.Summary)}
	for _, v := range c.Criteria {
		suite.add(caseOf(v))
	}
	if suite.Failures == 0 && !c.Decision.Ready {
		name := "The data can be relied on"
		for slices.ContainsFunc(suite.Cases, func(other testCase) bool { return other.Name == name }) {
			name += " too"
		}
		reason := plain.Line(strings.Join(append([]string{c.Decision.Summary}, c.Decision.Warnings...), " "))
		suite.add(testCase{Name: name, Failure: &testReason{Message: reason, Text: reason}})
	}
	document, err := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   testSuite
	}{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(document)+"\n")
	return err
}

func caseOf(v result.Verdict) testCase {
	const mostBugs = 20
	message := plain.Line(v.Reason)
	lines := []string{message}
	for _, bug := range v.Bugs[:min(len(v.Bugs), mostBugs)] {
		lines = append(lines, strings.TrimSpace(plain.Line(bug.ID+" "+bug.Title+" "+bug.URL)))
	}
	if more := len(v.Bugs) - mostBugs; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	c, reason := testCase{Name: plain.Line(v.Name)}, &testReason{Message: message, Text: strings.Join(lines, "\n")}
	switch {
	case v.Outcome == result.Ready:
		c.Output = message
	case v.Advisory:
		c.Skipped = reason
	default:
		c.Failure = reason
	}
	return c
}

func (s *testSuite) add(c testCase) {
	c.Class = s.Name
	s.Cases = append(s.Cases, c)
	s.Tests++
	if c.Failure != nil {
		s.Failures++
	}
	if c.Skipped != nil {
		s.Skipped++
	}
}
