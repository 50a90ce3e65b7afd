package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/host/internal/result"
)

// This file has the table and the figure of `srgm fit`.

func criteriaOf(f *result.Fit) *result.FitCriteria { return cmp.Or(f.Criteria, &result.FitCriteria{}) }

// bestFitsFirst ranks by AIC, and the fits that have none by their squared error.
func bestFitsFirst(r *result.Result) []*result.Fit {
	fits := ranked(r.Fits, aic)
	unranked := slices.IndexFunc(fits, func(f *result.Fit) bool { return aic(f) == nil })
	if unranked >= 0 {
		mse := func(f *result.Fit) float64 { return *cmp.Or(criteriaOf(f).MSE, new(math.Inf(1))) }
		slices.SortStableFunc(fits[unranked:], func(a, b *result.Fit) int { return cmp.Compare(mse(a), mse(b)) })
	}
	return fits
}

func criteriaTable(fits []*result.Fit) Table {
	t := Table{Columns: []Column{
		text("Model"), text("Status"), numeric("Log-lik"), numeric("AIC"), numeric("BIC"),
		numeric("MSE"), numeric("R²"), numeric("PRR"), numeric("PP"), numeric("Theil %"), numeric("Hold-out MSE"),
	}}
	fourPlaces := func(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }
	for _, f := range fits {
		c := criteriaOf(f)
		t.add(f.Name(), f.Status, optional(f.LogLik, fixed), optional(aic(f), fixed), optional(f.Stats.Get("bic"), fixed),
			optional(c.MSE, fixed), optional(c.R2, fourPlaces), optional(c.PRR, fixed), optional(c.PP, fixed), optional(c.Theil, fixed),
			optional(c.HoldoutMSE, fixed))
	}
	return t
}

func parameters(f *result.Fit) string {
	var params []string
	for _, p := range f.Params {
		params = append(params, fmt.Sprintf("%s=%.6g", p.Name, p.Number))
	}
	return strings.Join(params, " ")
}

func heldOut(r *result.Result) []string {
	if r.Holdout == nil {
		return nil
	}
	return []string{fmt.Sprintf("The models were fitted up to %s; %s after that are held out.", moment(r.Data, r.Holdout.Until), count(r.Holdout.Failures, "failure"))}
}

// Fits is the page of `srgm fit`: one table and, if they are asked for, each model's details.
func Fits(r *result.Result, withDetails bool) []Section {
	fits := bestFitsFirst(r)
	t := criteriaTable(fits)
	t.Columns = append(t.Columns, numeric("Expected"), text("Bounds"), text("Parameters"))
	for i, f := range fits {
		t.Rows[i] = append(t.Rows[i], amount(f.Expected.Value), bounds(f.Expected.Interval, amount), parameters(f))
	}
	page := Section{Lines: heldOut(r), Tables: t.compact(), Notes: slices.Concat(mixedMethods(fits), problems(r.Fits, true))}
	if len(fits) == 0 {
		return []Section{page}
	}
	page.Lines = append(page.Lines,
		fmt.Sprintf("Expected failures are for the next %s; the level of bounds is %s.", duration(r.Data, r.Horizon), percent(r.Method.Level)))
	if !withDetails {
		page.Notes = append(slices.Concat(page.Notes, footnotes(fits)), "--explain adds each model's intervals, findings and notes.")
		return []Section{page}
	}
	for _, f := range fits {
		page.Folded = append(page.Folded, details(r, f, math.MaxInt))
	}
	return []Section{page}
}

// mixedMethods names the fits that stand beside some by least squares, and are not such.
func mixedMethods(fits []*result.Fit) []string {
	var others []string
	for _, f := range fits {
		if f.Options["method"] != "least-squares" {
			others = append(others, f.Name())
		}
	}
	if len(others) == 0 || len(others) == len(fits) {
		return nil
	}
	return []string{"Fitted by their own method, and not with method=least-squares: " + strings.Join(others, ", ") + "."}
}

