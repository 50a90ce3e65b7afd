package tracker

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// GitLab's own Go client is not used, since linking it slows every start of srgm.
func gitLab() service {
	return service{
		form: "gitlab:GROUP/PROJECT", project: regexp.MustCompile(`^([\w.+-]+(/[\w.+-]+)+|\d+)$`), publicURL: "https://gitlab.com",
		tokens: []string{"GITLAB_TOKEN"}, pages: gitLabPages, isGuest: isGitLabGuest,
		moreAdvice: func(bool) string { return "; to see confidential issues it needs the role Planner, Reporter or above" },
		authorize:  func(token, _ string) []credential { return []credential{{"Private-Token", token}} },
	}
}

func gitLabProject(c *client, project string) string {
	return strings.TrimSuffix(c.base.String(), "/api/v4") + "/api/v4/projects/" + url.PathEscape(project)
}

// isGitLabGuest goes by the higher of the token's roles in the project and in its group. A server
// that does not tell them is given the benefit of the doubt.
func isGitLabGuest(ctx context.Context, c *client, project string) bool {
	const planner = 15
	body, _, err := c.get(ctx, gitLabProject(c, project))
	roles := body.Get("permissions")
	if err != nil || !roles.IsObject() {
		return false
	}
	return max(roles.Get("project_access.access_level").Int(), roles.Get("group_access.access_level").Int()) < planner
}

var gitLabColumns = []column{
	{"iid", "iid"}, {"created_at", "created_at"}, {"closed_at", "closed_at"}, {"state", "state"}, {"issue_type", "issue_type"}, {"severity", "severity"},
	{"milestone", "milestone.title"}, {"labels", "labels"}, {"author", "author.username"}, {"assignees", "assignees.#.username"}, {"confidential", "confidential"},
	{"closed_as_duplicate_of", "_links.closed_as_duplicate_of"}, {"moved_to_id", "moved_to_id"},
}

var gitLabHeading = heading{
	title:   column{"title", "title"},
	secret:  "confidential",
	address: func(item gjson.Result) string { return item.Get("web_url").Str },
}

// gitLabPages goes by offsets, so an issue that leaves makes another slip onto a page that has
// been read. Issues are numbered one by one, so that can only be where a number is missing
// between two pages. The earlier page is then read again, and must end as it did.
func gitLabPages(c *client, project string, _ Settings) pager {
	endpoint := gitLabProject(c, project) + "/issues?"
	const firstQuery = "scope=all&order_by=created_at&sort=asc&per_page=100"
	get := func(ctx context.Context, query string) (p page, err error) {
		body, header, err := c.get(ctx, endpoint+query)
		if err != nil {
			return p, err
		}
		// A link has the server's own idea of its address, which a proxy may not share.
		_, p.next, _ = strings.Cut(nextLink(header, endpoint), "?")
		if next := header.Get("X-Next-Page"); p.next == "" && next != "" {
			p.next = firstQuery + "&page=" + url.QueryEscape(next)
		}
		p.total, _ = strconv.Atoi(header.Get("X-Total")) // not sent above 10,000
		p.issues, err = pick(body, gitLabColumns, gitLabHeading)
		return p, err
	}
	earlierQuery, earlierLast := "", 0
	return func(ctx context.Context, cursor string) (page, error) {
		query := cmp.Or(cursor, firstQuery)
		p, err := get(ctx, query)
		first, last := p.numbers()
		if err == nil && earlierLast > 0 && first != earlierLast+1 {
			again, err := get(ctx, earlierQuery)
			if _, lastNow := again.numbers(); err != nil || lastNow != earlierLast && lastNow > 0 {
				return p, cmp.Or(err, errShifted)
			}
		}
		earlierQuery, earlierLast = query, last
		return p, err
	}
}

// numbers returns those of a page's first and last issue, or 0.
func (p page) numbers() (first, last int) {
	if len(p.issues) > 0 {
		first, _ = strconv.Atoi(p.issues[0].id)
		last, _ = strconv.Atoi(p.issues[len(p.issues)-1].id)
	}
	return first, last
}
