package logbook

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// longestDelay is the days after some use in which a failure may still be put down to it, as
// one is that is filed at the weekend.
const longestDelay = 3

// withUsageFile gives a history the amounts of --usage.
func (r *release) withUsageFile(d build.Data) (build.Data, error) {
	if r.UsageFile == nil {
		return d, nil
	}
	if !d.Clock.Dated() || d.Kind == history.Fleet {
		return d, config.Errorf("input.usage", "--usage needs the failures of one system, with their dates")
	}
	d.Usage = new(r.UsageFile.On(d.Clock))
	return d, nil
}

// runningTotal adds nothing outside the rows of a usage.
func runningTotal(u build.Usage) *calendar.Usage {
	return &calendar.Usage{Days: u.Edges, Totals: slices.Concat([]float64{0}, history.Totals(u.Amounts))}
}

// onUsageClock makes the use the clock. It comes last, so all that chooses a window reads the calendar.
func (r *release) onUsageClock(d build.Data) (build.Data, error) {
	if d.Usage == nil {
		return d, nil
	}
	u, days := *d.Usage, countsByInterval(d.History, d.Usage.Edges)
	upTo := runningTotal(u).Amount
	link := &calendar.Usage{Origin: d.Clock.Stamp(), Days: slices.Concat([]float64{0}, days.Times), TimeUnit: u.TimeUnit}
	for _, day := range link.Days {
		link.Totals = append(link.Totals, upTo(day)-upTo(0))
	}
	used, delayed, err := countsByUse(days, link, u)
	if err != nil {
		return d, config.Errorf("input.usage", "%s", strings.Join(append([]string{err.Error()}, u.Notes...), "; "))
	}
	d.Notes = slices.Concat(d.Notes, u.Notes)
	used.Clock = calendar.Clock{Unit: u.Name, Usage: link}
	link.Pace = link.RecentPace()
	if text := r.Options.UsageAhead; text != "" {
		link.IsPlanned = true
		if link.Pace, err = ParsePace(text); err != nil {
			return d, err
		}
	}
	if delayed > 0 {
		d.Notef("put down to the last use before them: %s on days with no %s", plain.Plural(delayed, "failure"), u.Name)
	}
	if last := u.Edges[len(u.Edges)-1]; u.File != "" && last > days.End+1 && r.Options.Until == "" {
		d.Notef("the %s after %s do not count, since the failures end then; if none came later, give --end %s", u.Name, d.Clock.Word(days.End), d.Clock.Word(last))
	}
	d.Layout += ", measured by " + strings.TrimSuffix(fmt.Sprintf("%q of %s", u.Heading, u.File), " of ")
	d.Calendar = new(d.History)
	d.History = used
	return d, nil
}

// countsByInterval counts exact times between some edges, up to the end of the last day.
func countsByInterval(h history.History, edges []float64) history.History {
	if h.Kind == history.Counts {
		return h
	}
	counted := history.History{Kind: history.Counts, End: h.Clock.EndOfDay(h.End), Clock: h.Clock}
	inside := slices.DeleteFunc(slices.Clone(edges), func(edge float64) bool { return edge <= 0 || edge >= counted.End })
	counted.Times = slices.Concat(inside, []float64{counted.End})
	done := 0
	for _, end := range counted.Times {
		// A failure at midnight belongs to the day that begins.
		next := sort.SearchFloat64s(h.Times, end)
		if end == counted.End {
			next = len(h.Times)
		}
		counted.Counts = append(counted.Counts, next-done)
		done = next
	}
	return counted
}

// countsByUse drops the idle intervals. It also returns how many failures were moved out of them.
func countsByUse(days history.History, link *calendar.Usage, u build.Usage) (used history.History, delayed int, err error) {
	used.Kind = history.Counts
	firstRow, lastRow := u.Edges[0], u.Edges[len(u.Edges)-1]
	lastUse := math.Inf(-1)
	for i, failures := range days.Counts {
		start, end := link.Days[i], link.Days[i+1]
		isOutside := start < firstRow-1e-6 || end > lastRow+1e-6
		switch {
		case failures > 0 && isOutside:
			return used, 0, fmt.Errorf("%s covers %s to %s, but there are failures outside that; add those days, or leave them out with --start and --until",
				cmp.Or(u.File, u.Heading), days.Clock.DayOf(firstRow), days.Clock.Word(lastRow))
		case link.Totals[i+1] > used.End:
			used.End = link.Totals[i+1]
			used.Times = append(used.Times, used.End)
			used.Counts = append(used.Counts, failures)
			lastUse = end
		case failures > 0 && end-lastUse <= longestDelay:
			used.Counts[len(used.Counts)-1] += failures
			delayed += failures
		case failures > 0:
			return used, 0, idleFailures(u, days.Clock, start, end)
		}
	}
	if used.End == 0 {
		return used, 0, fmt.Errorf("there are no %s from %s to %s", u.Name, days.Clock.DayOf(0), days.Clock.Word(days.End))
	}
	return used, delayed, nil
}

func idleFailures(u build.Usage, clock calendar.Clock, start, end float64) error {
	days := strings.Join(slices.Compact([]string{clock.DayOf(start), clock.Word(end)}), " to ")
	line := u.Lines[max(0, sort.SearchFloat64s(u.Edges, end-1e-6)-1)]
	if line == 0 {
		return fmt.Errorf("%s has no row for %s, when there were failures; add the %s of those days", u.File, days, u.Name)
	}
	place := strings.TrimSuffix(fmt.Sprintf("row %d of %s", line, u.File), " of ")
	return fmt.Errorf("%s: there are failures on %s, but no %s then or in the days before; correct the amount, or begin later with --start", place, days, u.Name)
}

// ParsePace reads --usage-ahead, and returns the use of one day.
func ParsePace(text string) (float64, error) {
	number, period, hasPeriod := strings.Cut(text, "/")
	if !hasPeriod {
		period = "day"
	}
	amount, amountErr := strconv.ParseFloat(strings.TrimSpace(number), 64)
	days, periodErr := calendar.Clock{Unit: "days"}.Span(period)
	if errors.Join(amountErr, periodErr) != nil || !(amount > 0 && amount < 1e100) {
		return 0, config.Errorf("input.usage_ahead", "--usage-ahead cannot be %q; give an amount above 0, such as 35/day or 200/week", text)
	}
	return amount / days, nil
}

// lessUsage doubts a history beside which some use has fallen by half.
func lessUsage(d build.Data) (doubts []result.Doubt) {
	if d.Usage != nil {
		return nil
	}
	for _, u := range d.UnusedUsage {
		fall := runningTotal(u).Fall(d.End, d.Clock.Dated())
		if fall == 0 {
			continue
		}
		remedy := plain.Command([]string{"--per", u.Heading})
		if !d.Clock.Dated() {
			remedy = plain.Command([]string{"--column", "duration=" + u.Heading})
		}
		doubts = append(doubts, result.Doubt{
			Name:         config.LessUsage,
			Column:       u.Heading,
			Count:        fall,
			Detail:       remedy,
			MoreFailures: true,
		})
	}
	return doubts
}
