package config

import (
	"cmp"
	"slices"
	"strconv"
	"time"
)

// Sandbox limits plugins. A project's file can only tighten it.
type Sandbox struct {
	Timeout string `yaml:"timeout,omitempty" help:"the {TIME} that one fit, or starting a plugin, may take (default 30s)"`

	MemoryMiB int `yaml:"memory_mib,omitempty" flag:"memory" help:"the {MiB} of memory that one plugin may take (default 1024)"`

	Read []string `yaml:"read,omitempty" flag:"sandbox-read" help:"let plugins read and run from {PATH}; repeatable"`

	Trust []string `yaml:"trust,omitempty" help:"where there is no sandbox, run the plugins at {PATH} all the same; repeatable"`

	Off bool `yaml:"off,omitempty" flag:"no-sandbox" help:"run plugins unconfined, with your rights"`
}

// confine settles the sandbox. Only a flag or the user's own file can widen it:
// the project's files, and the variables that its scripts set, come from others.
func (l *Loaded) confine() error {
	own := l.user.Sandbox
	l.Sandbox = Sandbox{
		Off:       own.Off,
		MemoryMiB: cmp.Or(own.MemoryMiB, l.Sandbox.MemoryMiB),
		Timeout:   cmp.Or(own.Timeout, l.Sandbox.Timeout),
		Read:      slices.Concat(l.values("sandbox-read"), l.user.resolve(own.Read)),
		Trust:     slices.Concat(l.values("trust"), l.user.resolve(own.Trust)),
	}
	for _, f := range l.project {
		if err := l.tighten(f); err != nil {
			return err
		}
	}
	for _, off := range l.values("no-sandbox") {
		l.Sandbox.Off = off == "true"
	}
	for _, memory := range l.values("memory") {
		l.Sandbox.MemoryMiB, _ = strconv.Atoi(memory) // too large a number is refused below
	}
	for _, timeout := range l.values("timeout") {
		l.Sandbox.Timeout = timeout
	}
	const leastMemory, mostMemory = 128, 1 << 30
	if memory := l.Sandbox.MemoryMiB; memory < leastMemory || memory > mostMemory {
		return Errorf("sandbox.memory_mib", "the memory limit cannot be %d MiB; a plugin needs at least %d", memory, leastMemory)
	}
	_, err := parseTimeout(l.Sandbox.Timeout)
	return err
}

func (l *Loaded) tighten(project file) error {
	allowed, asked := &l.Sandbox, project.Sandbox
	allowedTime, allowedErr := parseTimeout(allowed.Timeout)
	askedTime, askedErr := parseTimeout(cmp.Or(asked.Timeout, allowed.Timeout))
	if err := cmp.Or(allowedErr, askedErr); err != nil {
		return err
	}
	asksForRights := asked.Off && !allowed.Off || len(asked.Read)+len(asked.Trust) > 0
	asksForRoom := asked.MemoryMiB > allowed.MemoryMiB || askedTime > allowedTime
	if project.path != l.user.path && (asksForRights || asksForRoom) {
		owner := cmp.Or(userFile(), "your own config")
		l.warnf("%s tries to widen the sandbox, which is ignored; only a flag or %s can", project.path, owner)
	}
	allowed.MemoryMiB = min(allowed.MemoryMiB, cmp.Or(asked.MemoryMiB, allowed.MemoryMiB))
	allowed.Timeout = min(allowedTime, askedTime).String()
	return nil
}

func parseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if err != nil {
		timeout, err = time.ParseDuration(text + "s")
	}
	if err != nil || timeout <= 0 || timeout > 1000*time.Hour {
		return 0, Errorf("sandbox.timeout", "the timeout cannot be %q; give a time such as 30s or 5m", text)
	}
	return timeout, nil
}

// FitTimeout returns how long one fit may take.
func (s Sandbox) FitTimeout() time.Duration {
	timeout, _ := parseTimeout(s.Timeout) // checked by Load
	return timeout
}
