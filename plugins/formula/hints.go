package formula

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/internal/suggest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

// parameters are those of a formula, which the options say more about.
type parameters []nhpp.Param

// applyHints reads the options that are lists of statements about parameters.
func applyHints(params parameters, options sdk.Options) error {
	for _, hint := range []struct {
		option string
		apply  func(item string) error
	}{
		{"signed", params.sign},
		{"ranges", params.confine},
		{"starts", params.start},
	} {
		for item := range strings.FieldsFuncSeq(options[hint.option], isSeparator) {
			if item = strings.TrimSpace(item); item == "" {
				continue
			}
			if err := hint.apply(item); err != nil {
				return fmt.Errorf("option %s, at %q: %w", hint.option, item, err)
			}
		}
	}
	return nil
}

func isSeparator(r rune) bool { return r == ',' || r == ';' || r == '\n' }

func (params parameters) find(name string) (*nhpp.Param, error) {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		return nil, fmt.Errorf("the formula has no parameter %q; %s", name, suggest.Hint(name, names))
	}
	return &params[i], nil
}

func (params parameters) sign(name string) error {
	p, err := params.find(name)
	if err == nil {
		p.Signed = true
	}
	return err
}

// inequality matches a name with a bound before it, after it, or both.
var inequality = regexp.MustCompile(`^(?:([^<>=\s]+)\s*([<>]=?)\s*)??([A-Za-z]\w*)(?:\s*([<>]=?)\s*([^<>=\s]+))?$`)

// confine applies an item such as 0<p<=1, whose bounds also settle the parameter's sign.
func (params parameters) confine(item string) error {
	match := inequality.FindStringSubmatch(strings.NewReplacer("≤", "<=", "≥", ">=").Replace(item))
	if match == nil || match[2] == "" && match[4] == "" {
		return errors.New("write a range as in 0<p<1, p<=1 or tau>10")
	}
	p, err := params.find(match[3])
	if err != nil {
		return err
	}
	if p.Range == nil {
		p.Range = sdk.Between(math.Inf(-1), math.Inf(1))
	}
	turnedRound := strings.NewReplacer("<", ">", ">", "<").Replace(match[2])
	for _, side := range [][2]string{{turnedRound, match[1]}, {match[4], match[5]}} {
		if err := narrow(p.Range, side[0], side[1]); err != nil {
			return err
		}
	}
	switch r := p.Range; {
	case r.Min >= r.Max:
		return fmt.Errorf("that leaves %s no values to choose from; to fix it, put the number in the formula", p.Name)
	case r.Min >= 0:
		p.Signed = false
	case r.Max <= 0 || !math.IsInf(r.Min, -1):
		p.Signed = true
	}
	return nil
}

// narrow applies the relation, if there is one, in which a parameter stands to a bound.
func narrow(r *sdk.Range, relation, text string) error {
	if relation == "" {
		return nil
	}
	bound, err := number(text)
	if err != nil {
		return err
	}
	end, excluded := &r.Max, &r.MaxExcluded
	if relation[0] == '>' {
		end, excluded = &r.Min, &r.MinExcluded
	}
	if !math.IsInf(*end, 0) {
		return errors.New("the parameter has two bounds on that side; keep one")
	}
	*end, *excluded = bound, !strings.HasSuffix(relation, "=")
	return nil
}

func (params parameters) start(item string) error {
	name, text, ok := strings.Cut(item, "=")
	if !ok {
		return errors.New("write a start as in tau=40")
	}
	p, err := params.find(strings.TrimSpace(name))
	if err != nil {
		return err
	}
	if p.Start, err = number(strings.TrimSpace(text)); err == nil && p.Start == 0 {
		return errors.New("a start cannot be 0; give a small number")
	}
	return err
}

func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a finite number; write one such as 0.5 or 1e-3", text)
	}
	return x, nil
}
