package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// TokenVariable holds the token of a private source.
const TokenVariable = "SRGM_PLUGIN_TOKEN"

const (
	longestSilence  = time.Minute
	longestDownload = 20 * time.Minute
	mostRedirects   = 10
)

// Client downloads from sources.
type Client struct {
	// Token goes only to the TokenHosts, each of which is written as in an address, with any port.
	Token      string
	TokenHosts []string
	// Progress is told how far a download has come.
	Progress func(status string)
}

func isLoopback(address *url.URL) bool {
	host := address.Hostname()
	return host == "localhost" || net.ParseIP(host).IsLoopback()
}

func checkAddress(address *url.URL) error {
	switch {
	case address.User != nil:
		return fmt.Errorf("an address must hold no user or password; put a token in %s", TokenVariable)
	case address.Scheme == "https", address.Scheme == "http" && isLoopback(address):
		return nil
	}
	return errors.New("a source must be a folder or an https:// address; http:// is only for this machine")
}

// checkRedirect keeps the token on its host. net/http alone would pass it to a subdomain or another port.
func checkRedirect(next *http.Request, via []*http.Request) error {
	first := via[0].URL
	isElsewhere := func(r *http.Request) bool { return r.URL.Host != first.Host || r.URL.Scheme != first.Scheme }
	if isElsewhere(next) || slices.ContainsFunc(via, isElsewhere) {
		next.Header.Del("Authorization")
	}
	switch {
	case len(via) > mostRedirects:
		return errors.New("it redirects without end")
	case isLoopback(next.URL) && !isLoopback(first):
		return errors.New("it redirects to this machine")
	}
	return checkAddress(next.URL)
}

func (c *Client) sendsToken(address *url.URL) bool {
	isNamed := func(host string) bool { return strings.EqualFold(host, address.Host) }
	return c.Token != "" && slices.ContainsFunc(c.TokenHosts, isNamed)
}

func (c *Client) get(ctx context.Context, folder, name string) (io.ReadCloser, error) {
	address, err := url.Parse(folder)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if err := checkAddress(address); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	d := &download{name: name, progress: c.Progress, cancel: cancel}
	d.silence = time.AfterFunc(longestSilence, func() { cancel(fmt.Errorf("the server said nothing for %v", longestSilence)) })
	if err := c.start(ctx, address.JoinPath(name), d); err != nil {
		_ = d.Close() // nothing was read
		return nil, err
	}
	return d, nil
}

func (c *Client) start(ctx context.Context, address *url.URL, d *download) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return err
	}
	// Some servers call a .tar.gz an encoding. Unasked, net/http would unzip it, and so change its hash.
	request.Header.Set("Accept-Encoding", "identity")
	if c.sendsToken(address) {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	client := http.Client{Timeout: longestDownload, CheckRedirect: checkRedirect}
	response, err := client.Do(request) //nolint:bodyclose // the download closes it
	if err != nil {
		// The wrapper repeats the address, which after a redirect may hold a signature.
		return errors.Unwrap(err)
	}
	d.body = response.Body
	d.size = response.ContentLength
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server answered %d; %s", response.StatusCode, c.remedy(response.StatusCode, address))
	}
	return nil
}

func (c *Client) remedy(status int, address *url.URL) string {
	// Many servers hide what is private behind 404.
	mayBePrivate := slices.Contains([]int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}, status)
	switch {
	case !mayBePrivate:
		return "try again later"
	case c.sendsToken(address):
		return "check the address and the token"
	}
	return fmt.Sprintf("check the address or, if the source is private, set %s and give --token-host %s", TokenVariable, address.Host)
}

// download is a reply's body, which tells of its progress and ends when the server falls silent.
type download struct {
	name       string
	body       io.ReadCloser
	size, read int64
	progress   func(string)
	silence    *time.Timer
	cancel     context.CancelCauseFunc
}

func (d *download) Read(p []byte) (int, error) {
	n, err := d.body.Read(p)
	d.silence.Reset(longestSilence)
	megabytes := (d.read + int64(n)) >> 20
	if megabytes > d.read>>20 && d.progress != nil {
		total := ""
		if d.size > 0 {
			total = fmt.Sprintf(" of %d", d.size>>20)
		}
		d.progress(fmt.Sprintf("%s: %d%s MiB", d.name, megabytes, total))
	}
	d.read += int64(n)
	return n, err
}

func (d *download) Close() error {
	d.silence.Stop()
	defer d.cancel(nil)
	if d.body == nil {
		return nil
	}
	return d.body.Close()
}
