package source

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
)

func TestATokenStaysOnTheHostThatTheUserNamed(t *testing.T) {
	tokens := make(chan string, 2)
	other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { tokens <- r.Header.Get("Authorization") }))
	defer other.Close()
	first := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		tokens <- r.Header.Get("Authorization")
		http.Redirect(w, r, other.URL, http.StatusFound)
	}))
	defer first.Close()
	firstHost, otherHost := first.Listener.Addr().String(), other.Listener.Addr().String()
	for want, hosts := range map[string][]string{"Bearer secret": {firstHost, otherHost}, "": {otherHost}} {
		from := Source{Address: first.URL, Client: &Client{Token: "secret", TokenHosts: hosts}}
		if _, err := from.List(t.Context(), "acme"); err != nil {
			t.Fatal(err)
		}
		if sent, passedOn := <-tokens, <-tokens; sent != want || passedOn != "" {
			t.Errorf("with the hosts %v, %q was sent and %q passed on", hosts, sent, passedOn)
		}
	}
}

// These addresses are only parsed.
func TestOnlyLoopbackMayGoWithoutHTTPS(t *testing.T) {
	for text, isAllowed := range map[string]bool{
		"https://models.invalid/":           true,
		"http://127.0.0.1:8000/":            true,
		"http://[::1]/":                     true,
		"http://models.invalid/":            false,
		"http://localhost.invalid/":         false,
		"ftp://127.0.0.1/":                  false,
		"https://user:word@models.invalid/": false,
	} {
		address, err := url.Parse(text)
		if err != nil || (checkAddress(address) == nil) != isAllowed {
			t.Errorf("%s: %v, %v", text, err, checkAddress(address))
		}
	}
}

func TestWhatIsPublishedIsNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	publish := func(platform, content string) error {
		archive := Archive{Plugin: "acme", Version: "1.0.0", Platform: platform, File: FileName("acme", "1.0.0", platform)}
		_, err := Publish(dir, archive, []byte(content))
		return err
	}
	for _, platform := range []string{"linux/amd64", "darwin/arm64", "linux/amd64"} {
		if err := publish(platform, platform); err != nil {
			t.Fatal(err)
		}
	}
	for _, platform := range []string{"linux/amd64", AnyPlatform} {
		if err := publish(platform, "other"); err == nil || !strings.Contains(err.Error(), "raise the version") {
			t.Errorf("%s: got %v", platform, err)
		}
	}
	if listed, err := (Source{Address: dir}).List(t.Context(), "acme"); err != nil || len(listed) != 2 {
		t.Errorf("the source lists %v, %v", listed, err)
	}
}
