// Package trackertest serves, on loopback, the parts of four trackers' APIs that srgm
// uses, as their documentation describes them.
package trackertest

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// API is a kind of server.
type API string

// The APIs.
const (
	GitHub     API = "github"
	GitLab     API = "gitlab"
	Cloud      API = "jira cloud"
	DataCenter API = "jira data center"
)

// Token is the one that a mock accepts.
const Token = "secret-of-the-test"

// Name is that of the project that a mock has.
func (a API) Name() string {
	return map[API]string{GitHub: "github:acme/app", GitLab: "gitlab:acme/tools/app", Cloud: "jira:APP", DataCenter: "jira:APP"}[a]
}

// Mock has issues 1 to Issues, an hour apart. Each even one is a bug, and each third
// is for version 2.0. The seventh is confidential, where the service has that. On GitHub, a pull request follows each page's issues.
type Mock struct {
	API    API
	Issues int
	// Text is the body of every issue.
	Text string
	// Public lets a visitor with no token see the first so many issues. Data Center shows them
	// to one whose token it turns down, too.
	Public int
	// Email is the account that Jira Cloud needs beside the token, if it is set.
	Email string
	// LinkBase is the address at which GitLab believes itself to be, if that is not URL.
	LinkBase string
	// Role is the token's access level in GitLab, if that is to be told.
	Role int
	// Deleted holds the numbers of issues that are gone.
	Deleted []int
	// Interfere sees each request for a page, counted from 1, and reports whether it has answered.
	Interfere func(n int, w http.ResponseWriter, r *http.Request) bool

	URL      string
	Requests atomic.Int64
}

// Start serves until the test ends.
func (m *Mock) Start(t *testing.T) *Mock {
	t.Helper()
	server := httptest.NewServer(m)
	t.Cleanup(server.Close)
	m.URL = server.URL
	return m
}

func (m *Mock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	paths := map[API]string{GitHub: "/repos/acme/app/issues", GitLab: "/api/v4/projects/acme%2Ftools%2Fapp/issues", Cloud: "/rest/api/3/search/jql", DataCenter: "/rest/api/2/search"}
	switch path := r.URL.EscapedPath(); {
	case m.API == Cloud && path == paths[DataCenter]:
		http.Error(w, `{"errorMessages":["removed"]}`, http.StatusGone)
	case m.Role > 0 && path+"/issues" == paths[GitLab]:
		_, _ = fmt.Fprintf(w, `{"permissions":{"project_access":null,"group_access":{"access_level":%d}}}`, m.Role) // the client may have gone
	case path != paths[m.API]:
		http.Error(w, `{"message":"Not Found"}`, http.StatusNotFound)
	case m.Interfere != nil && m.Interfere(int(m.Requests.Add(1)), w, r):
	case !m.signsIn(r):
		m.serveVisitor(w, r)
	case m.API == GitHub && (r.FormValue("page") != "" || r.FormValue("state") != "all"):
		http.Error(w, `{"message":"use the cursor"}`, http.StatusUnprocessableEntity)
	default:
		from, _ := strconv.Atoi(r.FormValue("after") + r.FormValue("nextPageToken") + r.FormValue("startAt"))
		if page, err := strconv.Atoi(r.FormValue("page")); err == nil {
			from = 100 * (page - 1)
		}
		m.Page(w, r, from, min(from+100, m.total()), from+100)
	}
}

func (m *Mock) total() int { return m.Issues - len(m.Deleted) }

func (m *Mock) signsIn(r *http.Request) bool {
	if user, token, _ := r.BasicAuth(); m.Email != "" {
		return user == m.Email && token == Token
	}
	return r.Header.Get("Authorization") == "Bearer "+Token || r.Header.Get("Private-Token") == Token
}

func (m *Mock) serveVisitor(w http.ResponseWriter, r *http.Request) {
	sent := r.Header.Get("Authorization") + r.Header.Get("Private-Token")
	if m.API == DataCenter {
		w.Header().Set("X-Ausername", "anonymous")
	}
	switch {
	case m.API == DataCenter && m.Public == 0:
		http.Error(w, `{"errorMessages":["The value 'APP' does not exist for the field 'project'."]}`, http.StatusBadRequest)
	case m.API == DataCenter || sent == "" && (m.Public > 0 || m.API == Cloud):
		(&Mock{API: m.API, Issues: m.Public}).Page(w, r, 0, m.Public, m.Public)
	case m.API == Cloud && strings.HasPrefix(sent, "Bearer"):
		http.Error(w, `{"error":"Failed to parse Connect Session Auth Token"}`, http.StatusForbidden)
	default:
		http.Error(w, fmt.Sprintf(`{"message":"Bad credentials %s"}`, sent), http.StatusUnauthorized)
	}
}

