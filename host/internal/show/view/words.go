package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/srgm/srgm/host/internal/result"
)

// number keeps three significant digits, or all that come before the point.
func number(x float64) string {
	if size := math.Abs(x); size < 999.5 || size >= 1e12 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	digits := strconv.FormatFloat(x, 'f', 0, 64)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// exact keeps the digits by which a parameter is compared with a paper's.
func exact(x float64) string { return strconv.FormatFloat(x, 'g', 7, 64) }

func fixed(x float64) string {
	if math.Abs(x) >= 1e9 {
		return number(x)
	}
	return strconv.FormatFloat(x, 'f', 2, 64)
}

func percent(x float64) string {
	if x > 0.99 && x < 1 { // never round a chance up to certainty
		return strconv.FormatFloat(math.Floor(1e4*x)/100, 'f', -1, 64) + "%"
	}
	return strconv.FormatFloat(math.Round(1000*x)/10, 'f', -1, 64) + "%"
}

func optional(x *float64, format func(float64) string) string {
	if x == nil {
		return ""
	}
	return format(*x)
}

func interval(i result.Interval, format func(float64) string) string {
	switch {
	case i.Lower != nil && i.Upper != nil:
		return joinRange(format(*i.Lower), format(*i.Upper))
	case i.Lower != nil:
		return format(*i.Lower) + " or more"
	case i.Upper != nil:
		return "up to " + format(*i.Upper)
	}
	return ""
}

// joinRange names a unit that both ends share once.
func joinRange(from, to string) string {
	if figure, unit, ok := strings.Cut(from, " "); ok && strings.HasSuffix(to, " "+unit) && figure != "over" {
		from = figure
	}
	return from + " to " + to
}

func share(x float64) string { return fmt.Sprintf("%.0f%%", 100*x) }

// chance gives a probability no more digits than it deserves, and never as certain.
func chance(x float64) string {
	switch {
	case x < 0.01:
		return "under 1%"
	case x > 0.99:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", math.Floor(100*x))
}

// bounds names the kind too, since imprecise bounds are no confidence interval.
func bounds(i result.Interval, format func(float64) string) string {
	if words := interval(i, format); words != "" {
		return fmt.Sprintf("%s (%s)", words, i.Kind)
	}
	return ""
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(float64(n)) + " " + noun
}

func sentence(clause string) string {
	if clause == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(clause)
	return string(unicode.ToUpper(first)) + clause[size:] + "."
}

// enumerate joins items with commas and a last "and".
func enumerate(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// mostAmount is the number of failures from which no figure is given.
const mostAmount = 1e9

// amount words a number of failures. A curve that runs away gives no usable figure.
func amount(x float64) string {
	switch {
	case x >= mostAmount:
		return "over a billion"
	case x < 0.001:
		return "0"
	}
	return number(x)
}

// rough gives a forecast no more digits than it deserves.
func rough(x float64) string {
	if x < 10 {
		return amount(math.Round(10*x) / 10)
	}
	return amount(math.Round(x))
}

func failures(x float64) string {
	if rough(x) == "1" {
		return "1 failure"
	}
	return rough(x) + " failures"
}

// likelihood is percent for an estimate, which is never shown as certain.
func likelihood(x float64) string {
	switch {
	case x > 0.999999:
		return "over 99.9999%"
	case x >= 0.99: // two digits of what is left to 100%
		return strconv.FormatFloat(100*x, 'f', int(math.Ceil(-math.Log10(100*(1-x))))+1, 64) + "%"
	case x < 0.001:
		return "under 0.1%"
	}
	return percent(x)
}

func unlessZero(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

// significant rounds a number to so many digits.
func significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it has just been written
	return rounded
}
