package tracker

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/go-github/v93/github"
)

func gitHub() service {
	return service{
		form: "github:OWNER/REPO", project: regexp.MustCompile(`^[\w.-]+/[\w.-]+$`), publicURL: "https://api.github.com",
		tokens: []string{"GITHUB_TOKEN", "GH_TOKEN"}, authorize: bearer, pages: gitHubPages,
	}
}

// gitHubRecord has the names that `gh issue list --json` gives.
type gitHubRecord struct {
	Number      int        `json:"number"`
	Title       string     `json:"title"`
	URL         string     `json:"url"`
	CreatedAt   time.Time  `json:"createdAt"`
	ClosedAt    *time.Time `json:"closedAt"`
	State       string     `json:"state"`
	StateReason string     `json:"stateReason"`
	Type        string     `json:"type"`
	Milestone   string     `json:"milestone"`
	Labels      []string   `json:"labels"`
	Author      string     `json:"author"`
	Assignees   []string   `json:"assignees"`
}

// gitHubPages asks for the oldest first, so that a new issue shifts no page.
func gitHubPages(c *client, project string, _ Settings) pager {
	first := c.base.String() + "/repos/" + project + "/issues?state=all&sort=created&direction=asc&per_page=100"
	api, setUpErr := github.NewClient(github.WithTransport(c), github.WithURLs(new(c.base.String()+"/"), nil), github.WithDisableRateLimitCheck())
	return func(ctx context.Context, cursor string) (p page, err error) {
		if setUpErr != nil {
			return p, setUpErr
		}
		address := cmp.Or(cursor, first)
		request, err := api.NewRequest(ctx, http.MethodGet, address, nil)
		if err != nil {
			return p, err
		}
		var issues []*github.Issue
		response, err := api.Do(request, &issues)
		if _, mistyped := errors.AsType[*json.UnmarshalTypeError](err); mistyped || err == nil && issues == nil {
			return p, errNoIssues
		} else if err != nil {
			return p, err
		}
		for _, i := range issues {
			if i.GetNumber() == 0 || i.CreatedAt == nil {
				return p, errNoIssues
			}
			entry := issue{id: strconv.Itoa(i.GetNumber())}
			if !i.IsPullRequest() {
				if entry.record, err = json.Marshal(newGitHubRecord(i)); err != nil {
					return p, err
				}
			}
			p.issues = append(p.issues, entry)
		}
		p.next = nextLink(response.Header, address)
		return p, nil
	}
}

func newGitHubRecord(i *github.Issue) gitHubRecord {
	r := gitHubRecord{
		Number:      i.GetNumber(),
		Title:       i.GetTitle(),
		URL:         i.GetHTMLURL(),
		CreatedAt:   i.GetCreatedAt().Time,
		ClosedAt:    i.ClosedAt.GetTime(),
		State:       strings.ToUpper(i.GetState()),
		StateReason: strings.ToUpper(i.GetStateReason()),
		Type:        i.GetType().GetName(),
		Milestone:   i.GetMilestone().GetTitle(),
		Author:      i.GetUser().GetLogin(),
	}
	for _, label := range i.Labels {
		r.Labels = append(r.Labels, label.GetName())
	}
	for _, user := range i.Assignees {
		r.Assignees = append(r.Assignees, user.GetLogin())
	}
	return r
}
