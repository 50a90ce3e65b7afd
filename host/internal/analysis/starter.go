package analysis

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
)

// Starter returns settings to start from for the request's one source: how it was read, and
// criteria in its own columns and values.
func (e *Engine) Starter(ctx context.Context, request Request) (starter config.Config, err error) {
	err = e.do(ctx, request, func(c *call) error {
		if err := c.checkRequest(); err != nil {
			return err
		}
		reading := c.readRequest()
		reading.Titles = true
		_, whole, err := c.readOne(reading)
		if err != nil {
			return err
		}
		starter.Input = c.Config.Input
		starter.Input.BugsOnly = starter.Input.BugsOnly || whole.Log.ListsBugs()
		// An end that is written down would hide all that next week's export adds.
		if starter.Input.Until != "" || starter.Input.End != "" && starter.Input.End != "today" {
			c.note("--until and --end are about this one export, so they are not kept")
			starter.Input.Until, starter.Input.End = "", ""
		}
		if whole.Backlog == nil && whole.Log.ListsBugs() {
			c.note("the criteria set no limit on open bugs: " + errNoBacklog.Error())
		}
		starter.Criteria = startingCriteria(whole)
		return nil
	})
	return starter, err
}

func startingCriteria(m input.Member) (criteria []config.Criterion) {
	growth := config.Criterion{Name: "Things are improving", Limits: config.Limits{RequireGrowth: new(true)}}
	if m.Kind == history.Fleet {
		return []config.Criterion{growth}
	}
	rate := config.Criterion{Name: "Failures are rare", Limits: config.Limits{MinMTBF: startingMTBF(m.History)}}
	heading, gravest := m.Log.Gravest()
	gravest = gravest[:min(len(gravest), 2)]
	if len(gravest) > 0 {
		rate.Name = "Serious bugs are rare"
		rate.Where = config.List{heading + "=" + strings.Join(gravest, "|")}
	}
	if m.Backlog != nil {
		criteria = startingCounts(m.Log, heading, gravest)
	}
	growth.Advisory = true
	return append(criteria, rate, growth)
}

func startingCounts(log logbook.Log, heading string, gravest []string) (criteria []config.Criterion) {
	add := func(name string, most int, where ...string) {
		criteria = append(criteria, config.Criterion{Name: name, Where: where, Limits: config.Limits{MaxOpen: &most}})
	}
	if len(gravest) == 0 {
		add("Few open bugs", 10)
		return criteria
	}
	add(fmt.Sprintf("No open %s bugs", gravest[0]), 0, heading+"="+gravest[0])
	if len(gravest) > 1 {
		add(fmt.Sprintf("Few open %s bugs", gravest[1]), 5, heading+"="+gravest[1])
	}
	// The first bug of a graver priority than any so far must not pass unseen.
	add(fmt.Sprintf("Every open bug has a known %s", heading), 0, heading+"!="+strings.Join(log.Values(heading), "|"))
	return criteria
}

// startingMTBF is a week or, with no calendar, the power of ten above the history's average.
func startingMTBF(h history.History) string {
	if h.Clock.Dated() {
		return "1w"
	}
	average := h.End / float64(max(1, h.Failures()))
	return fmt.Sprint(math.Pow(10, math.Ceil(math.Log10(average))))
}
