package config

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Setting is a field of Loaded. The field's tags are its whole declaration:
//
//	yaml     its key, under that of the field that holds it
//	help     what it does, with its value's name in braces; without help it has no flag and no variable
//	flag     the flag's name, where that is not the last part of the key
//	group    the Group of its flag, where that is not its holder's
//	also     a further Group that takes the flag
//	choices  the only values that it may have
//	rule     any of: commas (a flag may list several values), positive (0 would read as "not given"),
//	         own (the highest source does not simply win), widens (no variable can give it),
//	         percent (it may be written as 99.9%)
type Setting struct {
	// Key is its place in srgm.yaml, such as input.end, or "" if no file can give it.
	Key string
	// Flag is its name on the command line, or "".
	Flag string

	groups         []Group
	help           string
	choices, rules []string
	// index leads to the field, and kind is that of its value.
	index []int
	kind  reflect.Kind
}

// The rules of a setting.
const (
	commas   = "commas"
	positive = "positive"
	percent  = "percent"
	ownRule  = "own"
	widens   = "widens"
)

func (s Setting) has(rule string) bool { return slices.Contains(s.rules, rule) }

// isLayered reports whether the highest source that gives it wins.
func (s Setting) isLayered() bool { return s.Key != "" && !s.has(ownRule) }

// Variable returns the name of the environment's variable that gives it, or "".
func (s Setting) Variable() string {
	if s.Flag == "" || s.has(widens) {
		return ""
	}
	return variablePrefix + strings.ToUpper(strings.ReplaceAll(s.Flag, "-", "_"))
}

const variablePrefix = "SRGM_"

// in returns the setting's value in a config.
func (s Setting) in(c Config) reflect.Value {
	return reflect.Indirect(reflect.ValueOf(Loaded{Config: c}).FieldByIndex(s.index))
}

var settings = sync.OnceValue(func() []Setting { return declaredIn(reflect.TypeFor[Loaded](), Setting{}) })

// declaredIn lists the settings in a struct, which is the value of holder.
func declaredIn(holderType reflect.Type, holder Setting) (all []Setting) {
	for field := range holderType.Fields() {
		if !field.IsExported() || field.Tag == "" {
			continue
		}
		s := declare(field, holder)
		if field.Type.Kind() == reflect.Struct {
			all = append(all, declaredIn(field.Type, s)...)
		} else {
			all = append(all, s)
		}
	}
	return all
}

func declare(field reflect.StructField, holder Setting) Setting {
	tag := field.Tag
	name := keyOf(field)
	s := Setting{
		Key:     strings.Trim(holder.Key+"."+name, "."),
		groups:  holder.groups,
		help:    tag.Get("help"),
		choices: strings.Fields(tag.Get("choices")),
		rules:   slices.Concat(holder.rules, strings.Fields(tag.Get("rule"))),
		index:   slices.Concat(holder.index, field.Index),
		kind:    field.Type.Kind(),
	}
	if s.kind == reflect.Pointer {
		s.kind = field.Type.Elem().Kind()
	}
	if s.help != "" {
		s.Flag = cmp.Or(tag.Get("flag"), strings.ReplaceAll(name, "_", "-"))
	}
	if group := tag.Get("group"); group != "" {
		s.groups = []Group{Group(group)}
	}
	if also := tag.Get("also"); also != "" {
		s.groups = append(slices.Clip(s.groups), Group(also))
	}
	return s
}

// WithFlag returns the setting that has a flag.
func WithFlag(flag string) (Setting, bool) {
	i := slices.IndexFunc(settings(), func(s Setting) bool { return s.Flag == flag })
	if i < 0 || flag == "" {
		return Setting{}, false
	}
	return settings()[i], true
}

// Choices returns the values that a flag may take, if they are few.
func Choices(flag string) []string {
	s, _ := WithFlag(flag)
	return s.choices
}

// Keys returns the key of each flag that has one.
func Keys() map[string]string {
	keys := map[string]string{}
	for _, s := range settings() {
		if s.Flag != "" && s.Key != "" {
			keys[s.Flag] = s.Key
		}
	}
	return keys
}
