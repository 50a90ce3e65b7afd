package tracker

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"net/http"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/read/input"
	mock "github.com/srgm/srgm/host/internal/read/tracker/trackertest"
)

func eachAPI(t *testing.T, test func(t *testing.T, api mock.API)) {
	t.Helper()
	for _, variable := range []string{"GITHUB_TOKEN", "GITLAB_TOKEN", "JIRA_API_TOKEN"} {
		t.Setenv(variable, mock.Token)
	}
	t.Setenv("JIRA_EMAIL", "")
	t.Setenv("JIRA_USER", "")
	for _, api := range []mock.API{mock.GitHub, mock.GitLab, mock.Cloud, mock.DataCenter} {
		t.Run(string(api), func(t *testing.T) { test(t, api) })
	}
}

// download counts its waits without making them.
func download(t *testing.T, m *mock.Mock, progress func(string)) (export []byte, waited time.Duration, err error) {
	t.Helper()
	export, err = fetch(t.Context(), m.API.Name(), Settings{URL: m.URL, Now: time.Now, Progress: progress}, func(_ context.Context, d time.Duration) error {
		waited += d
		return nil
	})
	return export, waited, err
}

func quiet(string) {}

func read(export []byte, options input.Options) []input.Member {
	return input.Read("export", bytes.NewReader(export), input.Request{Options: options, Now: time.Now()})
}

func TestEveryIssueIsReadAndCanBeFiltered(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		export, _, err := download(t, (&mock.Mock{API: api, Issues: 300}).Start(t), quiet)
		if err != nil {
			t.Fatal(err)
		}
		by := []string{"milestone"}
		if strings.HasPrefix(api.Name(), "jira") {
			by = []string{"Affects Version/s", "Affects versions", "versions"}
		}
		for _, column := range by {
			counts := map[string]int{}
			for _, m := range read(export, input.Options{Where: []string{"labels=bug"}, By: column}) {
				if m.Err != nil || len(m.Incomplete) > 0 {
					t.Fatal(m.Err, m.Incomplete)
				}
				if counts[m.Group] = m.Failures(); math.Abs(m.End-m.Clock.Days(time.Now().Add(m.Clock.Zone))) > 0.01 {
					t.Errorf("observation ends on %s, not now", m.Clock.Date(m.End))
				}
			}
			if counts["1.0"] != 100 || counts["2.0"] != 50 {
				t.Errorf("by %s: got %v, want 100 and 50", column, counts)
			}
		}
	})
}

type interference = func(m *mock.Mock, w http.ResponseWriter, r *http.Request)

func reply(status int, body string, headers ...string) interference {
	return func(_ *mock.Mock, w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = fmt.Fprint(w, body)
	}
}

// troubled returns a mock of 250 issues that misbehaves on its second request, and on
// so many more.
func troubled(t *testing.T, api mock.API, more int, fault interference) *mock.Mock {
	t.Helper()
	m := &mock.Mock{API: api, Issues: 250}
	m.Interfere = func(n int, w http.ResponseWriter, r *http.Request) bool {
		if n < 2 || n > 2+more {
			return false
		}
		fault(m, w, r)
		return true
	}
	return m.Start(t)
}

func TestPassingFaultsCostNoIssue(t *testing.T) {
	now := time.Now()
	faults := map[string]struct {
		interference
		wait time.Duration
	}{
		"429":            {reply(429, "", "Retry-After", "30"), 30 * time.Second},
		"403 with reset": {reply(403, "{}", "X-Ratelimit-Remaining", "0", "X-Ratelimit-Reset", strconv.FormatInt(now.Unix()+100, 10), "Date", now.UTC().Format(http.TimeFormat)), 101 * time.Second},
		"403 with words": {reply(403, `{"message":"a secondary rate limit"}`), time.Minute},
		"Jira's reset":   {reply(429, "", "Retry-After", "0", "X-Ratelimit-Reset", "2030-01-01T10:02Z", "Date", "Tue, 01 Jan 2030 10:00:30 GMT"), 91 * time.Second},
		"502":            {reply(502, "<html>"), time.Second / 2},
		"cut":            {reply(200, `[{"num`, "Content-Length", "999"), time.Second / 2},
		"overlap":        {func(m *mock.Mock, w http.ResponseWriter, r *http.Request) { m.Page(w, r, 97, 200, 200) }, 0},
		"empty page": {func(m *mock.Mock, w http.ResponseWriter, r *http.Request) {
			r.URL.RawQuery += "&again=1"
			m.Page(w, r, 100, 100, 100+map[mock.API]int{mock.Cloud: -1}[m.API])
		}, 0},
		"moved": {func(_ *mock.Mock, w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, r.URL.String(), http.StatusMovedPermanently)
		}, 0},
	}
	eachAPI(t, func(t *testing.T, api mock.API) {
		for name, fault := range faults {
			export, waited, err := download(t, troubled(t, api, 0, fault.interference), quiet)
			if err != nil {
				t.Errorf("%s: %v", name, err)
			} else if got := read(export, input.Options{})[0].Failures(); got != 250 || waited != fault.wait {
				t.Errorf("%s: %d issues after waiting %v, want 250 after %v", name, got, waited, fault.wait)
			}
		}
	})
}

