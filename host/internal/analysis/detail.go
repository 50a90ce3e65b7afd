package analysis

// Detail is how much of each result will be shown, and so has to be worked out. It
// changes no figure. Each level has all that the one before has.
type Detail int

// The levels of detail.
const (
	// Row is a line of a summary.
	Row Detail = iota
	// Figures adds the models' own bounds.
	Figures
	// Page adds the curves, and the findings of special models.
	Page
	// Everything adds each model's statistics, tables and charts.
	Everything
	// Report adds the one-step backtest.
	Report
)

// Output says where the results of a run go.
type Output struct {
	// Format is one of config.Formats.
	Format          string
	Report, Explain bool
	// Plot asks a fit for its curves, and Fitted for their values at the data's own times.
	Plot, Fitted bool
}

// Detail returns the level that so many histories need.
func (o Output) Detail(histories int) Detail {
	switch {
	case o.Report && histories == 1:
		return Report
	case o.Format == "json":
		return Everything
	case o.Report:
		return Page
	case o.Format == "csv":
		return Figures
	case histories > 1 && !o.Explain:
		return Row
	}
	return Page
}
