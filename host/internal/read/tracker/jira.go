package tracker

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

func jira() service {
	return service{
		form: "jira:KEY", project: regexp.MustCompile(`^[A-Za-z]\w*$`),
		tokens: []string{"JIRA_API_TOKEN", "JIRA_TOKEN"}, pages: jiraPages,
		authorize: jiraCredentials, moreAdvice: jiraAdvice,
	}
}

// jiraCredentials sends Cloud an account's address and API token, and Data Center a personal
// token alone. JIRA_USER is often set for other tools, so it is used only where the token
// alone is turned down.
func jiraCredentials(token, host string) []credential {
	basic := func(user string) []credential {
		return []credential{{"Authorization", "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+token))}}
	}
	email, user := os.Getenv("JIRA_EMAIL"), os.Getenv("JIRA_USER")
	isCloud := strings.HasSuffix(host, ".atlassian.net") || strings.HasSuffix(host, ".atlassian.com")
	switch {
	case email != "" || user != "" && isCloud:
		return basic(cmp.Or(email, user))
	case user != "":
		return append(bearer(token, host), basic(user)...)
	}
	return bearer(token, host)
}

func jiraAdvice(hasToken bool) string {
	switch {
	case !hasToken:
		return " and, for Jira Cloud, its account's address in JIRA_EMAIL"
	case os.Getenv("JIRA_EMAIL") == "":
		return "; Jira Cloud also needs the account's address in JIRA_EMAIL, which is not set"
	}
	return "; a scoped token of Jira Cloud needs --tracker-url https://api.atlassian.com/ex/jira/CLOUD_ID, and a personal token of Data Center needs JIRA_EMAIL to be unset"
}

// jiraColumns has the headings of Jira's CSV export, and the fields to ask for.
func jiraColumns(named []string) (columns []column, fields []string) {
	columns = []column{
		{"Issue key", "[key,id].0"}, {"Created", "fields.created"}, {"Issue Type", "fields.issuetype.name"}, {"Status", "fields.status.name"},
		{"Priority", "fields.priority.name"}, {"Resolution", "fields.resolution.name"}, {"Affects Version/s", "fields.versions.#.name"},
		{"Fix Version/s", "fields.fixVersions.#.name"}, {"Component/s", "fields.components.#.name"}, {"Labels", "fields.labels"},
		{"Resolved", "fields.resolutiondate"}, {"Status Category", "fields.status.statusCategory.key"},
	}
	for _, name := range slices.Compact(regexp.MustCompile(`\bcustomfield_\d+`).FindAllString(strings.Join(slices.Sorted(slices.Values(named)), " "), -1)) {
		columns = append(columns, column{name, "fields." + name})
	}
	for _, c := range columns[1:] {
		if field := strings.Split(c.path, ".")[1]; !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	return columns, append(fields, "summary", "security")
}

func jiraHeading(site string) heading {
	address := func(item gjson.Result) string {
		key := item.Get("key").Str
		if key == "" || strings.Contains(site, "/ex/jira/") { // Atlassian's gateway serves no pages
			return ""
		}
		return site + "/browse/" + url.PathEscape(key)
	}
	return heading{title: column{"Summary", "fields.summary"}, secret: "fields.security", address: address}
}

// jql puts the oldest issue first, in place of any order that the filter has.
func jql(project, filter string) string {
	query := `project = "` + project + `"`
	// Quoted texts are matched too, so that the words are not found within one.
	for _, at := range regexp.MustCompile(`(?i)"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|\border\s+by\b`).FindAllStringIndex(filter, -1) {
		if !strings.ContainsAny(filter[at[0]:at[0]+1], `"'`) {
			filter = filter[:at[0]]
			break
		}
	}
	filter = strings.TrimSpace(filter)
	if filter != "" {
		query += " AND (" + filter + ")"
	}
	return query + " ORDER BY created ASC"
}

// jiraPages tries Cloud's search, and where the server has none, Data Center's.
func jiraPages(c *client, project string, s Settings) pager {
	site := regexp.MustCompile(`/rest/api(/\w+)?$`).ReplaceAllString(c.base.String(), "")
	columns, fields := jiraColumns(s.Fields)
	query := url.Values{"jql": {jql(project, s.JQL)}, "fields": {strings.Join(fields, ",")}, "maxResults": {"1000"}}.Encode()
	search := func(ctx context.Context, address string) (p page, body gjson.Result, err error) {
		if body, _, err = c.get(ctx, address); err == nil {
			p.issues, err = pick(body.Get("issues"), columns, jiraHeading(site))
		}
		return p, body, err
	}
	cloud := func(ctx context.Context, token string) (page, error) {
		address := site + "/rest/api/3/search/jql?" + query
		if token != "" {
			address += "&nextPageToken=" + url.QueryEscape(token)
		}
		p, body, err := search(ctx, address)
		switch last := body.Get("isLast"); {
		case last.Type == gjson.False && body.Get("nextPageToken").Str == "":
			err = errors.New("the server says that more pages follow, but gives no token for them")
		case last.Type != gjson.True:
			p.next = strings.Clone(body.Get("nextPageToken").Str) // or it would keep the page in memory
		}
		return p, err
	}
	// Each page starts with the last issue of the one before. If it does not, one may have slipped between.
	overlap := ""
	dataCenter := func(ctx context.Context, cursor string) (page, error) {
		start, _ := strconv.Atoi(cursor) // 0 for the first page
		p, body, err := search(ctx, site+"/rest/api/2/search?"+query+"&startAt="+strconv.Itoa(start))
		if err != nil {
			return p, err
		}
		if overlap != "" && !slices.ContainsFunc(p.issues, func(i issue) bool { return i.id == overlap }) {
			return p, errShifted
		}
		p.total, overlap = int(body.Get("total").Int()), ""
		next := start + len(p.issues)
		if len(p.issues) == 0 || next >= p.total && p.total > 0 {
			return p, nil
		}
		if len(p.issues) > 1 {
			next, overlap = next-1, p.issues[len(p.issues)-1].id
		}
		p.next = strconv.Itoa(next)
		return p, nil
	}
	chosen := cloud
	return func(ctx context.Context, cursor string) (page, error) {
		p, err := chosen(ctx, cursor)
		if cursor != "" || !refusedWith(err, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusOK, http.StatusFound) {
			return p, err
		}
		chosen = dataCenter
		if p, oldErr := chosen(ctx, ""); !refusedWith(oldErr, http.StatusGone) {
			return p, oldErr
		}
		return p, err // it is Cloud after all, and its first answer says more
	}
}

func refusedWith(err error, statuses ...int) bool {
	r, ok := errors.AsType[*refusal](err)
	return ok && !r.passing && slices.Contains(statuses, r.status)
}
