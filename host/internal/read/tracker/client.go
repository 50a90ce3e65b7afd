package tracker

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// The bounds of a download.
const (
	mostAttempts   = 5
	requestTimeout = time.Minute
	mostWaiting    = 15 * time.Minute
	longestBackOff = time.Minute
	mostPageBytes  = 64 << 20
)

// client is the one way to the network. It talks to one origin, adds the token,
// retries, and passes on only whole replies in JSON, or redirects.
type client struct {
	base     *url.URL
	next     *http.Transport
	progress func(string)
	wait     func(context.Context, time.Duration) error
	waited   time.Duration

	service service
	// variable holds the token, or would.
	variable, token string
	// credentials are the ways to send the token that are left. The first is in use.
	credentials []credential
	// accepted says that the server has answered with a page.
	accepted bool
}

// credential is a header that carries a token.
type credential struct{ header, value string }

func newClient(s service, settings Settings, wait func(context.Context, time.Duration) error) (*client, error) {
	address := cmp.Or(settings.URL, s.publicURL)
	if address == "" {
		return nil, errors.New("give the site's address with --tracker-url")
	}
	base, err := url.Parse(strings.TrimRight(address, "/"))
	if err != nil || base.Host == "" || base.Scheme != "https" && base.Scheme != "http" || base.User != nil || base.RawQuery+base.Fragment != "" {
		return nil, errors.New("--tracker-url must be an address such as https://HOST/PATH, with no user, password or query")
	}
	c := &client{base: base, next: &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true}, progress: settings.Progress, wait: wait, service: s, variable: s.tokens[0]}
	for _, variable := range s.tokens {
		if token := strings.TrimSpace(os.Getenv(variable)); token != "" && c.token == "" {
			c.variable, c.token = variable, token
			c.credentials = s.authorize(token, base.Hostname())
		}
	}
	if host := base.Hostname(); c.token != "" && base.Scheme != "https" && host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return nil, fmt.Errorf("%s is not sent without encryption; give an https:// address", c.variable)
	}
	return c, nil
}

func bearer(token, _ string) []credential { return []credential{{"Authorization", "Bearer " + token}} }

// redact takes out the token, which a server may echo.
func (c *client) redact(text string) string {
	const shortest = 8 // a shorter one is no secret, and may be a part of any word
	var secrets []string
	for _, sent := range c.service.authorize(c.token, c.base.Hostname()) {
		secrets = append(secrets, sent.value[strings.LastIndex(sent.value, " ")+1:])
	}
	for _, secret := range append(secrets, c.token) {
		if len(secret) >= shortest {
			text = strings.ReplaceAll(text, secret, "[token]")
		}
	}
	return text
}

// get returns a reply's JSON and headers.
func (c *client) get(ctx context.Context, address string) (gjson.Result, http.Header, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return gjson.Result{}, nil, err
	}
	request.Header.Set("Accept", "application/json")
	response, err := (&http.Client{Transport: c}).Do(request)
	if err != nil {
		return gjson.Result{}, nil, err
	}
	body, err := io.ReadAll(response.Body)
	return gjson.ParseBytes(body), response.Header, errors.Join(err, response.Body.Close())
}

// RoundTrip sees every request, those of redirects and of links to further pages too.
func (c *client) RoundTrip(request *http.Request) (*http.Response, error) {
	if to := request.URL; to.Scheme != c.base.Scheme || !strings.EqualFold(to.Host, c.base.Host) {
		return nil, c.elsewhere(to)
	}
	faults := 0
	for backOff := time.Second / 2; ; backOff = min(2*backOff, longestBackOff) {
		response, err := c.attempt(request)
		r, isRefusal := errors.AsType[*refusal](err)
		switch {
		case err == nil || request.Context().Err() != nil:
			return response, err
		case !isRefusal:
			r = &refusal{passing: true}
		case r.rejectsToken() && !c.accepted && len(c.credentials) > 1:
			c.credentials = c.credentials[1:]
			continue
		}
		if !r.passing {
			return nil, err
		}
		if !r.limited { // a rate limit is waited out for as long as the allowance lasts
			faults++
		}
		if faults == mostAttempts {
			return nil, fmt.Errorf("%w (tried %d times)", err, faults)
		}
		if err := c.pause(request.Context(), max(backOff, r.pause), err); err != nil {
			return nil, err
		}
	}
}

func (c *client) pause(ctx context.Context, length time.Duration, cause error) error {
	c.waited += length
	if c.waited > mostWaiting {
		return fmt.Errorf("%w; to wait %v more would pass the limit of %v, so try again later", cause, length.Round(time.Second), mostWaiting)
	}
	c.progress(c.redact(fmt.Sprintf("waiting %v, because %v", length.Round(time.Second/2), cause)))
	return c.wait(ctx, length)
}

func (c *client) attempt(original *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(original.Context(), requestTimeout)
	defer cancel()
	request := original.Clone(ctx)
	request.Header.Set("User-Agent", "srgm")
	if c.token != "" {
		request.Header.Set(c.credentials[0].header, c.credentials[0].value)
	}
	response, err := c.next.RoundTrip(request)
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return nil, c.untrusted(untrusted.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("there is no reply from %s: %w", c.base.Host, err)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, mostPageBytes+1))
	if err := errors.Join(err, response.Body.Close()); err != nil {
		return nil, fmt.Errorf("the connection was cut: %w", err)
	}
	response.Body, response.Request = io.NopCloser(bytes.NewReader(body)), original
	if status := response.StatusCode; status/100 == 3 && response.Header.Get("Location") != "" {
		return response, nil
	}
	if err := c.judge(response, body); err != nil {
		return nil, err
	}
	c.accepted = true
	return response, nil
}
