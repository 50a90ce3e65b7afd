package expression

import "slices"

// IsLocation reports whether a parameter moves the curve along an axis that has no
// natural 0, so that nothing keeps it positive. That holds for mu in t − mu and in
// log(t) − mu, but not inside min or max, where it is a moment of the history. It also
// holds for a in exp(a + b·t), if it stands nowhere else.
func IsLocation(param string, expressions ...*Expression) bool {
	uses, inExponents := 0, 0
	for _, e := range expressions {
		if subtractedFromTime(e.root, param) {
			return true
		}
		uses += e.root.uses(param)
		inExponents += termsOfExponents(e.root, param, false)
	}
	return uses == inExponents
}

func subtractedFromTime(n *node, param string) bool {
	if n.calls("min") || n.calls("max") {
		return false
	}
	if n.kind == difference {
		left, right := n.args[0], n.args[1]
		if left.isName(param) && isTimeAxis(right) || right.isName(param) && isTimeAxis(left) {
			return true
		}
	}
	return slices.ContainsFunc(n.args, func(arg *node) bool { return subtractedFromTime(arg, param) })
}

// isTimeAxis reports whether a node is a multiple of t or of its logarithm.
func isTimeAxis(n *node) bool {
	switch {
	case n.calls("log") || n.calls("log2") || n.calls("log10"):
		return isTimeAxis(n.args[0])
	case n.kind == product && n.args[0].uses(timeName) == 0:
		return isTimeAxis(n.args[1])
	case n.kind == product || n.kind == quotient:
		return n.args[1].uses(timeName) == 0 && isTimeAxis(n.args[0])
	}
	return n.isName(timeName)
}

// termsOfExponents counts the times that a parameter is a whole term of an argument of exp.
func termsOfExponents(n *node, param string, isTerm bool) int {
	if isTerm && n.isName(param) {
		return 1
	}
	adds := n.kind == sum || n.kind == difference || n.kind == negation
	count := 0
	for _, arg := range n.args {
		count += termsOfExponents(arg, param, n.calls("exp") || isTerm && adds)
	}
	return count
}
