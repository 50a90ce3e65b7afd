package detect

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// Identity is the columns by which people know a bug. Any may be nil.
type Identity struct {
	ID, Title, Link *column.Column
	confidential    []*column.Column
}

// IdentityOf prefers the number that a tracker shows to the id that it keeps for itself.
func IdentityOf(t column.Table) Identity {
	titles := slices.DeleteFunc(Headed(t, Title), func(c *column.Column) bool { return Is(c.Key, ID) })
	ids := slices.DeleteFunc(IDs(t), func(c *column.Column) bool { return Is(c.Key, link) })
	return Identity{
		ID:           cmp.Or(append(Headed(t, shownID), ids...)...),
		Title:        cmp.Or(titles...),
		Link:         cmp.Or(Headed(t, link)...),
		confidential: Headed(t, confidential),
	}
}

// IsConfidential reports whether a bug's title must stay out of a report.
func (i Identity) IsConfidential(row int32) bool {
	return slices.ContainsFunc(i.confidential, func(c *column.Column) bool {
		key := column.Key(c.Cells[row])
		return key != "" && !Is(key, nothing)
	})
}

// IsWebPage reports whether a cell is an address that a person can follow.
func IsWebPage(cell string) bool {
	address, err := url.Parse(cell)
	if err != nil || address.Host == "" || address.User != nil || address.Scheme != "https" && address.Scheme != "http" {
		return false
	}
	return !strings.HasPrefix(address.Host, "api.") && !strings.Contains(address.Path, "/_apis/") && !strings.HasPrefix(address.Path, "/api/")
}
