package config

import (
	"cmp"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// variable returns the value of a setting's variable, or "".
func (s sources) variable(setting Setting) string {
	isOfTheMachine := setting.Key == "" || slices.Contains(setting.groups, PluginFlags)
	isShutOut := s.isIsolated() && !isOfTheMachine
	if !s.hasVariables || setting.Variable() == "" || isShutOut {
		return ""
	}
	return os.Getenv(setting.Variable())
}

// values returns those of a flag or, failing that, of its variable.
func (s sources) values(flag string) []string {
	if s.flags.Changed(flag) {
		value := s.flags.Lookup(flag).Value
		if list, isList := value.(pflag.SliceValue); isList {
			return list.GetSlice()
		}
		return []string{value.String()}
	}
	setting, _ := WithFlag(flag)
	switch value := s.variable(setting); {
	case value == "":
		return nil
	case setting.kind == reflect.Slice:
		return splitList(value)
	default:
		return []string{value}
	}
}

// splitList parts a variable at its commas, apart from those in brackets, as a formula has them.
func splitList(text string) (items []string) {
	depth, from := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth = max(0, depth-1)
		case r == ',' && depth == 0:
			items = append(items, text[from:i])
			from = i + 1
		}
	}
	return append(items, text[from:])
}

// Given returns the flags of a group that are on the command line or have a variable set.
func (l *Loaded) Given(g Group) (flags []string) {
	for _, s := range settings() {
		if g.has(s) && (l.flags.Changed(s.Flag) || s.isLayered() && l.variable(s) != "") {
			flags = append(flags, s.Flag)
		}
	}
	return flags
}

// rank is higher for a setting that a higher source gives, and 0 for one that none does.
func (s sources) rank(setting Setting) int {
	files := s.files()
	switch {
	case s.flags.Changed(setting.Flag):
		return len(files) + 2
	case s.variable(setting) != "":
		return len(files) + 1
	}
	for i, f := range slices.Backward(files) {
		if f.gives(setting) {
			return i + 1
		}
	}
	return 0
}

// isOverriddenTarget reports whether a target gives way to one of another kind from a higher source.
func (s sources) isOverriddenTarget(setting Setting) bool {
	outranks := func(other Setting) bool {
		return slices.Contains(rateTargets, other.Key) && s.rank(other) > s.rank(setting)
	}
	return slices.Contains(rateTargets, setting.Key) && slices.ContainsFunc(settings(), outranks)
}

// checkGiven refuses the values that would be read as "not given": an empty gate, as
// from a variable that a script forgot to set, or a target of 0.
func (l *Loaded) checkGiven() error {
	for _, s := range settings() {
		if err := cmp.Or(l.checkFlag(s), l.checkVariable(s)); err != nil {
			return err
		}
		for _, f := range l.files() {
			isZero := s.has(positive) && f.gives(s) && s.in(f.Config).IsZero()
			if isZero {
				l.warnf("%s: %s is 0, which asks for nothing; give a number above 0", f.path, s.Key)
			}
		}
	}
	return nil
}

func (l *Loaded) warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

func (l *Loaded) checkFlag(s Setting) error {
	values := l.values(s.Flag)
	isEmpty := l.flags.Changed(s.Flag) && strings.TrimSpace(strings.Join(values, "")) == ""
	isItem := s.isLayered() && s.kind == reflect.Slice && !s.has(commas)
	switch {
	case isEmpty && (ReleaseFlags.has(s) || isItem):
		return Errorf(s.Key, "--%s is empty; give a value, or leave the flag out", s.Flag)
	case isEmpty:
		l.warnf("--%s is empty, so its default is used", s.Flag)
	case s.has(positive) && len(values) > 0 && isZero(values[0]):
		return Errorf(s.Key, "--%s cannot be 0; give a number above 0, or leave it out", s.Flag)
	}
	return nil
}

func (l *Loaded) checkVariable(s Setting) (err error) {
	value := l.variable(s)
	switch {
	case value == "":
	case s.has(percent):
		err = new(chanceFlag).Set(value)
	case s.kind == reflect.Float64:
		_, err = strconv.ParseFloat(value, 64)
	case s.kind == reflect.Bool:
		_, err = strconv.ParseBool(value)
	case s.isWhole():
		_, err = strconv.ParseUint(value, 10, 64)
	}
	if err != nil {
		return Errorf(s.Key, "%s cannot be %q; it takes what --%s takes", s.Variable(), value, s.Flag)
	}
	return nil
}

func isZero(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && x == 0
}

// Origins names the files and the variables that have a say in a result.
func (l *Loaded) Origins() (origins []string) {
	decidesResults := func(s Setting) bool {
		return s.Key != "" && s.Key != "version" && !slices.Contains(s.groups, FormatFlags) && !s.has(widens)
	}
	deciding := slices.DeleteFunc(slices.Clone(settings()), func(s Setting) bool { return !decidesResults(s) })
	for _, f := range l.files() {
		if slices.ContainsFunc(deciding, f.gives) {
			origins = append(origins, f.path)
		}
	}
	for _, s := range deciding {
		if value := l.variable(s); value != "" && !l.flags.Changed(s.Flag) {
			origins = append(origins, s.Variable()+"="+value)
		}
	}
	return origins
}
