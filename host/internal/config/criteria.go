package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Criterion is one of the conditions of a release that `srgm check` judges.
type Criterion struct {
	Name string `yaml:"name,omitempty" json:"name,omitempty"`
	// Where narrows the rows that Input chooses.
	Where List `yaml:"where,omitempty" json:"where,omitempty"`
	// Limits has exactly one.
	Limits `yaml:",inline"`
	// Within is the span of max_failures, and Mission that of min_reliability.
	Within  string `yaml:"within,omitempty" json:"within,omitempty"`
	Mission string `yaml:"mission,omitempty" json:"mission,omitempty"`
	// Clock is OnCalendar for a criterion that is not measured by use, though the others are.
	Clock string `yaml:"clock,omitempty" json:"clock,omitempty"`
	// Advisory says that it is shown, and holds nothing back.
	Advisory bool `yaml:"advisory,omitempty" json:"advisory,omitempty"`
	// Accept names the doubts that are settled for this criterion.
	Accept []string `yaml:"accept,omitempty" json:"accept,omitempty"`

	// Place is the file and the line in which it stands.
	Place string `yaml:"-" json:"-"`
}

// OnCalendar is the one Clock that a criterion can choose.
const OnCalendar = "calendar"

// List may be written as one item alone.
type List []string

// UnmarshalYAML accepts one alone.
func (l *List) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		*l = List{node.Value}
		return nil
	}
	return node.Decode((*[]string)(l))
}

// MarshalYAML writes one alone as it would be typed.
func (l List) MarshalYAML() (any, error) {
	if len(l) == 1 {
		return l[0], nil
	}
	return []string(l), nil
}

// Limit returns the key and the value of the criterion's one limit.
func (c Criterion) Limit() (key, value string) {
	for key, value := range c.Given() {
		return key, value
	}
	return "", ""
}

// Title is its name or, without one, what it asks.
func (c Criterion) Title() string {
	key, value := c.Limit()
	asked := strings.Join(append(slices.Clone(c.Where), key+" "+value), ", ")
	return cmp.Or(strings.TrimSpace(c.Name), asked)
}

// Fault says which criterion an error is about.
func (c Criterion) Fault(err error) error {
	about := "a criterion"
	if c.Name != "" {
		about = fmt.Sprintf("criterion %q", c.Name)
	}
	return Errorf("criteria", "%s: %w", strings.TrimPrefix(c.Place+": "+about, ": "), err)
}

func (c Criterion) check(mission string) error {
	keys := slices.Sorted(maps.Keys(c.Given()))
	_, limit := c.Limit()
	switch {
	case len(keys) > 1:
		return fmt.Errorf("it has the limits %s; make each a criterion of its own", strings.Join(keys, " and "))
	case len(keys) == 0 || limit == "false":
		return fmt.Errorf("it has no limit; give one of %s", strings.Join(limitKeys(), ", "))
	case c.Clock != "" && c.Clock != OnCalendar:
		return fmt.Errorf("clock cannot be %q; give calendar, or leave it out", c.Clock)
	case c.Within != "" && c.MaxFailures == nil:
		return errors.New("within is the span of max_failures, and of no other limit")
	case c.Mission != "" && c.MinReliability == nil:
		return errors.New("mission is the span of min_reliability, and of no other limit")
	}
	return cmp.Or(c.Limits.check(cmp.Or(c.Mission, mission)), checkAccepted(c.Accept))
}

func checkCriteria(criteria []Criterion, mission string) error {
	for i, c := range criteria {
		if err := c.check(mission); err != nil {
			return c.Fault(err)
		}
		if slices.ContainsFunc(criteria[:i], c.isNamesake) {
			return c.Fault(errors.New("an earlier criterion has the same name; give each its own"))
		}
	}
	return nil
}

func (c Criterion) isNamesake(other Criterion) bool {
	return strings.EqualFold(c.Title(), other.Title())
}

// placedCriteria returns those of a file, each with its line.
func (f file) placedCriteria() []Criterion {
	criteria := slices.Clone(f.Criteria)
	for i := range criteria {
		criteria[i].Place = fmt.Sprintf("%s: line %d", f.path, f.find("criteria").Content[i].Line)
	}
	return criteria
}

// joinCriteria lets a nearer file's criterion replace a farther one's of the same name.
func (l *Loaded) joinCriteria() {
	for _, f := range l.files() {
		own := f.placedCriteria()
		var joined []Criterion
		for _, c := range l.Criteria {
			if i := slices.IndexFunc(own, c.isNamesake); i >= 0 {
				c = own[i]
				own = slices.Delete(own, i, i+1)
			}
			joined = append(joined, c)
		}
		l.Criteria = slices.Concat(joined, own)
	}
}
