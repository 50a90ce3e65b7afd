//go:build linux

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

// rigDay is one day of a made-up test, whose failures grow rarer by the hour.
type rigDay struct {
	date            string
	hours, failures int
}

// rigDays idle at weekends. They end on a Friday that has a failure.
func rigDays(seed uint64) (days []rigDay) {
	rng, total := rand.New(rand.NewPCG(seed, 38)), 0
	for i := range 54 {
		date := time.Date(2025, time.January, 6+i, 0, 0, 0, 0, time.UTC)
		day := rigDay{date: date.Format(time.DateOnly)}
		if i%7 < 5 {
			day.hours = 20 + rng.IntN(40)
			day.failures = int(distuv.Poisson{Lambda: float64(day.hours) * 0.3 * math.Exp(-float64(total)/600), Src: rng}.Rand())
		}
		total += day.hours
		days = append(days, day)
	}
	days[0].failures++
	days[len(days)-1].failures++
	return days
}

// rigFile has the lines that each day gives.
func rigFile(t *testing.T, headings string, days []rigDay, lines func(rigDay) string) string {
	t.Helper()
	text := headings + "\n"
	for _, day := range days {
		text += lines(day)
	}
	return writeFile(t, "rig.csv", text)
}

func dayAsRow(d rigDay) string { return fmt.Sprintf("%s,%d,%d\n", d.date, d.hours, d.failures) }

func unlessIdle(d rigDay) string {
	if d.hours == 0 {
		return ""
	}
	return dayAsRow(d)
}

// rateAndDates returns what a clock of use must not change.
func rateAndDates(c *result.Checked, perUnit float64) (figures []string) {
	for _, v := range c.Criteria {
		figures = append(figures, string(v.Outcome))
		if v.Limit != nil {
			figures = append(figures, fmt.Sprintf("%.4g", *v.Value*perUnit))
		}
	}
	for _, m := range c.Decision.Milestones {
		figures = append(figures, m.Date)
	}
	return figures
}

func TestAClockOfUseDependsOnlyOnTheUse(t *testing.T) {
	t.Parallel()
	dated := 0
	for seed := range uint64(3) {
		days := rigDays(seed)
		table := rigFile(t, "date,hours,failures", days, dayAsRow)
		limits := []string{"--require-growth", "--max-intensity=0.03"}
		want := checked(t, append(limits, table, "--per=hours")...)
		dated += len(want.Decision.Milestones)

		byDuration := results(t, "analyze", rigFile(t, "day,hours,failures", days, unlessIdle), "--column=duration=hours", "--column=count=failures")[0]
		plugintest.Near(t, "the rate by --column duration", *want.Criteria[1].Value, *byDuration.Release.Intensity.Upper, 1e-9)

		bugs := rigFile(t, "Created", days, func(d rigDay) string { return strings.Repeat(d.date+" 15:00\n", d.failures) })
		usage := rigFile(t, "date,hours", days, func(d rigDay) string { return fmt.Sprintf("%s,%d\n", d.date, d.hours) })
		minutes := rigFile(t, "date,minutes,failures", days, func(d rigDay) string { return dayAsRow(rigDay{d.date, 60 * d.hours, d.failures}) })
		total := 0
		meter := rigFile(t, "date,hours so far,failures", days, func(d rigDay) string {
			total += d.hours
			return dayAsRow(rigDay{d.date, total, d.failures})
		})
		for name, got := range map[string][]string{
			"a list of bugs":  rateAndDates(checked(t, append(limits, bugs, "--usage", usage)...), 1),
			"another unit":    rateAndDates(checked(t, minutes, "--per=minutes", "--require-growth", "--max-intensity=0.0005"), 60),
			"no idle days":    rateAndDates(checked(t, append(limits, rigFile(t, "date,hours,failures", days, unlessIdle), "--per=hours")...), 1),
			"a running total": rateAndDates(checked(t, append(limits, meter, "--per=hours so far")...), 1),
		} {
			if diff := cmp.Diff(rateAndDates(want, 1), got); diff != "" {
				t.Errorf("seed %d, %s:\n%s", seed, name, diff)
			}
		}
	}
	if dated == 0 {
		t.Error("no case had a date")
	}
}

func TestIdleWeeksAtTheEndEarnNothing(t *testing.T) {
	t.Parallel()
	days := rigDays(1)
	limits := []string{"--per=hours", "--max-intensity=0.02", "--require-growth"}
	want := checked(t, append(limits, rigFile(t, "date,hours,failures", days, dayAsRow))...)
	for i := range 40 {
		days = append(days, rigDay{date: time.Date(2025, time.March, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)})
	}
	got := checked(t, append(limits, rigFile(t, "date,hours,failures", days, dayAsRow))...)
	if got.Decision.Outcome != want.Decision.Outcome || *got.Criteria[1].Value != *want.Criteria[1].Value {
		t.Errorf("%s became %s", want.Criteria[1].Reason, got.Criteria[1].Reason)
	}
}
