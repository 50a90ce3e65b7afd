package view

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Doubt words one as a clause that ends in its name.
func Doubt(d result.Doubt) string { return doubtClause(d) + " [" + string(d.Name) + "]" }

func doubtClause(d result.Doubt) string {
	switch d.Name {
	case config.UnsureStatus:
		if len(d.Values) == 0 {
			return "counted as closed, though another column or an impossible date may say otherwise: " + count(d.Count, "bug")
		}
		return "these statuses are not known, and count as closed because they have a closing date: " + plain.Tally(d.Values)
	case config.UnknownValue:
		return fmt.Sprintf("no row of the whole export has %q in %q, so the filter may be wrong; %s", d.Values[0], d.Column, d.Detail)
	case config.Uncovered:
		if len(d.Values) > 0 {
			return fmt.Sprintf("no criterion counts %s with values such as %q in %q; correct those, or add a criterion", count(d.Count, "open bug"), d.Values[0], d.Column)
		}
		return fmt.Sprintf("no criterion counts %s with no value in %q; fill that in, or add a criterion for %s=(none)", count(d.Count, "open bug"), d.Column, d.Column)
	case config.OnlyOpen:
		return "every bug in the export is open, so it may leave out the closed ones"
	case config.OnlyClosed:
		return "every bug in the export is closed, so it may leave out the open ones"
	case config.FilteredOnOutcome:
		return fmt.Sprintf("the filter %s goes by what became of a bug, and takes away %s, %d of them open", d.Detail, count(d.Count, "bug"), d.MoreOpen)
	case config.Capped:
		return fmt.Sprintf("there are exactly %d rows, which is %s, so the export may be incomplete; compare that with the tracker's own count", d.Count, d.Detail)
	case config.Stale:
		return fmt.Sprintf("nothing in the export has happened since %s, so it may be old, and --end today would count that time as quiet; "+
			"export it again, or give --end DATE", d.Detail)
	case config.BulkImport:
		return fmt.Sprintf("%s were created at once on %s, as by an import, and without them the result is worse; --start leaves them out", count(d.Count, "bug"), d.Detail)
	case config.HiddenIssues:
		return "the issues were downloaded " + d.Detail + ", so confidential and private ones may be missing"
	case config.OtherBugs:
		return fmt.Sprintf("the filter %s drops %s that %q calls bugs; --bugs-only goes by both", d.Detail, count(d.Count, "issue"), d.Column)
	case config.LessUsage:
		if d.Detail == "" {
			return fmt.Sprintf("%q has fallen by %d%%, so the days to come may hold few failures only for want of use; "+
				"give the span as an amount, or the pace with --usage-ahead", d.Column, d.Count)
		}
		return fmt.Sprintf("%q has fallen by %d%%, so fewer failures may only mean less use; %s measures by it", d.Column, d.Count, d.Detail)
	}
	return ""
}

// bearing returns the doubts that bear on some verdicts, each once.
func bearing(verdicts []result.Verdict) (doubts []result.Doubt) {
	for _, v := range verdicts {
		for _, doubt := range v.Doubts {
			if !slices.ContainsFunc(doubts, func(other result.Doubt) bool { return Doubt(other) == Doubt(doubt) }) {
				doubts = append(doubts, doubt)
			}
		}
	}
	return doubts
}

// withDoubts adds to some warnings those of a decision's doubts that are not among them.
func withDoubts(warnings []string, d *result.Decision) []string {
	for _, doubt := range bearing(d.Verdicts) {
		warning := sentence(Doubt(doubt))
		// The export's own warning has the statuses of every criterion.
		isTold := func(told string) bool {
			return told == warning || doubt.Name == config.UnsureStatus && strings.Contains(told, string(doubt.Name))
		}
		if !slices.ContainsFunc(warnings, isTold) {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

func doubtNames(v result.Verdict) (names []string) {
	for _, doubt := range v.Doubts {
		if !slices.Contains(names, string(doubt.Name)) {
			names = append(names, string(doubt.Name))
		}
	}
	return names
}

// Unsettled returns the doubts that hold a release back.
func Unsettled(d *result.Decision) []result.Doubt {
	return bearing(slices.DeleteFunc(slices.Clone(d.Verdicts), func(v result.Verdict) bool { return v.Advisory }))
}

// Settlement returns the lines of srgm.yaml that would settle them, or "".
func Settlement(d *result.Decision) string {
	var statuses, accept []string
	for _, doubt := range Unsettled(d) {
		if len(doubt.Statuses()) == 0 {
			accept = append(accept, string(doubt.Name))
		}
		for _, status := range doubt.Statuses() {
			statuses = append(statuses, strconv.Quote(status))
		}
	}
	var lines []string
	if len(statuses) > 0 {
		lines = []string{"input:  # if the file has input or statuses already, add the list there", "  statuses:", "    closed: " + flowList(statuses) + "  # move any that is not done to open: []"}
	}
	if len(accept) > 0 {
		lines = append(lines, "accept: "+flowList(append(accept, d.Accepted...)))
	}
	return strings.Join(lines, "\n")
}

func flowList(items []string) string {
	slices.Sort(items)
	return "[" + strings.Join(slices.Compact(items), ", ") + "]"
}

// HowToSettle leads in to a Settlement.
const HowToSettle = "Put right what the warnings name. If all is as it should be, say so in srgm.yaml:"

func settlement(d *result.Decision) Section {
	if lines := Settlement(d); lines != "" {
		return Section{Lines: []string{HowToSettle}, Code: lines}
	}
	return Section{}
}