// footnotes qualify the figures of a few fits. Those of many would bury the table.
func footnotes(fits []*result.Fit) (notes []string) {
	const few = 3
	if len(fits) > few {
		return nil
	}
	for _, f := range fits {
		if f.Reason != "" {
			notes = append(notes, "Limit of "+f.Name()+": "+f.Reason+".")
		}
		for _, note := range f.Notes {
			notes = append(notes, "Note on "+f.Name()+": "+note+".")
		}
	}
	return notes
}

// FitsForPrint has the parameters in a table of their own, so that each fits on a page.
func FitsForPrint(r *result.Result, withDetails bool) []Section {
	fits := bestFitsFirst(r)
	params := Table{Columns: []Column{text("Model"), text("Parameters")}}
	for _, f := range fits {
		params.add(f.Name(), parameters(f))
	}
	page := Fits(r, withDetails)
	page[0].Tables = slices.Concat(criteriaTable(fits).compact(), params.compact())
	return page
}

// MostCurves is as many as a reader can tell apart.
const MostCurves = 6

// FitFigure draws the data and the best fits' curves. It also returns how many fits have a curve.
func FitFigure(r *result.Result) (figure Chart, curves int) {
	fits := slices.DeleteFunc(bestFitsFirst(r), func(f *result.Fit) bool { return len(f.Curve.Y) == 0 })
	if len(fits) == 0 {
		return figure, 0
	}
	figure = timeChart(r.Data, "", "Cumulative failures", "")
	all, n := r.Observed, len(r.Observed.X)
	if r.Holdout != nil {
		n = slices.IndexFunc(all.X, func(t float64) bool { return t > r.Holdout.Until })
		figure.Rules = []Mark{{X: r.Holdout.Until}}
	}
	if len(fits) == 1 {
		figure.Series = scatterBand(fits[0], r, all.Y[n-1])
	}
	figure.Series = append(figure.Series,
		Series{Name: "Data", Style: Dots, X: all.X[:n], Y: all.Y[:n]},
		Series{Name: "Held out", Style: Rings, X: all.X[n:], Y: all.Y[n:]})
	for i, f := range fits[:min(len(fits), MostCurves)] {
		figure.Series = append(figure.Series, series(f.Name(), Line, forecastColour+i, f.Curve))
	}
	figure.To = r.Data.End
	return drawn(figure)[0], len(fits)
}

// scatterBand shows where the running total would lie if the curve were right. A fit with no
// likelihood assumes no Poisson counts, so its band comes from its own residuals. The total at
// a hold-out's start is known, so from there the band is for what is added to that.
func scatterBand(f *result.Fit, r *result.Result, fittedTotal float64) []Series {
	level := r.Method.Level
	z := distuv.UnitNormal.Quantile((1 + level) / 2)
	name := percent(level) + " range of a Poisson count"
	// The square root of a Poisson count is nearly normal, with a deviation of a half.
	edge := func(mean, side float64) float64 {
		root := max(0, math.Sqrt(max(0, mean))+side*z/2)
		return root * root
	}
	if mse := criteriaOf(f).MSE; f.LogLik == nil {
		if mse == nil {
			return nil
		}
		name = percent(level) + " range of the residuals"
		edge = func(mean, side float64) float64 { return max(0, mean+side*z*math.Sqrt(*mse)) }
	}
	b := result.Band{Points: f.Curve}
	for i, mean := range f.Curve.Y {
		known := 0.0
		if r.Holdout != nil && f.Curve.X[i] > r.Holdout.Until {
			known = fittedTotal
			mean -= f.Curve.At(r.Holdout.Until)
		}
		b.Lower = append(b.Lower, known+edge(mean, -1))
		b.Upper = append(b.Upper, known+edge(mean, 1))
	}
	return []Series{band(name, b)}
}
