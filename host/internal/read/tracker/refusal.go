package tracker

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// refusal is a reply that holds no page.
type refusal struct {
	reason string
	status int
	// passing says that it is worth another try, after at least the pause.
	passing bool
	pause   time.Duration
	// limited marks a rate limit.
	limited bool
}

func (r *refusal) rejectsToken() bool {
	return !r.passing && (r.status == http.StatusUnauthorized || r.status == http.StatusForbidden)
}

func (r *refusal) Error() string { return r.reason }

// judge returns nil for a page of JSON.
func (c *client) judge(response *http.Response, body []byte) error {
	r, header := &refusal{status: response.StatusCode}, response.Header
	// Jira serves whoever fails to log in as an anonymous visitor, who sees fewer issues.
	login := header.Get("X-Seraph-Loginreason")
	loginFailed := strings.Contains(login, "FAILED") || strings.Contains(login, "DENIED") || c.token != "" && strings.EqualFold(header.Get("X-Ausername"), "anonymous")
	if loginFailed && (r.status == http.StatusOK || r.status == http.StatusBadRequest) {
		return &refusal{status: http.StatusUnauthorized, reason: "the server did not accept the token, and answered as to an anonymous visitor; " + c.tokenAdvice()}
	}
	if r.status == http.StatusOK {
		switch {
		case len(body) > mostPageBytes:
			r.reason = fmt.Sprintf("a page is larger than %d MiB", mostPageBytes>>20)
		case gjson.ValidBytes(body):
			return nil
		case bytes.HasPrefix(bytes.TrimSpace(body), []byte("<")):
			r.reason = "the server sent a web page, perhaps one for logging in; check that --tracker-url is the API's address, and " + c.tokenAdvice()
		default:
			r.reason, r.passing = "the server's JSON is broken or cut short", true
		}
		return r
	}
	said := ""
	for _, key := range []string{"message", "errorMessages.0", "error_description", "error"} {
		said = cmp.Or(said, gjson.GetBytes(body, key).Str)
	}
	r.reason = fmt.Sprintf("the server answered %d %s", r.status, http.StatusText(r.status))
	if said != "" {
		r.reason += fmt.Sprintf(" (%.200q)", c.redact(said))
	}
	r.pause = askedPause(header, r.status == http.StatusTooManyRequests)
	switch saysLimit := strings.Contains(strings.ToLower(said), "rate limit"); {
	case r.status == http.StatusTooManyRequests || r.status == http.StatusForbidden && (r.pause > 0 || saysLimit || header.Get("Retry-After") != ""):
		r.reason, r.passing, r.limited = r.reason+", which is its rate limit", true, true
		if c.token == "" {
			r.reason += "; a token in " + c.variable + " raises that"
		}
		if saysLimit {
			r.pause = cmp.Or(r.pause, time.Minute) // as GitHub asks, where it names no time
		}
	case r.status == http.StatusBadRequest && strings.Contains(said, "does not exist"):
		r.reason += "; Jira says that of a private project too, so check the key and the filter, and " + c.tokenAdvice()
	case r.status >= 500 || r.status == http.StatusRequestTimeout:
		r.passing = true
	case r.status == http.StatusUnauthorized || r.status == http.StatusForbidden:
		r.reason += "; " + c.tokenAdvice()
	case r.status == http.StatusNotFound:
		r.reason += "; check the project's name and --tracker-url, and if it is private, " + c.tokenAdvice()
	}
	return r
}

func (c *client) tokenAdvice() string {
	advice := "check that the token in " + c.variable + " is valid and may read issues"
	if c.token == "" {
		advice = "put a token in " + c.variable
	}
	if c.service.moreAdvice != nil {
		advice += c.service.moreAdvice(c.token != "")
	}
	return advice
}

// elsewhere refuses another origin. It never advises going there, since that may be a
// sign-on service, which must not have the token.
func (c *client) elsewhere(to *url.URL) error {
	r := &refusal{status: http.StatusFound, reason: fmt.Sprintf("the server points to another address, %s://%s, which is not followed; ", to.Scheme, to.Host)}
	if to.Scheme == "https" && strings.EqualFold(to.Hostname(), c.base.Hostname()) && c.base.Scheme == "http" {
		r.reason += "give the tracker's address with https://"
	} else {
		r.reason += "if that is for signing on, " + c.tokenAdvice()
	}
	return r
}

func (c *client) untrusted(cause error) error {
	remedy := "name a file with your organisation's certificate authority in SSL_CERT_FILE (on macOS and Windows, add it to the system's store)"
	if _, wrongName := errors.AsType[x509.HostnameError](cause); wrongName {
		remedy = "give --tracker-url with the name that is on the certificate"
	}
	return &refusal{reason: fmt.Sprintf("the certificate of %s is not trusted (%v); %s", c.base.Host, cause, remedy)}
}

// askedPause returns how long the server asks a client to wait, or 0. Times are measured on
// the server's clock. isSpent says that the allowance is known to be used up.
func askedPause(header http.Header, isSpent bool) time.Duration {
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 31); err == nil && seconds > 0 {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(header.Get("Retry-After")); err == nil && at.After(now) {
		return at.Sub(now)
	}
	for _, prefix := range []string{"X-Ratelimit-", "Ratelimit-"} {
		remaining := header.Get(prefix + "Remaining")
		at, known := resetTime(header.Get(prefix + "Reset"))
		if known && (remaining == "0" || remaining == "" && isSpent) {
			return min(max(at.Sub(now), 0), 24*time.Hour) + time.Second
		}
	}
	return 0
}

// resetTime reads GitHub's and GitLab's Unix time, or Jira's ISO 8601, which may lack seconds.
func resetTime(text string) (time.Time, bool) {
	if seconds, err := strconv.ParseInt(text, 10, 64); err == nil {
		return time.Unix(seconds, 0), true
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00"} {
		if at, err := time.Parse(layout, text); err == nil {
			return at, true
		}
	}
	return time.Time{}, false
}