// Page sends the issues after from and up to to, and points to those after next.
func (m *Mock) Page(w http.ResponseWriter, r *http.Request, from, to, next int) {
	var items []string
	for place := from + 1; place <= to; place++ {
		n := place
		for _, gone := range m.Deleted {
			if gone <= n {
				n++
			}
		}
		items = append(items, m.issue(n, r.FormValue("fields")))
	}
	link := func(key string, value int) {
		query := r.URL.Query()
		if query.Set(key, strconv.Itoa(value)); next < m.total() {
			w.Header().Set("Link", fmt.Sprintf(`<%s>; rel="first", <%s%s?%s>; rel="next"`, m.URL, cmp.Or(m.LinkBase, m.URL), r.URL.EscapedPath(), query.Encode()))
		}
	}
	layout := "[%s]"
	switch m.API {
	case GitHub:
		items = append(items, fmt.Sprintf(`{"number":%d,"created_at":"2020-01-01T00:00:00Z","labels":[{"name":"bug"}],"pull_request":{"url":"x"}}`, 1e6+from))
		link("after", next)
	case GitLab:
		if link("page", next/100+1); m.Issues <= 10_000 {
			w.Header().Set("X-Total", strconv.Itoa(m.total()))
		}
	case Cloud:
		if layout = `{"issues":[%s],"isLast":true}`; next < m.total() {
			layout = `{"issues":[%s],"isLast":false,"nextPageToken":"` + strconv.Itoa(next) + `"}`
		}
	case DataCenter:
		layout = fmt.Sprintf(`{"startAt":%d,"maxResults":100,"total":%d,"issues":[%%s]}`, from, m.total())
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = fmt.Fprintf(w, layout, strings.Join(items, ",")) // the client may have gone
}

// issue closes all but each fifth, a day after it was made. On GitLab each tenth of those has
// no closing date, issue 2 is a duplicate, and issue 4 was moved.
func (m *Mock) issue(n int, fields string) string {
	created, label, version := time.Date(2020, 1, 1, n, 0, 0, 0, time.UTC), []string{"bug", "idea"}[n%2], []string{"2.0", "1.0", "1.0"}[n%3]
	either := func(holds bool, yes, no string) string { return map[bool]string{true: yes, false: no}[holds] }
	isOpen, closed := n%5 == 0, strconv.Quote(created.AddDate(0, 0, 1).Format(time.RFC3339))
	closed = either(isOpen || m.API == GitLab && n%10 == 1, "null", closed)
	switch {
	case m.API == GitHub:
		return fmt.Sprintf(`{"number":%d,"title":"Issue %[1]d","html_url":"https://example.org/%[1]d","state":%q,"created_at":%q,"closed_at":%s,"labels":[{"name":%q}],"milestone":{"title":%q},"body":%q}`,
			n, either(isOpen, "open", "closed"), created.Format(time.RFC3339), closed, label, version, m.Text)
	case m.API == GitLab:
		return fmt.Sprintf(`{"confidential":%t,"iid":%d,"title":"Issue %[2]d","web_url":"https://example.org/%[2]d","state":%q,"created_at":%q,"closed_at":%s,"labels":[%q],"milestone":{"title":%q},"description":%q,"moved_to_id":%s,"_links":{"closed_as_duplicate_of":%s}}`,
			n == 7, n, either(isOpen, "opened", "closed"), created.Format("2006-01-02T15:04:05.000Z"), closed, label, version, m.Text, either(n == 4, "77", "null"), either(n == 2, `"issues/1"`, "null"))
	case !strings.Contains(fields, "created"):
		return fmt.Sprintf(`{"id":"%d"}`, n)
	}
	return fmt.Sprintf(`{"id":"%d","key":"APP-%[1]d","fields":{"summary":"Issue %[1]d","security":%s,"created":%q,"labels":[%q],"versions":[{"name":%q,"description":%q}],"resolution":null,`+
		`"resolutiondate":%s,"status":{"name":"Ours","statusCategory":{"key":%q}}}}`, n, either(n == 7, `{"name":"Staff"}`, "null"), created.In(time.FixedZone("", 7200)).Format("2006-01-02T15:04:05.000-0700"),
		label, version, m.Text, either(strings.Contains(fields, "resolutiondate"), closed, "null"), either(isOpen, "indeterminate", "done"))
}
