package analysis

import (
	"context"
	"errors"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Error is the engine's refusal of a request. Its text names settings in the engine's Spelling.
type Error struct {
	// Setting is the key of the one at fault, if one is.
	Setting string
	// LacksModels says that the fault lies with the plugins, not with the request.
	LacksModels bool

	text  string
	cause error
}

func (e *Error) Error() string { return e.text }
func (e *Error) Unwrap() error { return e.cause }

// Typed returns an error as an Error, unless it is nil or only says that the call was ended.
func (o Options) Typed(err error) error {
	_, isTyped := errors.AsType[*Error](err)
	if err == nil || isTyped || errors.Is(err, context.Canceled) {
		return err
	}
	typed := &Error{
		LacksModels: errors.Is(err, candidate.ErrNoPlugins) || errors.Is(err, runner.ErrUpgraded) || errors.Is(err, errCountedOn),
		text:        o.Spelling.Apply(err.Error()),
		cause:       err,
	}
	if fault, ok := errors.AsType[*config.SettingError](err); ok {
		typed.Setting = fault.Key
	}
	return typed
}

// respelled returns messages with the settings named as the engine's owner knows them.
func (o Options) respelled(messages []string) (all []string) {
	for _, message := range messages {
		all = append(all, o.Spelling.Apply(message))
	}
	return all
}

func (o Options) respellData(d result.Data) result.Data {
	d.Notes = o.respelled(d.Notes)
	d.Account = o.respelled(d.Account)
	d.Warnings = o.respelled(d.Warnings)
	d.EndInDoubt = o.Spelling.Apply(d.EndInDoubt)
	return d
}

// sourceError is why a source could not be read. Only a question about it has several lines.
type sourceError struct {
	name  string
	cause error
}

func (e *sourceError) Error() string { return plain.Line(e.name) + ": " + refusal(e.cause) }
func (e *sourceError) Unwrap() error { return e.cause }
