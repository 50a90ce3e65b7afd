package output

import (
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/show/view"
)

func TestALongLineTakesSeveralRows(t *testing.T) {
	for text, rows := range map[string]int{"\n": 1, "abcd": 1, "abcde\n": 2, "abcdefgh\n\na\n": 4, "████": 1, "故障数": 2} {
		if left := (Screen{Rows: 10, Columns: 4}).After(text).Rows; left != 10-rows {
			t.Errorf("%q took %d rows, not %d", text, 10-left, rows)
		}
	}
}

// The page has two lines of words. Its chart has a legend, an axis, and three to six rows.
func TestTheChartGivesWayAndTheWordsStay(t *testing.T) {
	bars := view.Series{Style: view.Bars, X: []float64{0, 1, 2}, Y: []float64{3, 1, 1}}
	chart := view.Chart{Title: "Failures", Main: true, To: 2, Top: 3, Series: []view.Series{bars}}
	page := []view.Section{{Lead: "Growing.", Warnings: []string{"Few failures."}, Charts: []view.Chart{chart}}}
	for room, want := range map[int]int{50: 10, 10: 10, 9: 9, 7: 7, 6: 2, 1: 2} {
		var printed strings.Builder
		if err := OneScreen(&printed, page, Screen{Rows: room}); err != nil {
			t.Fatal(err)
		}
		text := printed.String()
		if strings.Count(text, "\n") != want || !strings.HasPrefix(text, "Growing.\nWarning: Few failures.\n") {
			t.Errorf("with %d rows, want %d lines:\n%s", room, want, text)
		}
	}
}
