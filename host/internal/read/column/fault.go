package column

import "fmt"

// Topic says what a fault is about, and so which flags might get past it.
type Topic int

// The topics.
const (
	// BadCell is a fault in one row.
	BadCell Topic = iota
	EmptyCell
	// Conflict is a row that contradicts the layout, which may itself be wrong.
	Conflict
	DateOrder
	DecimalMark
)

// Fault is why a column cannot be read. It names no flag: advice is given only after
// it has been tried.
type Fault struct {
	Topic  Topic
	Column *Column
	// Line is the number by which the user knows the row, or 0.
	Line  int32
	Cause string
}

func (f *Fault) Error() string {
	if f.Line == 0 {
		return f.Cause
	}
	return fmt.Sprintf("row %d: %s", f.Line, f.Cause)
}

// Faultf returns a fault in a row. The cause starts with the column's name.
func (c *Column) Faultf(topic Topic, row int32, format string, args ...any) error {
	return &Fault{topic, c, c.lines[row], c.String() + " " + fmt.Sprintf(format, args...)}
}
