package tracker

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/input"
	mock "github.com/srgm/srgm/host/internal/read/tracker/trackertest"
)

// signIn sets the variables of Jira, and clears the others.
func signIn(t *testing.T, token, email, user string) {
	t.Helper()
	for name, value := range map[string]string{"JIRA_API_TOKEN": token, "JIRA_EMAIL": email, "JIRA_USER": user, "JIRA_TOKEN": "", "GITHUB_TOKEN": "", "GH_TOKEN": "", "GITLAB_TOKEN": ""} {
		t.Setenv(name, value)
	}
}

func whole(t *testing.T, m *mock.Mock, options input.Options) input.Member {
	t.Helper()
	export, _, err := download(t, m, quiet)
	if err != nil {
		t.Fatal(err)
	}
	return read(export, options)[0]
}

func TestAFirstRunIsToldTheRealCause(t *testing.T) {
	for _, c := range []struct {
		mock               *mock.Mock
		token, email, want string
	}{
		{&mock.Mock{API: mock.DataCenter, Issues: 250, Public: 90}, "an-expired-token", "", "did not accept the token"},
		{&mock.Mock{API: mock.DataCenter, Issues: 250}, "an-expired-token", "", "did not accept the token"},
		{&mock.Mock{API: mock.DataCenter, Issues: 250}, "", "", "private project too, so check the key and the filter, and put a token in JIRA_API_TOKEN"},
		{&mock.Mock{API: mock.DataCenter, Issues: 250}, mock.Token, "me@example.com", "JIRA_EMAIL to be unset"},
		{&mock.Mock{API: mock.Cloud, Issues: 250, Email: "me@example.com"}, mock.Token, "", "JIRA_EMAIL, which is not set"},
		{&mock.Mock{API: mock.Cloud, Issues: 250}, "", "", "put a token in JIRA_API_TOKEN"},
	} {
		signIn(t, c.token, c.email, "")
		if _, _, err := download(t, c.mock.Start(t), quiet); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestJiraUserSpoilsNoPersonalToken(t *testing.T) {
	signIn(t, mock.Token, "", "me@example.com")
	for _, m := range []*mock.Mock{{API: mock.DataCenter, Issues: 250, Public: 90}, {API: mock.Cloud, Issues: 250, Email: "me@example.com"}} {
		if got := whole(t, m.Start(t), input.Options{}).Failures(); got != 250 {
			t.Errorf("%s: %d issues", m.API, got)
		}
	}
}

func TestADownloadWithoutATokenSaysSo(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		m := (&mock.Mock{API: api, Issues: 60, Public: 20}).Start(t)
		signedIn := whole(t, m, input.Options{Where: []string{"labels=idea"}, BugsOnly: true, End: "2030-01-01"})
		signIn(t, "", "", "")
		visitor := whole(t, m, input.Options{})
		if len(signedIn.Doubts) > 0 || len(visitor.Doubts) != 1 || visitor.Doubts[0].Name != config.HiddenIssues {
			t.Errorf("with a token %v, without %v", signedIn.Doubts, visitor.Doubts)
		}
	})
}

func TestClosingDatesAreKept(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		backlog := whole(t, (&mock.Mock{API: api, Issues: 150}).Start(t), input.Options{}).Backlog
		if bug := backlog.Bugs[1]; backlog.Open() != 30 || bug.Closed-bug.Created < 0.999 || bug.Closed-bug.Created > 1.001 {
			t.Errorf("%d are open, and the second is %+v", backlog.Open(), bug)
		}
	})
}

func TestGitLabsDuplicatesAreKnown(t *testing.T) {
	t.Setenv("GITLAB_TOKEN", mock.Token)
	m, bugs := (&mock.Mock{API: mock.GitLab, Issues: 20}).Start(t), []string{"labels=bug"}
	if got := whole(t, m, input.Options{Where: bugs}).Warnings; !strings.Contains(fmt.Sprint(got), "2 of these 10 rows") {
		t.Errorf("got %q", got)
	}
	if got := whole(t, m, input.Options{Where: bugs, BugsOnly: true}).Failures(); got != 8 {
		t.Errorf("--bugs-only keeps %d", got)
	}
}

func TestAnIssueThatLeavesHidesNoOther(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		if api != mock.GitLab && api != mock.DataCenter {
			return // their cursors are no offsets
		}
		for _, issues := range []int{250, 10_050} {
			m := &mock.Mock{API: api, Issues: issues}
			m.Interfere = func(n int, _ http.ResponseWriter, _ *http.Request) bool {
				if n == 2 { // the total stays as it was
					m.Deleted, m.Issues = []int{7}, m.Issues+1
				}
				return false
			}
			export, _, err := download(t, m.Start(t), quiet)
			if err != nil || !bytes.Contains(export, []byte(`"iid":101,`)) && !bytes.Contains(export, []byte(`"APP-101"`)) || read(export, input.Options{})[0].Failures() != issues {
				t.Errorf("of %d, issue 101 is lost: %v", issues, err)
			}
		}
	})
}

