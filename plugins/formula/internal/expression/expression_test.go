package expression

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

func parse(t *testing.T, text string) *Expression {
	t.Helper()
	e, err := Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return e
}

// valueOf evaluates a formula at t = 3, a = 2 and b = 0.5.
func valueOf(t *testing.T, text string) float64 {
	t.Helper()
	return parse(t, text).Compile([]string{"a", "b"})(3, []float64{2, 0.5})
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"-t^2": -9, "a^t^a": 512, "a**t**a": 512, "a^-t": 0.125, "t^-a*a": 2.0 / 9, "-a^-a": -0.25, "(-t)^2": 9,
		"t-a-1": 0, "t/a/a": 0.75, "1/2": 0.5, "t+a*t": 9, "t*-a": -6, "+t--a": 5, "1e2*.5": 50, "010": 10,
		"t − a·b": 2, "t\n  + a": 5, "1-(-t)^2": -8,
		"min(t,a,7)": 2, "max(t-4,0)": 0, "pow(a,t)": 8, "sqrt(t^2+16)": 5, "abs(a-t)": 1,
		"ln(exp(t))": 3, "log10(1000)": 3, "log2(8)": 3, "sin(pi()/6)": 0.5, "gamma(5)": 24, "exp(lgamma(5))": 24,
		// From tables of the normal distribution, and the closed form of Erlang's.
		"pnorm(1.96)": 0.9750021048517795, "Phi(-1)": 0.15865525393145707, "normcdf(t,a,b)": 0.9772498680518208,
		"pgamma(t,a)": 1 - 4*math.Exp(-3), "pgamma(t,a,b)": 1 - 2.5*math.Exp(-1.5), "pgamma(-t,a)": 0,
	} {
		if got := valueOf(t, text); !(math.Abs(got-want) <= 1e-13*math.Abs(want)) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

// The values are the first terms of series, and tails from tables.
func TestSmallDifferencesKeepTheirDigits(t *testing.T) {
	for text, want := range map[string]float64{
		"1-exp(-1e-20*t)":           3e-20,
		"exp(1e-20*t)-1":            3e-20,
		"log(1+1e-20*t)":            3e-20,
		"log(1-1e-20*t)":            -3e-20,
		"exp(1e-20*t)-exp(1e-20)":   2e-20,
		"1-a^(-1e-20)":              1e-20 * math.Ln2,
		"exp(-1000)/exp(-1001)":     math.E,
		"1-pnorm(10)":               7.619853024160527e-24,
		"pnorm(20)-pnorm(10)":       7.619853024160527e-24,
		"1-pgamma(100,a)":           101 * math.Exp(-100),
		"1-erf(10/sqrt(2))":         2 * 7.619853024160527e-24,
		"pnorm(-10)-pnorm(-20)":     7.619853024160527e-24,
		"1-(1-exp(-1e-20*t))^1e-30": -1e-30 * math.Log(3e-20),
	} {
		plugintest.Near(t, text, valueOf(t, text)/want, 1, 1e-10)
	}
}

// drawn is a random formula, its value, and how tightly its last operator binds.
type drawn struct {
	text    string
	value   float64
	binding int
}

// within brackets a formula only where the rules of mathematics call for it.
func (d drawn) within(binding int) string {
	if d.binding < binding {
		return "(" + d.text + ")"
	}
	return d.text
}

func draw(rng *rand.Rand, depth int) drawn {
	const additive, multiplicative, signed, raised, atomic = 0, 1, 2, 3, 4
	if depth == 0 {
		return []drawn{{"t", 3, atomic}, {"a", 2, atomic}, {"b", 0.5, atomic}, {"1", 1, atomic}}[rng.IntN(4)]
	}
	x, y := draw(rng, rng.IntN(depth)), draw(rng, depth-1)
	choices := []drawn{
		{x.within(additive) + "+" + y.within(multiplicative), x.value + y.value, additive},
		{x.within(additive) + "-" + y.within(multiplicative), x.value - y.value, additive},
		{y.within(additive) + "-" + x.within(multiplicative), y.value - x.value, additive},
		{x.within(multiplicative) + "*" + y.within(signed), x.value * y.value, multiplicative},
		{x.within(multiplicative) + "/" + y.within(signed), x.value / y.value, multiplicative},
		{"-" + y.within(signed), -y.value, signed},
		{x.within(atomic) + "^" + y.within(signed), math.Pow(x.value, y.value), raised},
		{"exp(" + y.text + ")", math.Exp(y.value), atomic},
		{"log(" + y.text + ")", math.Log(y.value), atomic},
		{"pnorm(" + y.text + ")", (1 + math.Erf(y.value/math.Sqrt2)) / 2, atomic},
	}
	// Values of a moderate size keep the naive arithmetic here accurate.
	if d := choices[rng.IntN(len(choices))]; math.Abs(d.value) > 1e-3 && math.Abs(d.value) < 1e3 {
		return d
	}
	return y
}

func TestRandomFormulasHaveTheValueOfTheirTree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		d := draw(rng, 5)
		plugintest.Near(t, d.text, valueOf(t, d.text), d.value, 1e-8)
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct {
		text     string
		position int
		remedy   string
	}{
		{"a*(1-epx(-b*t))", 6, "did you mean exp?"},
		{"a*Exp(t)", 3, "did you mean exp?"},
		{"a*gammainc(b,t)", 3, "did you mean pgamma?"},
		{"a(1-exp(-b*t))", 1, "write a*(…)"},
		{"a*(1-exp(-b*t)", 3, "add a )"},
		{"a*t)", 4, "closes nothing"},
		{"a*t+", 5, "is missing"},
		{" ", 2, "is missing"},
		{"a*()", 4, "is missing"},
		{"a* *t", 4, "is missing"},
		{"a t", 3, "write *"},
		{"(a)(t)", 4, "write *"},
		{"a*2t", 4, "put * between"},
		{"a.t", 2, "write *"},
		{"a*t//2", 5, "remove one"},
		{"a*t/*2*/", 5, "remove one"},
		{"a*[1-t]", 3, "round brackets"},
		{"m(t)=a*t", 5, "right-hand side"},
		{"t<a?t:a", 2, "min and max"},
		{"a·α·t", 3, "spell it out"},
		{"a*t%2", 4, "the operators are"},
		{"0,5*t", 2, "with a point"},
		{"a*(1-e^(-b*t))", 6, "write exp(…)"},
		{"a*exp^t", 3, "write exp(…)"},
		{"sin(2*pi*t)", 7, "write pi()"},
		{"t*in", 3, "reserved"},
		{"t*true", 3, "reserved"},
		{"t*_a", 3, "starts with a letter"},
		{"a*log(t,2)", 3, "write log(x)"},
		{"a*min(t)", 3, "write min(x, y, …)"},
		{"a*pnorm(t,b)", 3, "pnorm(x, mean, sd)"},
		{"1e999*t", 6, "cannot be read"},
		{strings.Repeat("(", 31) + "t" + strings.Repeat(")", 31), 31, "more than 30 deep"},
	} {
		_, err := Parse(c.text)
		place := fmt.Sprintf("at position %d,", c.position)
		if err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c.remedy) {
			t.Errorf("%s: got %v, want %s and %q", c.text, err, place, c.remedy)
		}
	}
	if _, err := Parse(strings.Repeat("t+", 500) + "t"); err == nil || !strings.Contains(err.Error(), "shorten") {
		t.Errorf("a formula of 1,001 characters gives %v", err)
	}
}

