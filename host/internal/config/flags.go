package config

import (
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// Group is a set of flags that commands take together.
type Group string

// The groups of flags.
const (
	InputFlags         Group = "input"
	ModelFlags         Group = "models"
	FitFlags           Group = "fit"
	ReleaseFlags       Group = "release"
	DemonstrationFlags Group = "demonstration"
	FormatFlags        Group = "format"
	PluginFlags        Group = "plugins"
	SyncFlags          Group = "sync"
)

// titles head the groups in help texts.
var titles = map[Group]string{
	InputFlags:         "Reading files",
	ModelFlags:         "Models",
	FitFlags:           "Forecast",
	ReleaseFlags:       "Release answers and gate",
	DemonstrationFlags: "The test",
	FormatFlags:        "Output",
	PluginFlags:        "Plugins and config",
	SyncFlags:          "Private sources",
}

func (g Group) has(s Setting) bool { return s.Flag != "" && slices.Contains(s.groups, g) }

// bracesAsQuotes marks a value's name as pflag wants it. A struct's tag cannot hold a back quote.
var bracesAsQuotes = strings.NewReplacer("{", "`", "}", "`")

// Flags returns a new set of the group's flags.
func (g Group) Flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet(titles[g], pflag.ContinueOnError)
	flags.SortFlags = false
	for _, s := range settings() {
		if !g.has(s) {
			continue
		}
		help := bracesAsQuotes.Replace(s.help)
		switch {
		case s.has(commas):
			flags.StringSlice(s.Flag, nil, help)
		case s.kind == reflect.Slice:
			flags.StringArray(s.Flag, nil, help)
		case s.kind == reflect.Bool:
			flags.Bool(s.Flag, false, help)
		case s.has(percent):
			flags.Var(new(chanceFlag), s.Flag, help)
		case s.kind == reflect.Float64:
			flags.Float64(s.Flag, 0, help)
		case s.isWhole():
			flags.Uint64(s.Flag, 0, help)
		default:
			flags.String(s.Flag, "", help)
		}
	}
	return flags
}

func (s Setting) isWhole() bool { return s.kind == reflect.Int || s.kind == reflect.Uint64 }
