package expression

import (
	"errors"
	"fmt"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// maxLength bounds the work of one evaluation, and the depth of every recursion.
const maxLength = 1000

// Parse reads a formula. An error gives the position of the mistake, and a remedy.
func Parse(text string) (*Expression, error) {
	e := &Expression{text: []rune(typeset.Replace(text))}
	if len(e.text) > maxLength {
		return nil, fmt.Errorf("the formula has %d characters; shorten it to %d", len(e.text), maxLength)
	}
	if err := e.checkCharacters(); err != nil {
		return nil, err
	}
	if err := e.checkTokens(); err != nil {
		return nil, err
	}
	tree, err := parser.Parse(string(e.text))
	if located, ok := errors.AsType[*file.Error](err); ok { // the tokens leave it only numbers to refuse
		return nil, e.mistake(max(located.From, 0), "the number before this cannot be read; write it as in 0.5 or 1e20")
	} else if err != nil {
		return nil, err
	}
	if e.root, err = e.convert(tree.Node); err != nil {
		return nil, err
	}
	return e, nil
}

var operators = map[string]kind{"+": sum, "-": difference, "*": product, "/": quotient, "^": power, "**": power}

// convert turns the library's tree into ours.
func (e *Expression) convert(from ast.Node) (*node, error) {
	at := from.Location().From
	switch n := from.(type) {
	case *ast.IntegerNode:
		return number(float64(n.Value)), nil
	case *ast.FloatNode:
		return number(n.Value), nil
	case *ast.IdentifierNode:
		return e.convertName(n.Value, at)
	case *ast.UnaryNode:
		operand, err := e.convert(n.Node)
		if err != nil || n.Operator == "+" {
			return operand, err
		}
		return operation(negation, operand), nil
	case *ast.BinaryNode:
		if k, known := operators[n.Operator]; known {
			return e.convertOperation(k, n.Left, n.Right)
		}
	case *ast.BuiltinNode:
		return e.convertCall(n.Name, at, n.Arguments)
	case *ast.CallNode:
		if callee, named := n.Callee.(*ast.IdentifierNode); named {
			return e.convertCall(callee.Value, at, n.Arguments)
		}
	}
	return nil, e.mistake(at, "this is not arithmetic; use numbers, names, functions and + - * / ^")
}

// convertName refuses a name that would be estimated although it was hardly meant to be.
func (e *Expression) convertName(name string, at int) (*node, error) {
	switch {
	case name == "pi":
		return nil, e.mistake(at, "pi would be a parameter; write pi() for the number, or choose another name")
	case isFunction(name) && name != "gamma": // many papers have a parameter γ
		return nil, e.mistake(at, "%s is a function; write %[1]s(…)", name)
	}
	return &node{kind: variable, name: name, at: at}, nil
}

func (e *Expression) convertOperation(k kind, left, right ast.Node) (*node, error) {
	args, err := e.convertAll([]ast.Node{left, right})
	if err != nil {
		return nil, err
	}
	if k == power && args[0].isName("e") {
		return nil, e.mistake(args[0].at, "e would be a parameter; write exp(…), or choose another name")
	}
	return operation(k, args...), nil
}

func (e *Expression) convertCall(name string, at int, arguments []ast.Node) (*node, error) {
	args, err := e.convertAll(arguments)
	if err != nil {
		return nil, err
	}
	n, usage := expand(name, args)
	if n == nil {
		return nil, e.mistake(at, "%s has the wrong number of arguments; write %s", name, usage)
	}
	return n, nil
}

func (e *Expression) convertAll(from []ast.Node) ([]*node, error) {
	nodes := make([]*node, len(from))
	for i, n := range from {
		var err error
		if nodes[i], err = e.convert(n); err != nil {
			return nil, err
		}
	}
	return nodes, nil
}