func TestLocations(t *testing.T) {
	for text, want := range map[string][]string{
		"a*pnorm((log(t)-mu)/s)":      {"mu"},
		"a*pnorm(t,mu,s)":             {"mu"},
		"a/(1+exp(c-b*t))":            {"c"},
		"exp(a+b*t)-exp(a)":           {"a"},
		"a*(1-exp(-b*t))/(1-exp(-b))": nil,
		"a*(t+c*max(t-tau,0))":        nil,
		"a-a*exp(-t/s)":               nil,
		"a*(1-(c/(c+t))^b)":           nil,
	} {
		e := parse(t, text)
		got := slices.DeleteFunc(Params(e), func(name string) bool { return !IsLocation(name, e) })
		if !slices.Equal(got, want) {
			t.Errorf("%s has the locations %v, want %v", text, got, want)
		}
	}
}

// A text is refused with a place inside it, or else gives a function that never panics.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"a*(1-exp(-b1*min(t,tau)-b2*max(t-tau,0)))", "a*(1-pgamma(t,shape,rate))", "pnorm(t,mu,s)-Phi(-mu/s)",
		"-t^2**-.5e+3", "log(1+b·t)/pi()", "a(1-e^(-bt))", "1..2", "0x1F+1_0", "let x=1;x", "not t in [1]", "sum(t,#)",
	} {
		f.Add(seed, 1.5, 0.5)
	}
	place, name := regexp.MustCompile(`^at position (\d+), `), regexp.MustCompile(`^[A-Za-z]\w{0,31}$`)
	f.Fuzz(func(t *testing.T, text string, time, value float64) {
		e, err := Parse(text)
		if err != nil {
			length, position := len([]rune(text)), 0
			if match := place.FindStringSubmatch(err.Error()); match != nil {
				position, _ = strconv.Atoi(match[1]) // digits only
			}
			if length <= maxLength && (position < 1 || position > length+1) {
				t.Fatalf("%q: %v has no place in the text", text, err)
			}
			return
		}
		params := Params(e)
		for _, p := range params {
			if IsLocation(p, e); !name.MatchString(p) || !strings.Contains(text, p) {
				t.Fatalf("%q has the parameter %q", text, p)
			}
		}
		e.Compile(params)(time, slices.Repeat([]float64{value}, len(params)))
	})
}
