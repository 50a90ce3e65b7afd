package config

import (
	"strconv"

	"github.com/srgm/srgm/host/internal/config/yamlfile"
)

// chanceFlag is a number that may be given as a percentage.
type chanceFlag float64

func (f *chanceFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }
func (f *chanceFlag) Type() string   { return "float64" }

func (f *chanceFlag) Set(text string) error {
	x, err := strconv.ParseFloat(yamlfile.Fraction(text), 64)
	*f = chanceFlag(x)
	return err
}
