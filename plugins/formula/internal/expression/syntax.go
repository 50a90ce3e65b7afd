package expression

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
)

// The library reads a whole language, with strings, lists and comments, and words its
// errors for programmers. These checks let only arithmetic through to its parser.

const (
	maxNesting    = 30
	maxNameLength = 32
)

// typeset turns the signs of a formula that is pasted from a paper into plain ones,
// a character for a character.
var typeset = strings.NewReplacer("−", "-", "–", "-", "·", "*", "⋅", "*", "×", "*", "∗", "*", "\u00a0", " ")

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func (e *Expression) checkCharacters() error {
	for at, r := range e.text {
		opensComment := at > 0 && e.text[at-1] == '/' && (r == '/' || r == '*')
		switch {
		case opensComment:
			return e.mistake(at, "two operators meet; remove one")
		case isLetter(r) || strings.ContainsRune("0123456789_.+-*/^(), \t\r\n", r):
		case strings.ContainsRune("[]{}", r):
			return e.mistake(at, "only round brackets group; write ( and )")
		case r == '=':
			return e.mistake(at, "a formula has no =; give only its right-hand side")
		case strings.ContainsRune("<>?", r):
			return e.mistake(at, "a formula has no conditions; write a change of course with min and max")
		case unicode.IsLetter(r):
			return e.mistake(at, "names have only the letters a to z; spell it out, as in alpha")
		default:
			return e.mistake(at, "%q has no meaning here; the operators are + - * / and ^", r)
		}
	}
	return nil
}

func (e *Expression) checkTokens() error {
	tokens, err := lexer.Lex(file.NewSource(string(e.text)))
	if located, ok := errors.AsType[*file.Error](err); ok { // the characters leave it only numbers to refuse
		return e.mistake(max(located.From, 0), "a number runs into a name; put * between them")
	} else if err != nil {
		return err
	}
	s := sequence{Expression: e}
	for _, token := range tokens {
		if token.Kind == lexer.EOF {
			break
		}
		if err := s.add(token); err != nil {
			return err
		}
		s.previous = token
	}
	switch {
	case !s.afterOperand():
		return e.mistake(len(e.text), "a number, a name or ( is missing")
	case len(s.open) > 0:
		return e.mistake(s.open[len(s.open)-1].at, "this ( is never closed; add a )")
	}
	return nil
}

// sequence checks that operands and operators take turns, and that brackets pair up.
type sequence struct {
	*Expression
	previous lexer.Token
	open     []bracket
}

type bracket struct {
	at     int
	ofCall bool
}

func (s *sequence) afterOperand() bool {
	return s.previous.Kind == lexer.Identifier || s.previous.Kind == lexer.Number || s.previous.Is(lexer.Bracket, ")")
}

func (s *sequence) add(token lexer.Token) error {
	at := token.From
	switch {
	case isReserved(token):
		return s.mistake(at, "%q is a reserved word; choose another name", token.Value)
	case token.Kind == lexer.Identifier && (token.Value[0] == '_' || len(token.Value) > maxNameLength):
		return s.mistake(at, "a name starts with a letter and has at most %d characters; choose another", maxNameLength)
	case token.Is(lexer.Bracket, "("):
		return s.openBracket(at)
	case token.Is(lexer.Bracket, ")"):
		return s.closeBracket(at)
	case token.Kind == lexer.Operator:
		return s.addOperator(token)
	case s.afterOperand():
		return s.mistake(at, missingOperator)
	}
	return nil
}

const missingOperator = "an operator is missing before this; for a product, write *"

func isReserved(token lexer.Token) bool {
	isWordOperator := token.Kind == lexer.Operator && isLetter(rune(token.Value[0]))
	return isWordOperator || slices.Contains([]string{"true", "false", "nil"}, token.Value)
}

func (s *sequence) openBracket(at int) error {
	ofCall := s.previous.Kind == lexer.Identifier
	switch {
	case ofCall && !isFunction(s.previous.Value):
		return s.mistake(s.previous.From, "%s", unknownFunction(s.previous.Value))
	case !ofCall && s.afterOperand():
		return s.mistake(at, missingOperator)
	case len(s.open) == maxNesting:
		return s.mistake(at, "brackets nest more than %d deep; simplify the formula", maxNesting)
	}
	s.open = append(s.open, bracket{at: at, ofCall: ofCall})
	return nil
}

func (s *sequence) closeBracket(at int) error {
	if len(s.open) == 0 {
		return s.mistake(at, "this ) closes nothing; remove it, or add a (")
	}
	last := len(s.open) - 1
	isEmptyCall := s.open[last].ofCall && s.previous.Is(lexer.Bracket, "(")
	if !s.afterOperand() && !isEmptyCall {
		return s.mistake(at, "a number or a name is missing before this")
	}
	s.open = s.open[:last]
	return nil
}

func (s *sequence) addOperator(token lexer.Token) error {
	inCall := len(s.open) > 0 && s.open[len(s.open)-1].ofCall
	isSign := token.Value == "-" || token.Value == "+"
	switch {
	case token.Value == "," && !inCall:
		return s.mistake(token.From, "a comma only parts a function's arguments; write decimals with a point")
	case token.Value[0] == '.':
		return s.mistake(token.From, "a point belongs in a number; for a product, write *")
	case !isSign && !s.afterOperand():
		return s.mistake(token.From, "a number or a name is missing before this")
	}
	return nil
}
