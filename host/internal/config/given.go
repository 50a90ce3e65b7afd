package config

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// Given returns the flags of a group that are on the command line or have a variable set.
func (l *Loaded) Given(g Group) (names []string) {
	for _, s := range settings() {
		if g.has(s) && isGiven(l.flags, s) {
			names = append(names, s.flag)
		}
	}
	return names
}

func isGiven(flags *pflag.FlagSet, s setting) bool { return flags.Changed(s.flag) || hasVariable(s) }

func hasVariable(s setting) bool { return s.key != "" && os.Getenv(variable(s.flag)) != "" }

// targetFlags are the ways to give the one target for the failure rate.
var targetFlags = []string{"target-mtbf", "target-intensity", "target-reliability"}

// overriddenTargets returns the flags of the targets that give way to one of another
// kind from a higher source.
func overriddenTargets(flags *pflag.FlagSet, user, project file) (overridden []string) {
	sources := []func(setting) bool{
		func(s setting) bool { return flags.Changed(s.flag) },
		hasVariable,
		func(s setting) bool { return project.find(s.key) != nil },
		func(s setting) bool { return user.find(s.key) != nil },
	}
	targets := slices.DeleteFunc(slices.Clone(settings()), func(s setting) bool { return !slices.Contains(targetFlags, s.flag) })
	for _, has := range sources {
		if !slices.ContainsFunc(targets, has) {
			continue
		}
		for _, s := range slices.DeleteFunc(targets, has) {
			overridden = append(overridden, s.flag)
		}
		break
	}
	return overridden
}

// checkGiven refuses the values that would be read as "not given": an empty gate, as
// from a variable that a script forgot to set, or a target of 0.
func (l *Loaded) checkGiven(files ...file) error {
	positive := []string{"target-intensity", "target-reliability", "next-failures", "cost-testing", "cost-fix-after"}
	for _, s := range settings() {
		values := list(l.flags, s.flag)
		isEmpty := l.flags.Changed(s.flag) && strings.TrimSpace(strings.Join(values, "")) == ""
		mustBePositive := slices.Contains(positive, s.flag)
		switch {
		case isEmpty && s.group == ReleaseFlags:
			return fmt.Errorf("--%s is empty; give a value, or leave the flag out", s.flag)
		case isEmpty:
			l.Warnings = append(l.Warnings, fmt.Sprintf("--%s is empty, so its default is used", s.flag))
		case mustBePositive && len(values) > 0 && isZero(values[0]):
			return fmt.Errorf("--%s cannot be 0; give a number above 0, or leave it out", s.flag)
		}
		for _, f := range files {
			if node := f.find(s.key); mustBePositive && node != nil && isZero(node.Value) {
				l.Warnings = append(l.Warnings, fmt.Sprintf("%s: %s is 0, which asks for nothing; give a number above 0", f.path, s.key))
			}
		}
	}
	return nil
}

func isZero(text string) bool {
	x, err := strconv.ParseFloat(text, 64)
	return err == nil && x == 0
}
