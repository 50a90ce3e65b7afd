package logbook

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
)

const shop = `Key,Summary,Priority,Component,Status,Created,Resolved
A-1,Cart is slow,Major,Cart,Closed,2024-01-01 12:00,2024-01-08 12:00
A-2,Search hangs,Minor,Search,Open,2024-01-03 12:00,
A-3,Cart loses items,Blocker,Cart,Closed,2024-01-05 12:00,2024-01-06 12:00
A-4,Typo,Minor,Cart,Open,2024-01-11 00:00,
`

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// released reads a table as it would be with some options, on 1 June 2024.
func released(t *testing.T, text string, o config.Input) Log {
	t.Helper()
	overrides := detect.Overrides{Titles: true}
	tables := must(table.Read(strings.NewReader(text), overrides.Guide()))(t)
	columns := column.Of(&tables[0], "")
	export := Open(columns)
	layouts := must(detect.Layouts(columns, overrides, export.Rows(), export.Rows()))(t)
	settings := build.Settings{Options: o, Now: time.Date(2024, 6, 1, 0, 0, 0, 0, time.UTC)}
	return must(where(t, export, o.Where...).ReadAs(layouts[0], settings))(t)
}

func where(t *testing.T, l Log, texts ...string) Log {
	t.Helper()
	return must(l.Where(must(ParseFilters(texts))(t)))(t)
}

func expect(t *testing.T, l Log, end float64, open int, times ...float64) {
	t.Helper()
	d := must(l.History())(t)
	if !slices.Equal(d.Times, times) || d.End != end || d.Backlog.Open() != open {
		t.Errorf("got %v up to %g with %d open; want %v up to %g with %d", d.Times, d.End, d.Backlog.Open(), times, end, open)
	}
}

func TestThePartsOfAReleaseShareItsClock(t *testing.T) {
	release := released(t, shop, config.Input{})
	expect(t, where(t, release, "Priority=Blocker"), 10, 0, 4.5)
	groups := must(release.Groups("Priority"))(t)
	expect(t, groups[0], 10, 2, 2.5, 10)
	// The release's own filter does move the start.
	expect(t, released(t, shop, config.Input{Where: []string{"Priority=Blocker"}}), 6, 0, 0.5)
}

func TestNoRowsIsAnAnswer(t *testing.T) {
	expect(t, where(t, released(t, shop, config.Input{}), "Priority=Blocker", "Component=Search"), 10, 0)
}

func TestALogAsItStoodIsTheLogUntilThen(t *testing.T) {
	then := released(t, shop, config.Input{}).AsOf(5)
	expect(t, then, 5, 3, 0.5, 2.5, 4.5)
	until := released(t, shop, config.Input{Until: "2024-01-05"})
	want, got := must(until.History())(t), must(then.History())(t)
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(want, "Notes")); diff != "" {
		t.Error(diff)
	}
}

func TestNothingChangesALog(t *testing.T) {
	release := released(t, shop, config.Input{Start: "2024-01-02"})
	before := must(release.History())(t)
	for _, group := range must(where(t, release, "Component=Cart").Groups("Priority"))(t) {
		must(group.AsOf(3).History())(t)
	}
	if diff := cmp.Diff(before, must(release.History())(t)); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyTheUserVouchesForTheEnd(t *testing.T) {
	const mistyped = shop + "A-5,Late,Minor,Cart,Open,2042-01-12 00:00,\n"
	if d := must(released(t, mistyped, config.Input{}).AsOf(5000).History())(t); d.EndInDoubt == "" {
		t.Error("a replay clears the doubt")
	}
	if d := must(released(t, mistyped, config.Input{Until: "2024-01-12"}).History())(t); d.EndInDoubt != "" {
		t.Errorf("the doubt stays: %s", d.EndInDoubt)
	}
}

func TestTodayIsTheDateThatIsPassedIn(t *testing.T) {
	expect(t, released(t, shop, config.Input{End: "today"}), 153, 2, 0.5, 2.5, 4.5, 10)
}
