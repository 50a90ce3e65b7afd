// Package tracker downloads a project's issues from GitHub, GitLab or Jira, as an
// export that the readers of files take. A download is whole, or it is an error.
package tracker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"
)

// Settings are what the user says about a download, beside the project's name.
type Settings struct {
	// URL is the API's base address; without it, the service's public one is used.
	URL string
	JQL string
	// Fields are the columns that the user has named. Of Jira's custom fields, only those are fetched.
	Fields []string
	// Now dates the download.
	Now func() time.Time
	// Progress is told, in words, how far the download is, or why it waits.
	Progress func(status string)
}

// service is one kind of tracker.
type service struct {
	form      string
	project   *regexp.Regexp
	publicURL string
	// tokens are the variables that may hold a token, in the order in which they are tried.
	tokens []string
	// authorize returns the ways to send a token to a host, in the order in which to try them.
	authorize func(token, host string) []credential
	// moreAdvice, if set, adds to the advice about tokens.
	moreAdvice func(hasToken bool) string
	// isGuest, if set, reports whether a token's role is known to be too low to see confidential issues.
	isGuest func(ctx context.Context, c *client, project string) bool
	pages   func(c *client, project string, s Settings) pager
}

func find(name string) (s service, project string, ok bool) {
	kind, project, found := strings.Cut(name, ":")
	describe, ok := map[string]func() service{"github": gitHub, "gitlab": gitLab, "jira": jira}[kind]
	if !found || !ok {
		return service{}, "", false
	}
	return describe(), project, true
}

// Kind returns the kind of tracker that a name on the command line stands for, or
// "" if it stands for a file. A file that exists always wins.
func Kind(name string) string {
	if _, _, ok := find(name); !ok {
		return ""
	}
	if _, err := os.Lstat(name); err == nil {
		return ""
	}
	kind, _, _ := strings.Cut(name, ":")
	return kind
}

// Fetch returns the issues of the project that a name such as github:OWNER/REPO stands for.
func Fetch(ctx context.Context, name string, s Settings) ([]byte, error) {
	return fetch(ctx, name, s, sleep)
}

func fetch(ctx context.Context, name string, s Settings, wait func(context.Context, time.Duration) error) ([]byte, error) {
	service, project, _ := find(name)
	if !service.project.MatchString(project) || strings.Contains(project+"/", "../") {
		return nil, cmp.Or(PastedAddress(project), fmt.Errorf("there is no such file, and a tracker is named as %s", service.form))
	}
	if s.JQL != "" && !strings.HasPrefix(name, "jira:") {
		return nil, errors.New("--jql is for Jira alone; choose issues with --where")
	}
	c, err := newClient(service, s, wait)
	if err != nil {
		return nil, err
	}
	defer c.next.CloseIdleConnections()
	// Where pages go by offset, an issue that leaves makes one slip between two pages.
	const mostPasses = 3
	for pass := 1; ; pass++ {
		e := export{Source: name, Filter: s.JQL, Anonymous: c.token == "", ObservedUntil: s.Now().UTC().Truncate(time.Second)}
		err := e.download(ctx, service.pages(c, project, s), s.Progress)
		if errors.Is(err, errShifted) && pass < mostPasses {
			continue
		}
		if failure, ok := errors.AsType[*url.Error](err); ok {
			err = failure.Err // without the address, which the user knows
		}
		if err != nil {
			return nil, errors.New(c.redact(fmt.Sprintf("the download is incomplete, so nothing is analysed: %v", err)))
		}
		if len(e.Issues) == 0 {
			return nil, errors.New("the tracker shows no issue at all, as it may for a private project; check the name and the filter, and " + c.tokenAdvice())
		}
		e.Guest = !e.Anonymous && service.isGuest != nil && service.isGuest(ctx, c, project)
		encoded, err := e.encode()
		return []byte(c.redact(string(encoded))), err
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
