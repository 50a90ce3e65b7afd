package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/internal/suggest"
)

// Doubt names something that srgm cannot tell from an export, and that a team can settle.
type Doubt string

// The doubts. docs/release-check.md says when each is raised.
const (
	UnsureStatus      Doubt = "unsure_status"
	UnknownValue      Doubt = "unknown_value"
	Uncovered         Doubt = "uncovered"
	OnlyOpen          Doubt = "only_open"
	OnlyClosed        Doubt = "only_closed"
	FilteredOnOutcome Doubt = "filtered_on_outcome"
	Capped            Doubt = "capped"
	Stale             Doubt = "stale"
	BulkImport        Doubt = "bulk_import"
	HiddenIssues      Doubt = "hidden_issues"
	OtherBugs         Doubt = "other_bugs"
	LessUsage         Doubt = "less_usage"
)

var doubts = []Doubt{
	UnsureStatus, UnknownValue, Uncovered, OnlyOpen, OnlyClosed, FilteredOnOutcome,
	Capped, Stale, BulkImport, HiddenIssues, OtherBugs, LessUsage,
}

func checkAccepted(accepted []string) error {
	var names []string
	for _, doubt := range doubts {
		names = append(names, string(doubt))
	}
	for _, name := range accepted {
		if !slices.Contains(names, name) {
			return Errorf("accept", "%q is no doubt that can be accepted; %s", name, suggest.Hint(name, names))
		}
	}
	return nil
}

// Statuses are a team's own word on which of them mean that a bug is done.
type Statuses struct {
	Open []string `yaml:"open,omitempty" json:"open,omitempty" flag:"open-statuses" rule:"commas" help:"count bugs with these {STATUSES} as open, whatever their dates"`

	Closed []string `yaml:"closed,omitempty" json:"closed,omitempty" flag:"closed-statuses" rule:"commas" help:"count bugs with these {STATUSES} as closed"`
}

func (s Statuses) check() error {
	for _, status := range s.Open {
		if slices.ContainsFunc(s.Closed, func(other string) bool { return strings.EqualFold(other, status) }) {
			return &SettingError{Key: "input.statuses", Err: fmt.Errorf("input.statuses has %q as both open and closed; keep one", status)}
		}
	}
	return nil
}
