package candidate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/internal/suggest"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func applySet(candidates []*Candidate, assignments []string) (notes []string, err error) {
	for _, assignment := range assignments {
		key, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, fmt.Errorf("--set %q must be KEY=VALUE", assignment)
		}
		passedOver, err := setOption(candidates, strings.TrimSpace(key), strings.TrimSpace(value))
		if err != nil {
			return nil, fmt.Errorf("--set %s: %w", assignment, err)
		}
		if len(passedOver) > 0 {
			notes = append(notes, fmt.Sprintf("--set %s is not applied to %s, whose %s has other choices", assignment, strings.Join(passedOver, ", "), key))
		}
	}
	return notes, nil
}

// setOption sets an option on the candidates that have it. Unrelated models may
// share the name of a choice, such as loss; those that lack the value are passed
// over, as long as another has it.
func setOption(candidates []*Candidate, key, value string) (passedOver []string, err error) {
	var names, choices []string
	taken, unseen := false, false
	for _, c := range candidates {
		if c.Model == nil {
			unseen = true
			continue
		}
		names = append(names, protocol.OptionNames(c.Model.Description)...)
		option := protocol.FindOption(c.Model.Description, key)
		if option == nil {
			continue
		}
		_, refusal := protocol.ResolveOptions(c.Model.Description, map[string]string{key: value})
		switch {
		case refusal == nil:
			c.set(key, value)
			taken = true
		case option.GetType() == pb.OptionType_OPTION_TYPE_CHOICE:
			passedOver, choices = append(passedOver, c.ID()), append(choices, option.GetChoices()...)
		default:
			return nil, fmt.Errorf("in %s, %w", c.ID(), refusal)
		}
	}
	_, nearMiss := suggest.Nearest(key, names)
	switch {
	case taken:
		return passedOver, nil
	case len(passedOver) > 0:
		return nil, fmt.Errorf("option %s cannot be %q; %s", key, value, suggest.Hint(value, distinct(choices)))
	case unseen && !nearMiss:
		return nil, nil // it may belong to the plugin that failed, which is reported
	}
	return nil, &unknownOptionError{key: key, remedy: suggest.Hint(key, distinct(names))}
}

type unknownOptionError struct{ key, remedy string }

func (e *unknownOptionError) Error() string {
	return fmt.Sprintf("no chosen model has the option %q; %s", e.key, e.remedy)
}

func (c *Candidate) set(key, value string) {
	if c.Options == nil {
		c.Options = map[string]string{}
	}
	c.Options[key] = value
}

// hasText reports whether some text option of the candidate is set.
func (c *Candidate) hasText() bool {
	return slices.ContainsFunc(c.Model.Description.GetOptions(), func(o *pb.Option) bool {
		return o.GetType() == pb.OptionType_OPTION_TYPE_TEXT && c.Options[o.GetName()] != ""
	})
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// HasOption reports whether the candidate's model has an option.
func (c *Candidate) HasOption(key string) bool {
	return protocol.FindOption(c.Model.Description, key) != nil
}
