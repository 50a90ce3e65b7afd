package tracker

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// nextLink returns the address of the next page from a Link header (RFC 8288), or "".
// Only the server knows the cursors in it.
func nextLink(header http.Header, current string) string {
	link := regexp.MustCompile(`<([^>]*)>[^<]*?;\s*rel\s*=\s*(?:"([^"]*)"|(\w+))`)
	for _, m := range link.FindAllStringSubmatch(strings.Join(header.Values("Link"), ","), -1) {
		if !slices.Contains(strings.Fields(strings.ToLower(m[2]+m[3])), "next") {
			continue
		}
		if base, err := url.Parse(current); err == nil {
			if resolved, err := base.Parse(m[1]); err == nil {
				return resolved.String()
			}
		}
		return m[1] // asking for it will fail, which is better than stopping short
	}
	return ""
}
