package sdk

// MaxDetailSize is the most rows that a Table, or points that a Series, may have.
const MaxDetailSize = 10_000

// Details are a fit's own statistics, tables and charts.
type Details struct {
	Stats  []Quantity
	Tables []Table
	Charts []Chart
}

// Table is a titled grid of numbers with labelled rows.
type Table struct {
	Title string
	// Columns holds the heading of the labels, then one for each value.
	Columns []string
	Rows    []Row
}

// Row is one line of a Table. A NaN value is an empty cell.
type Row struct {
	Label  string
	Values []float64
}

// Chart is a set of series on shared axes.
type Chart struct {
	Title          string
	XLabel, YLabel string
	Series         []Series
}

// Series is a named list of finite points.
type Series struct {
	Name  string
	Style Style
	X, Y  []float64
}

// Style says how a Series is drawn.
type Style int

// The styles of series.
const (
	Line Style = iota
	Steps
	Points
)
