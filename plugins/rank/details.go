package rank

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/rank/internal/regress"
	"github.com/srgm/srgm/sdk"
)

// Longer tables and denser charts would cost time and show nothing more.
const (
	mostRows   = 25
	mostPoints = 500
)

// Past this many points the refits take turns, to save memory.
const mostSideBySide = 200_000

func details(ctx context.Context, p *regress.Points, method regress.Method, r *regress.Regression) sdk.Details {
	leverage, outliers := p.Influence()
	groups := []*group{
		{title: "Leverage points", members: leverage, extremity: func(f regress.Flagged) float64 { return f.Leverage }},
		{title: "Outliers", members: outliers, extremity: func(f regress.Flagged) float64 { return math.Abs(f.Studentised) }},
	}
	var refits sync.WaitGroup
	for _, g := range groups {
		if len(p.X) > mostSideBySide {
			g.leaveOut(ctx, p, method)
		} else {
			refits.Go(func() { g.leaveOut(ctx, p, method) })
		}
	}
	errors := p.Errors(r.Fitted)
	pearson, spearman := p.Correlations()
	stats := append(measures(errors),
		sdk.Quantity{Name: "r2", Value: p.RSquared(errors.MSE)},
		sdk.Quantity{Name: "pearson", Value: pearson.R},
		sdk.Quantity{Name: "pearson_p", Value: pearson.P},
		sdk.Quantity{Name: "spearman", Value: spearman.R},
		sdk.Quantity{Name: "spearman_p", Value: spearman.P},
		sdk.Quantity{Name: "leverage_points", Value: float64(len(leverage))},
		sdk.Quantity{Name: "outliers", Value: float64(len(outliers))},
	)
	d := sdk.Details{
		Stats:  slices.DeleteFunc(stats, func(q sdk.Quantity) bool { return math.IsNaN(q.Value) }),
		Charts: []sdk.Chart{chart(p, r, outliers)},
	}
	refits.Wait()
	for _, g := range groups {
		if len(g.members) > 0 {
			d.Tables = append(d.Tables, g.table(p))
		}
		if g.without != nil {
			d.Tables = append(d.Tables, g.effect(summary(r, errors)))
		}
	}
	return d
}

func measures(e regress.Errors) []sdk.Quantity {
	return []sdk.Quantity{
		{Name: "mse", Value: e.MSE}, {Name: "mavd", Value: e.MAVD}, {Name: "mmre", Value: e.MMRE},
		{Name: "mmer", Value: e.MMER}, {Name: "mdar", Value: e.MdAR}, {Name: "dispersion", Value: e.Dispersion},
	}
}

func summary(r *regress.Regression, e regress.Errors) []sdk.Quantity {
	return append([]sdk.Quantity{{Name: "slope", Value: r.Slope}}, measures(e)...)
}

// group is the points that stand out in one way, and by how much each does.
type group struct {
	title     string
	members   []regress.Flagged
	extremity func(regress.Flagged) float64
	// without summarises the fit to the other points, if there is one.
	without []sdk.Quantity
}

func (g *group) leaveOut(ctx context.Context, p *regress.Points, method regress.Method) {
	if len(g.members) == 0 {
		return
	}
	if rest := p.Without(g.members); rest.Sufficient() {
		if refit, err := method(ctx, rest); err == nil {
			g.without = summary(refit, rest.Errors(refit.Fitted))
		}
	}
}

func (g *group) table(p *regress.Points) sdk.Table {
	table := sdk.Table{Title: g.title, Columns: []string{"failure", "time", "gap", "leverage", "studentised residual"}}
	shown := g.members
	if len(shown) > mostRows {
		table.Title = fmt.Sprintf("%s: the %d most extreme of %d", g.title, mostRows, len(shown))
		shown = slices.Clone(shown)
		slices.SortFunc(shown, func(a, b regress.Flagged) int { return cmp.Compare(g.extremity(b), g.extremity(a)) })
		shown = shown[:mostRows]
	}
	for _, f := range shown {
		table.Rows = append(table.Rows, sdk.Row{
			Label:  strconv.Itoa(int(p.Failure[f.Index])),
			Values: []float64{p.Unscale(p.X[f.Index]), p.Unscale(p.Y[f.Index]), f.Leverage, f.Studentised},
		})
	}
	return table
}

// effect gives the paper's percentage effect: the fall on leaving the group out.
func (g *group) effect(with []sdk.Quantity) sdk.Table {
	table := sdk.Table{Title: "Effect of the " + strings.ToLower(g.title), Columns: []string{"measure", "with", "without", "effect %"}}
	for i, q := range with {
		percent := math.NaN()
		if q.Value != 0 {
			percent = 100 * (1 - g.without[i].Value/q.Value)
		}
		table.Rows = append(table.Rows, sdk.Row{Label: q.Name, Values: []float64{q.Value, g.without[i].Value, percent}})
	}
	return table
}

func chart(p *regress.Points, r *regress.Regression, outliers []regress.Flagged) sdk.Chart {
	c := sdk.Chart{Title: "Gaps against failure times", XLabel: "failure time", YLabel: "gap"}
	if p.Log {
		c.XLabel, c.YLabel = "ln failure time", "ln gap"
	}
	first, last := p.X[0], p.X[len(p.X)-1]
	x, y := []float64{first, last}, []float64{r.At(first), r.At(last)}
	if r.Curve != nil {
		x, y = r.Curve()
	}
	c.Series = []sdk.Series{
		{Name: "observed", Style: sdk.Points, X: numeric.Thin(p.X, mostPoints), Y: numeric.Thin(p.Y, mostPoints)},
		{Name: "fitted", Style: sdk.Line, X: numeric.Thin(x, mostPoints), Y: numeric.Thin(y, mostPoints)},
	}
	if len(outliers) > 0 {
		marked := sdk.Series{Name: "outliers", Style: sdk.Points}
		for _, f := range numeric.Thin(outliers, mostPoints) {
			marked.X, marked.Y = append(marked.X, p.X[f.Index]), append(marked.Y, p.Y[f.Index])
		}
		c.Series = append(c.Series, marked)
	}
	return c
}