func TestOtherHostsAreNeverVisited(t *testing.T) {
	signIn(t, mock.Token, "", "")
	t.Setenv("GITLAB_TOKEN", mock.Token)
	visits := 0
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { visits++ }))
	defer other.Close()
	proxied := whole(t, (&mock.Mock{API: mock.GitLab, Issues: 250, LinkBase: other.URL + "/inner"}).Start(t), input.Options{})

	dataCenter := &mock.Mock{API: mock.DataCenter, Issues: 250}
	guarded := "/rest/api/3"
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, guarded) {
			http.Redirect(w, r, other.URL+"/sign-on", http.StatusFound)
		} else {
			dataCenter.ServeHTTP(w, r)
		}
	}))
	defer front.Close()
	dataCenter.URL = front.URL
	if got := whole(t, dataCenter, input.Options{}); got.Failures() != 250 || proxied.Failures() != 250 {
		t.Errorf("%d issues from Jira and %d from GitLab", got.Failures(), proxied.Failures())
	}
	guarded = "/"
	if _, _, err := download(t, dataCenter, quiet); err == nil || strings.Contains(err.Error(), "--tracker-url") || visits > 0 {
		t.Errorf("after %d visits: %v", visits, err)
	}
}

func TestARateLimitIsWaitedOutWithinTheAllowance(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		for _, limit := range []interference{reply(429, ""), reply(429, "", "Retry-After", "0")} {
			// Ten waits of 0.5, 1 … 32 seconds, and then a minute each.
			if _, waited, err := download(t, troubled(t, api, 9, limit), quiet); err != nil || waited != 243500*time.Millisecond {
				t.Errorf("after %v: %v", waited, err)
			}
			if _, waited, err := download(t, troubled(t, api, 1000, limit), quiet); err == nil || waited > mostWaiting {
				t.Errorf("a lasting limit, after %v: %v", waited, err)
			}
		}
	})
}

func TestAnUntrustedCertificateIsNamedAtOnce(t *testing.T) {
	m := &mock.Mock{API: mock.GitLab, Issues: 5}
	server := httptest.NewUnstartedServer(m)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	m.URL = server.URL
	if _, waited, err := download(t, m, quiet); err == nil || waited > 0 || !strings.Contains(err.Error(), "SSL_CERT_FILE") {
		t.Errorf("after %v: %v", waited, err)
	}
}

// These are only read as text.
func TestAPastedAddressGetsItsCommand(t *testing.T) {
	for address, want := range map[string]string{
		"https://github.com/acme/app/issues?q=x":                         "give github:acme/app",
		"gitlab.com/acme/tools/app/-/issues":                             "give gitlab:acme/tools/app",
		"https://code.invalid/acme/app/-/issues/4":                       "give gitlab:acme/app --tracker-url https://code.invalid",
		"https://bugs.invalid/jira/browse/APP-12":                        "give jira:APP --tracker-url https://bugs.invalid/jira",
		"https://acme.invalid/jira/software/c/projects/APP/boards/1?x=y": "give jira:APP --tracker-url https://acme.invalid",
	} {
		if err := PastedAddress(address); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", address, err, want)
		}
	}
}

func TestAGitLabGuestSeesTooLittle(t *testing.T) {
	const guest, planner = 10, 15
	t.Setenv("GITLAB_TOKEN", mock.Token)
	for role, isHidden := range map[int]bool{guest: true, planner: false} {
		m := whole(t, (&mock.Mock{API: mock.GitLab, Issues: 20, Role: role}).Start(t), input.Options{})
		if (len(m.Doubts) > 0) != isHidden {
			t.Errorf("the role %d gives %v", role, m.Doubts)
		}
	}
}

func TestTitlesAreKeptUnlessTheyAreConfidential(t *testing.T) {
	eachAPI(t, func(t *testing.T, api mock.API) {
		m := (&mock.Mock{API: api, Issues: 10}).Start(t)
		export, _, err := download(t, m, func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		bug := input.Read("export", bytes.NewReader(export), input.Request{Now: time.Now(), Titles: true})[0].Log.Describer()(0)
		if !strings.HasSuffix(bug.ID, "1") || bug.Title != "Issue 1" || !strings.HasSuffix(bug.URL, bug.ID) {
			t.Errorf("the first issue is %+v", bug)
		}
		if isKept := bytes.Contains(export, []byte("Issue 7")); isKept != (api == mock.GitHub) {
			t.Errorf("the title of the seventh issue is kept: %v", isKept)
		}
	})
}
