package sdk

import (
	"math"
	"strconv"
)

// OptionType is the type of an option's value.
type OptionType string

// The types of option.
const (
	Number  OptionType = "number"
	Integer OptionType = "integer"
	Choice  OptionType = "choice"
	Flag    OptionType = "flag"
	// Text is up to 1,000 bytes that the model itself interprets.
	Text OptionType = "text"
)

// Option describes one setting of a model. The host checks the user's values
// against it and builds help texts and forms from it.
type Option struct {
	// Name has lower-case letters, digits and underscores.
	Name    string
	Summary string
	Type    OptionType
	// Default is written as a user would write it. If it is empty the option may
	// stay unset, and Summary should say what happens then.
	Default string
	// Example is a value to show in help. The conformance checks use it where there
	// is no Default.
	Example string
	// Choices lists the values of a Choice.
	Choices []string
	// Range limits a Number or Integer; nil allows any finite value.
	Range *Range
}

// Range is an interval of numbers. An end may be infinite.
type Range struct {
	Min, Max                 float64
	MinExcluded, MaxExcluded bool
}

// Above returns the range x > low.
func Above(low float64) *Range { return &Range{Min: low, Max: math.Inf(1), MinExcluded: true} }

// AtLeast returns the range x ≥ low.
func AtLeast(low float64) *Range { return &Range{Min: low, Max: math.Inf(1)} }

// Between returns the range low ≤ x ≤ high.
func Between(low, high float64) *Range { return &Range{Min: low, Max: high} }

// Inside returns the range low < x < high.
func Inside(low, high float64) *Range {
	return &Range{Min: low, Max: high, MinExcluded: true, MaxExcluded: true}
}

// Options maps option names to values in text form. Read a Choice or Text by indexing.
// The methods return the zero value for an option that is unset.
type Options map[string]string

// Has reports whether the option was given or has a default.
func (o Options) Has(name string) bool {
	_, ok := o[name]
	return ok
}

// Number returns the value of a Number option.
func (o Options) Number(name string) float64 {
	value, _ := strconv.ParseFloat(o[name], 64) // validated before a model sees it
	return value
}

// Integer returns the value of an Integer option.
func (o Options) Integer(name string) int { return int(o.Number(name)) }

// Flag returns the value of a Flag option.
func (o Options) Flag(name string) bool { return o[name] == "true" }