func TestALastingFaultGivesNoData(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		other := (&mock.Mock{API: api, Issues: 250, Interfere: func(int, http.ResponseWriter, *http.Request) bool { return false }}).Start(t)
		faults := map[string]interference{
			"401 Unauthorized":   reply(401, `{"message":"bad `+mock.Token+`"}`),
			"is valid":           reply(200, `{"issues":[]}`, "X-Seraph-LoginReason", "AUTHENTICATED_FAILED"),
			"404 Not Found":      reply(404, "{}"),
			"tried 5 times":      reply(503, ""),
			"limit of 15m":       reply(429, "", "Retry-After", "3600"),
			"connection was cut": reply(200, "[", "Content-Length", "999"),
			"web page":           reply(200, "<!doctype html><form>Log in</form>"),
			"no list":            reply(200, `{"message":"hello"}`),
			"another address": func(_ *mock.Mock, w http.ResponseWriter, r *http.Request) {
				http.Redirect(w, r, other.URL+r.URL.String(), http.StatusFound)
			},
		}
		if api != mock.DataCenter {
			faults["circle"] = func(m *mock.Mock, w http.ResponseWriter, r *http.Request) { m.Page(w, r, 100, 200, 100) }
		}
		if api == mock.GitHub {
			faults["which is not followed"] = func(_ *mock.Mock, w http.ResponseWriter, r *http.Request) { other.Page(w, r, 100, 200, 200) }
		}
		if api == mock.GitLab || api == mock.DataCenter {
			faults["went missing"] = func(m *mock.Mock, w http.ResponseWriter, r *http.Request) { m.Page(w, r, 250, 250, 250) }
		}
		for cause, fault := range faults {
			export, _, err := download(t, troubled(t, api, 1000, fault), quiet)
			if export != nil || err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), mock.Token) {
				t.Errorf("want %q, got %v", cause, err)
			}
		}
		if n := other.Requests.Load(); n > 0 {
			t.Errorf("the other server had %d requests", n)
		}
	})
}

func TestMemoryDoesNotGrowWithTheText(t *testing.T) {
	const issues, text = 20_000, 2000 // 40 MB of text
	eachAPI(t, func(t *testing.T, api mock.API) {
		var stats runtime.MemStats
		export, _, err := download(t, (&mock.Mock{API: api, Issues: issues, Text: strings.Repeat("x", text)}).Start(t), func(status string) {
			if strings.HasPrefix(status, strconv.Itoa(issues)) {
				runtime.GC()
				runtime.ReadMemStats(&stats)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		if got := read(export, input.Options{})[0]; got.Failures() != issues || stats.HeapAlloc == 0 || stats.HeapAlloc > issues*text/3 {
			t.Errorf("%d issues (%v) in %d bytes", got.Failures(), got.Err, stats.HeapAlloc)
		}
	})
}

// These are judged before any request is made.
func TestUnsafeAddressesAreRefused(t *testing.T) {
	t.Setenv("GITHUB_TOKEN", mock.Token)
	for address, cause := range map[string]string{"http://tracker.invalid": "without encryption", "https://me:word@tracker.invalid": "no user", "tracker.invalid": "such as"} {
		if _, err := newClient(gitHub(), Settings{URL: address}, sleep); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", address, err, cause)
		}
	}
}

func TestAFilterIsKeptWithinTheProject(t *testing.T) {
	for filter, want := range map[string]string{
		"": "",
		"type = Bug OR priority = High order by key DESC": " AND (type = Bug OR priority = High)",
		`type = Bug ORDER BY "Found in", 'order by'`:      " AND (type = Bug)",
		`text ~ "a \" order by b" order  by key`:          ` AND (text ~ "a \" order by b")`,
		`summary ~ "order by date"`:                       ` AND (summary ~ "order by date")`,
	} {
		if got := jql("APP", filter); got != `project = "APP"`+want+" ORDER BY created ASC" {
			t.Errorf("%q gives %s", filter, got)
		}
	}
}
