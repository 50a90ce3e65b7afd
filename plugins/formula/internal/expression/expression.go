// Package expression reads a formula in the time t and some parameters, and makes a
// function of it. The grammar is the arithmetic of expr-lang/expr, whose parser it uses.
package expression

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// timeName is the one name that is not a parameter.
const timeName = "t"

// Expression is a formula that has been read.
type Expression struct {
	text []rune
	root *node
}

// kind is what a node does.
type kind int

const (
	constant kind = iota
	variable
	negation
	sum
	difference
	product
	quotient
	power
	call
)

// node is a number, a name, or an operation on its arguments.
type node struct {
	kind  kind
	value float64
	// name is that of a variable, or of the function that is called.
	name string
	args []*node
	// at is where a variable stands in the text, in characters from 0.
	at int
}

func number(value float64) *node             { return &node{kind: constant, value: value} }
func operation(k kind, args ...*node) *node  { return &node{kind: k, args: args} }
func apply(name string, args ...*node) *node { return &node{kind: call, name: name, args: args} }

func (n *node) isOne() bool             { return n.kind == constant && n.value == 1 }
func (n *node) isName(name string) bool { return n.kind == variable && n.name == name }
func (n *node) calls(name string) bool  { return n.kind == call && n.name == name }

// variables returns the names below a node, in the order of the text.
func (n *node) variables() []*node {
	if n.kind == variable {
		return []*node{n}
	}
	var found []*node
	for _, arg := range n.args {
		found = append(found, arg.variables()...)
	}
	return found
}

// uses counts the times that a name stands below a node.
func (n *node) uses(name string) int {
	return len(slices.DeleteFunc(n.variables(), func(v *node) bool { return v.name != name }))
}

// Params returns the parameters of some expressions, in the order of their first use.
func Params(expressions ...*Expression) []string {
	var names []string
	for _, e := range expressions {
		for _, v := range e.root.variables() {
			if v.name != timeName && !slices.Contains(names, v.name) {
				names = append(names, v.name)
			}
		}
	}
	return names
}

// CheckTime refuses a name such as bt that looks meant for a product with the time,
// and an expression that needs the time and lacks it.
func (e *Expression) CheckTime(params []string, needed bool) error {
	lacking := needed && e.root.uses(timeName) == 0
	for _, v := range e.root.variables() {
		factor, endsInTime := strings.CutSuffix(v.name, timeName)
		if endsInTime && (slices.Contains(params, factor) || lacking && len(factor) == 1) {
			return e.mistake(v.at, "%s would be a parameter; write %s*t, or give it another name", v.name, factor)
		}
		if lacking && slices.Contains([]string{"T", "x", "time"}, v.name) {
			return e.mistake(v.at, "the formula has no t; if %s is the time, write t", v.name)
		}
	}
	if lacking {
		return errors.New("the formula has no t, so it does not grow; write the time as t")
	}
	return nil
}

// mistake returns an error that gives a place in the text, and quotes what stands there.
func (e *Expression) mistake(at int, format string, args ...any) error {
	const quoted = 12
	what := fmt.Sprintf(format, args...)
	if at >= len(e.text) {
		return fmt.Errorf("at position %d, the end: %s", len(e.text)+1, what)
	}
	rest := string(e.text[at:])
	if len(e.text) > at+quoted {
		rest = string(e.text[at:at+quoted]) + "…"
	}
	return fmt.Errorf("at position %d, %q: %s", at+1, rest, what)
}
