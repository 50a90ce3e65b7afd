package poisson

import (
	"math"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// ruleSize is the number of nodes in one Gauss rule. It sums polynomials of
// degree 15 over the failures exactly.
const ruleSize = 8

// condense returns a few weighted cells over which a smooth function has nearly
// the same sum as over all the cells: a Gauss rule for each of some pieces of the
// history. It makes the cost of a search independent of the number of failures.
// The rules work on places, the middles of the cells or their logarithms.
func condense(cells []cell, places []float64, logarithmic bool, pieces int) []cell {
	// Next to time 0 an interval's share of a curve is not a smooth function of its place.
	head := 0
	for head < min(len(cells), ruleSize) && cells[head].from <= 1.5*(cells[head].to-cells[head].from) {
		head++
	}
	condensed := append(make([]cell, 0, head+pieces*ruleSize), cells[:head]...)
	cells, places = cells[head:], places[head:]
	// A piece holds at most its share of the cells, and of their range.
	for start, most := 0, len(cells)/pieces+1; start < len(cells); {
		end, limit := start+1, places[start]+(places[len(places)-1]-places[0])*1.001/float64(pieces)
		for end < min(len(cells), start+most) && places[end] <= limit {
			end++
		}
		condensed = appendRule(condensed, cells[start:end], places[start:end], logarithmic)
		start = end
	}
	return condensed
}

// appendRule appends the Gauss rule of the cells. Its nodes are the eigenvalues of
// their Jacobi matrix (the Golub-Welsch method), and have their mean square width.
func appendRule(rule, cells []cell, places []float64, logarithmic bool) []cell {
	if len(cells) <= ruleSize {
		return append(rule, cells...)
	}
	total, squares := 0.0, 0.0
	for _, c := range cells {
		total += c.weight
		squares += c.weight * (c.to - c.from) * (c.to - c.from)
	}
	nodes, links := jacobi(cells, places, total)
	vectors := make([]float64, ruleSize*ruleSize)
	if !(links[ruleSize-2] > 0) || !(gonum.Implementation{}).Dsteqr(lapack.EVTridiag, ruleSize, nodes, links, vectors, ruleSize, make([]float64, 2*ruleSize)) {
		return append(rule, cells...)
	}
	for i, u := range nodes {
		if logarithmic {
			u = math.Exp(u)
		}
		half := min(math.Sqrt(squares/total)/2, u)
		rule = append(rule, cell{u - half, u + half, total * vectors[i] * vectors[i]})
	}
	return rule
}

// jacobi returns the three-term recurrence of the polynomials that are
// orthonormal over the weighted places, by the Lanczos process.
func jacobi(cells []cell, places []float64, total float64) (diagonal, links []float64) {
	diagonal, links = make([]float64, ruleSize), make([]float64, ruleSize)
	previous, current := make([]float64, len(places)), make([]float64, len(places))
	mean := 0.0
	for i, c := range cells {
		current[i] = math.Sqrt(c.weight / total)
		mean += places[i] * c.weight / total
	}
	// The vectors are stored before they are divided by their norms.
	norm, normBefore := 1.0, math.Inf(1)
	for k := range ruleSize {
		diagonal[k] = mean
		squares, moment, scale, back := 0.0, 0.0, 1/norm, norm/normBefore
		for i, x := range places {
			next := (x-mean)*current[i]*scale - back*previous[i]
			previous[i] = next
			squares += next * next
			moment += x * next * next
		}
		previous, current = current, previous
		mean, norm, normBefore = moment/squares, math.Sqrt(squares), norm
		links[k] = norm
	}
	return diagonal, links
}
