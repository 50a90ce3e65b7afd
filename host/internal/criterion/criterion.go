// Package criterion says what a release must meet. Flags, gates, their groups and targets all
// compile to criteria, and one table says of each metric how it is read, measured and worded.
package criterion

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// Criterion is one limit on some of a release's rows.
type Criterion struct {
	Name string
	// Where narrows the release's rows.
	Where  []string
	Metric *Metric
	// A target holds a release back, but fails no gate. An advisory criterion does neither.
	IsTarget, Advisory bool
	// OnCalendar says that it is not measured by use.
	OnCalendar bool
	// Limit and Span are as the user wrote them. The span is a mission, or the time in which
	// failures are counted; for that, "" is the horizon.
	Limit, Span string
	// Accept names the doubts that are settled for it.
	Accept []string
	// Setting is the key that gave the limit, unless the criterion is listed.
	Setting string
	listed  *config.Criterion
}

// Listed returns the config's own criteria.
func Listed(c *config.Config) (criteria []Criterion) {
	for _, listed := range c.Criteria {
		key, limit := listed.Limit()
		each := Criterion{
			Name:       listed.Title(),
			Where:      listed.Where,
			Metric:     MetricOf(key),
			Advisory:   listed.Advisory,
			OnCalendar: listed.Clock == config.OnCalendar && c.Input.HasUsage(),
			Limit:      limit,
			Span:       listed.Within,
			Accept:     slices.Concat(c.Accept, listed.Accept),
			listed:     &listed,
		}
		criteria = append(criteria, each.withMission(cmp.Or(listed.Mission, c.Release.Mission)))
	}
	return criteria
}

// Holds reports whether the criterion can hold a release back.
func (c Criterion) Holds() bool { return !c.Advisory }

// AnyHolds reports whether a config has something to judge.
func AnyHolds(c *config.Config) bool {
	criteria := append(Listed(c), Of(c, "")...)
	for group := range c.Gate.Groups {
		criteria = append(criteria, Of(c, group)...)
	}
	return slices.ContainsFunc(criteria, Criterion.Holds)
}

// InGroup returns the criterion for the rows that have one value under a heading, or as it is if
// there are no groups.
func (c Criterion) InGroup(heading, group string) Criterion {
	if group != "" {
		c.Name = group + ": " + c.Name
		c.Where = []string{heading + "=" + group}
	}
	return c
}

// Of returns the targets, and the gate of one group.
func Of(c *config.Config, group string) []Criterion {
	criteria := append(targets(c.Release), gate(c.Gate.For(group), c.Release.Mission)...)
	for i := range criteria {
		criteria[i].Accept = c.Accept
	}
	return criteria
}

func targets(r config.Release) (criteria []Criterion) {
	add := func(name, metric, key, limit string) {
		c := Criterion{Name: name, Metric: MetricOf(metric), IsTarget: true, Limit: limit, Setting: "release." + key}
		criteria = append(criteria, c.withMission(r.Mission))
	}
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	switch {
	case r.TargetMTBF != "":
		add(result.RateTarget, result.MinMTBF, "target_mtbf", r.TargetMTBF)
	case r.TargetIntensity > 0:
		add(result.RateTarget, result.MaxIntensity, "target_intensity", number(r.TargetIntensity))
	case r.TargetReliability > 0:
		add(result.RateTarget, result.MinReliability, "target_reliability", number(r.TargetReliability))
	}
	if r.TargetOpen != nil {
		add(result.OpenBugTarget, result.MaxOpen, "target_open", strconv.Itoa(*r.TargetOpen))
	}
	return criteria
}

func gate(limits map[string]string, mission string) (criteria []Criterion) {
	for _, m := range Metrics {
		if limit, isSet := limits[m.Key]; isSet && limit != "false" {
			c := Criterion{Name: m.Key, Metric: m, Limit: limit, Setting: "gate." + m.Key}
			criteria = append(criteria, c.withMission(mission))
		}
	}
	return criteria
}

func (c Criterion) withMission(mission string) Criterion {
	if c.Metric.Needs == ForecastMission {
		c.Span = mission
	}
	return c
}

// Scaled is a criterion with its limit and its span in the unit of one history.
type Scaled struct {
	Criterion
	Limit, Span float64
}

// ScaledTo reads the limit and the span.
func (c Criterion) ScaledTo(h history.History, horizon float64) (s Scaled, err error) {
	s = Scaled{Criterion: c}
	switch c.Metric.Form {
	case YesOrNo:
	case Span:
		s.Limit, err = ReadSpan(c.Limit, h)
	default:
		s.Limit, err = strconv.ParseFloat(c.Limit, 64)
	}
	if err != nil {
		return s, c.Fault(err)
	}
	switch {
	case c.Span != "" && c.Metric.Needs == ForecastCount:
		s.Span, err = h.Clock.Ahead(c.Span)
		err = cmp.Or(err, CheckScale(s.Span, h))
	case c.Span != "":
		s.Span, err = ReadSpan(c.Span, h)
	case c.Metric.Needs == ForecastCount:
		s.Span = horizon
	}
	return s, c.Fault(err)
}

// Fault says where the criterion was given that an error is about. For nil it returns nil.
func (c Criterion) Fault(err error) error {
	if _, isPlaced := errors.AsType[*placed](err); err == nil || isPlaced {
		return err
	}
	if c.listed != nil {
		return &placed{c.listed.Fault(err)}
	}
	_, name, _ := strings.Cut(c.Setting, ".")
	return &placed{config.Errorf(c.Setting, "--%s: %w", strings.ReplaceAll(name, "_", "-"), err)}
}

// placed is an error that names its criterion already.
type placed struct{ error }

func (p *placed) Unwrap() error { return p.error }

// IsRateTarget reports whether the criterion is a target for the failure rate itself.
func (c Criterion) IsRateTarget() bool {
	return c.IsTarget && c.Metric.Needs == ForecastRate
}

// Ceiling returns the most that the forecast may be.
func (s Scaled) Ceiling() float64 { return s.Metric.Ceiling(s.Limit, s.Span) }

// ReadSpan reads a length of a history's time.
func ReadSpan(text string, h history.History) (float64, error) {
	span, err := h.Clock.Span(text)
	if err != nil {
		return 0, err
	}
	return span, CheckScale(span, h)
}

// CheckScale refuses a length of time that can only come from a wrong unit.
func CheckScale(span float64, h history.History) error {
	if span < 1e-12*h.End || span > 1e6*h.End {
		return errors.New("it is out of all proportion to the history; check its unit")
	}
	return nil
}
