package risk

// subset is a sample of some of another's points, which grows and shrinks
// without allocating.
type subset struct {
	*sample
	whole   *sample
	members []int
}

func (s *sample) emptySubset() *subset {
	n := len(s.U)
	part := &subset{sample: s.on(make([]float64, n), make([]float64, n)), whole: s, members: make([]int, n)}
	part.truncate(0)
	return part
}

// truncate keeps the first n members.
func (s *subset) truncate(n int) {
	s.members, s.U, s.Y, s.weights = s.members[:n], s.U[:n], s.Y[:n], s.weights[:n]
	s.basis, s.target, s.residuals = s.basis[:n], s.target[:n], s.residuals[:n]
}

// add takes in point i of the whole sample.
func (s *subset) add(i int, weight float64) {
	last := len(s.members)
	s.truncate(last + 1)
	s.members[last], s.weights[last] = i, weight
	s.U[last], s.Y[last], s.target[last] = s.whole.U[i], s.whole.Y[i], s.whole.Y[i]
}

// spread writes the weights of all the whole sample's points.
func (s *subset) spread(weights []float64) {
	clear(weights)
	for j, i := range s.members {
		weights[i] = s.weights[j]
	}
}
