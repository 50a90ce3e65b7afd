package tracker

import (
	"fmt"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result/plain"
)

// PastedAddress returns an error with the arguments that would work, if a name is the address
// of a web page and no file.
func PastedAddress(name string) error {
	if _, err := os.Lstat(name); err == nil {
		return nil
	}
	if strings.HasPrefix(name, "github.com/") || strings.HasPrefix(name, "gitlab.com/") {
		name = "https://" + name
	}
	address, err := url.Parse(name)
	isWebPage := err == nil && address.Host != "" && (address.Scheme == "https" || address.Scheme == "http")
	if !isWebPage {
		return nil
	}
	const opening = "a web page's address is not read"
	if arguments := argumentsFor(address); arguments != nil {
		return fmt.Errorf("%s; in its place, give %s", opening, plain.Command(arguments))
	}
	return fmt.Errorf("%s; name a tracker as github:OWNER/REPO, gitlab:GROUP/PROJECT or jira:KEY, with --tracker-url for a server of your own", opening)
}

func argumentsFor(address *url.URL) []string {
	site, host := address.Scheme+"://"+address.Host, strings.TrimPrefix(strings.ToLower(address.Hostname()), "www.")
	jiraPage := regexp.MustCompile(`^(.*?)(?:/jira/(?:software|core|servicedesk)(?:/c)?)?/(?:browse|projects)/([A-Z][A-Z\d_]+)\b`)
	if m := jiraPage.FindStringSubmatch(address.Path); m != nil && !strings.HasPrefix(host, "git") {
		return []string{"jira:" + m[2], "--tracker-url", site + m[1]}
	}
	project, _, isGitLab := strings.Cut(strings.Trim(address.Path, "/"), "/-/")
	parts := strings.Split(strings.TrimSuffix(project, ".git"), "/")
	if i := slices.Index(parts, "issues"); i > 1 {
		parts = parts[:i]
	}
	switch {
	case len(parts) < 2:
		return nil
	case host == "github.com":
		return []string{"github:" + parts[0] + "/" + parts[1]}
	case host == "gitlab.com":
		return []string{"gitlab:" + strings.Join(parts, "/")}
	case isGitLab || strings.Contains(host, "gitlab"):
		return []string{"gitlab:" + strings.Join(parts, "/"), "--tracker-url", site}
	case strings.Contains(host, "github"):
		return []string{"github:" + parts[0] + "/" + parts[1], "--tracker-url", site + "/api/v3"}
	}
	return nil
}
