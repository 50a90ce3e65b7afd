package expression

// precise returns a node of the same value that keeps its digits where the typed form
// cancels, as 1 − exp(−b·t) does for a small b. The best fit often lies just there, on
// the way to a limiting curve.
func precise(n *node) *node {
	if len(n.args) == 0 {
		return n
	}
	rewritten := *n
	rewritten.args = make([]*node, len(n.args))
	for i, arg := range n.args {
		rewritten.args[i] = precise(arg)
	}
	if better := improve(&rewritten); better != nil {
		return better
	}
	return &rewritten
}

// improve returns a better form of a node whose arguments are precise, or nil.
func improve(n *node) *node {
	first, last := n.args[0], n.args[len(n.args)-1]
	switch {
	case n.calls("log"):
		return logNearOne(first)
	case n.kind == quotient && first.calls("exp") && last.calls("exp"):
		return apply("exp", operation(difference, first.args[0], last.args[0]))
	case n.kind != difference:
		return nil
	case first.isOne():
		return complement(last)
	case last.isOne():
		if c := complement(first); c != nil {
			return operation(negation, c)
		}
	case first.calls("exp") && last.calls("exp"):
		return apply(expBetween, first.args[0], last.args[0])
	case first.calls("pnorm") && last.calls("pnorm"):
		return apply(normalBetween, first.args[0], last.args[0])
	}
	return nil
}

// logNearOne returns the logarithm of 1 + x, x + 1 or 1 − x, and nil for anything else.
func logNearOne(n *node) *node {
	switch {
	case n.kind == sum && n.args[0].isOne():
		return apply("log1p", n.args[1])
	case n.kind == sum && n.args[1].isOne():
		return apply("log1p", n.args[0])
	case n.kind == difference && n.args[0].isOne():
		return apply("log1p", operation(negation, n.args[1]))
	}
	return nil
}

// complement returns 1 − n without a subtraction, or nil if it knows no way to.
func complement(n *node) *node {
	switch {
	case n.calls("exp"):
		return operation(negation, apply("expm1", n.args[0]))
	case n.calls("pnorm"):
		return apply("pnorm", operation(negation, n.args[0]))
	case n.calls("pgamma"):
		return apply(gammaTail, n.args...)
	case n.calls("erf"):
		return apply("erfc", n.args[0])
	case n.kind == power:
		return operation(negation, apply(powerLessOne, n.args...))
	}
	return nil
}
