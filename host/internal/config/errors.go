package config

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"
)

// SettingError is the refusal of a setting's value.
type SettingError struct {
	// Key names the setting as srgm.yaml does.
	Key string
	Err error
}

func (e *SettingError) Error() string { return e.Err.Error() }
func (e *SettingError) Unwrap() error { return e.Err }

// Errorf returns a SettingError.
func Errorf(key, format string, args ...any) error {
	return &SettingError{Key: key, Err: fmt.Errorf(format, args...)}
}

// Spelling is how some users know the settings. Within the host, a message cites a setting
// as --name, since no other word looks like that. The engine respells it on the way out.
type Spelling func(Setting) string

// AsFlag is the spelling of the command line.
func AsFlag(s Setting) string { return "--" + s.Flag }

// AsKey is the spelling of srgm.yaml.
func AsKey(s Setting) string { return cmp.Or(s.Key, s.Variable(), s.Flag) }

// citation also matches quoted text, which is the user's own and stays as it is.
var citation = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(\\.|[^"\\])*"|\B--[a-z][a-z-]*`) })

// Apply respells the settings that a message cites.
func (spell Spelling) Apply(message string) string {
	if !strings.Contains(message, "--") {
		return message
	}
	return citation().ReplaceAllStringFunc(message, func(cited string) string {
		s, isSetting := WithFlag(cited[2:])
		if cited[0] == '"' || !isSetting {
			return cited
		}
		return spell(s)
	})
}
