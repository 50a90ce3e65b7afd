package logbook

import (
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// unique keeps one row of each id. A twin that says closed never removes one that is open.
func (l Log) unique(heading string, standing func(row int32) history.Bug) (Log, error) {
	if heading == "" || len(l.rows) == 0 {
		return l, nil
	}
	ids, err := l.export.table.FindKept(heading)
	if err != nil {
		return l, config.Errorf("input.unique", "--unique: %w", err)
	}
	var open, unsure []int32
	for _, row := range l.rows {
		if bug := standing(row); bug.IsOpen() {
			open = append(open, row)
		} else if bug.IsUnsure {
			unsure = append(unsure, row)
		}
	}
	kept := ids[0].FirstOfEach(slices.Concat(open, unsure, l.rows))
	slices.Sort(kept)
	kept = slices.Compact(kept) // a row with no id is kept each time that it comes
	l.twins = twinsAmong(open, ids[0])
	if repeats := len(l.rows) - len(kept); repeats > 0 {
		l = l.withNote("--unique leaves out %s", plain.Plural(repeats, "repeated row"))
	}
	return l.keeping(kept, "repeated row", "--unique"), nil
}

// twinsAmong maps each row that repeats an id to the first with that id.
func twinsAmong(rows []int32, ids *column.Column) map[int32]int32 {
	twins, first := map[int32]int32{}, map[string]int32{}
	for _, row := range rows {
		id := ids.Cells[row]
		if kept, isRepeat := first[id]; isRepeat && id != "" {
			twins[row] = kept
		} else {
			first[id] = row
		}
	}
	return twins
}

// valuesOf groups the log's rows by their values, and by those of their twins.
func (l Log) valuesOf(columns []*column.Column) []column.Group {
	if len(l.twins) == 0 {
		return detect.Values(columns, l.rows)
	}
	rows := slices.Clone(l.rows)
	for twin, kept := range l.twins {
		if l.has(kept) {
			rows = append(rows, twin)
		}
	}
	slices.Sort(rows)
	values := detect.Values(columns, rows)
	for i, value := range values {
		for j, row := range value.Rows {
			if kept, isTwin := l.twins[row]; isTwin {
				value.Rows[j] = kept
			}
		}
		slices.Sort(value.Rows)
		values[i].Rows = slices.Compact(value.Rows)
	}
	return values
}
