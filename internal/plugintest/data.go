package plugintest

import (
	"cmp"
	"encoding/csv"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/sdk"
)

// Root returns the root of the repository.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Dir(filepath.Dir(filepath.Dir(file)))
}

// External returns the path of a file among the public data and reference
// values, such as "data/musa/sys1.csv". It skips the test if they are absent.
func External(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(cmp.Or(os.Getenv("SRGM_TEST_DATA"), filepath.Join(Root(), "..", "shared")), filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Logf("there is no %s", path)
		Skip(t, "the public failure data (SRGM_TEST_DATA)")
	}
	return path
}

// Rows returns the records of an external CSV file, its header first.
func Rows(t testing.TB, name string) [][]string {
	t.Helper()
	return readCSV(t, External(t, name))
}

// Musa returns the names of the 21 public histories, such as "sys1" and "sys1g".
func Musa(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(External(t, "data/musa"), "*.csv"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no public histories: %v", err)
	}
	for i, path := range paths {
		paths[i] = strings.TrimSuffix(filepath.Base(path), ".csv")
	}
	return paths
}

// PublicHistories yields the name and the history of each of [Musa].
func PublicHistories(t testing.TB) iter.Seq2[string, sdk.History] {
	return func(yield func(string, sdk.History) bool) {
		for _, name := range Musa(t) {
			if !yield(name, History(t, "musa/"+name)) {
				return
			}
		}
	}
}

// History loads an external history, such as "musa/sys1" or "worked/ntds26".
func History(t testing.TB, name string) sdk.History {
	t.Helper()
	return parseHistory(t, Rows(t, "data/"+name+".csv"))
}

// Example loads one of the repository's own examples: "crow" or "shuttle".
func Example(t testing.TB, name string) sdk.History {
	t.Helper()
	return parseHistory(t, readCSV(t, filepath.Join(Root(), "examples", name+".csv")))
}

// Rescale returns the history in a unit of time that is 1/factor of its own.
func Rescale(h sdk.History, factor float64) sdk.History {
	scaled := sdk.History{Kind: h.Kind, Counts: h.Counts, End: h.End * factor}
	for _, t := range h.Times {
		scaled.Times = append(scaled.Times, t*factor)
	}
	return scaled
}

func readCSV(t testing.TB, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(content)))
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// parseHistory reads the plain layouts only, apart from the host's own reader.
func parseHistory(t testing.TB, rows [][]string) sdk.History {
	t.Helper()
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	h := sdk.History{Kind: sdk.Times}
	if len(rows[0]) == 2 {
		h.Kind = sdk.Counts
	} else if rows[0][0] == "runs" {
		h.Kind = sdk.Runs
	}
	for _, row := range rows[1:] {
		x := number(row[0])
		switch {
		case rows[0][0] == "time":
			h.End = x
		case x < 0:
			h.End -= x
			continue
		default:
			h.End += x
		}
		h.Times = append(h.Times, h.End)
		if h.Kind == sdk.Counts {
			h.Counts = append(h.Counts, int(number(row[1])))
		}
	}
	return h
}
