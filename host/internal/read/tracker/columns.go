package tracker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"
)

var errNoIssues = errors.New("the server's reply is no list of dated issues; check that --tracker-url is the API's address")

// column is a name in the export, and the path to its value in an issue.
type column struct{ name, path string }

// heading says how people know the issues of a service.
type heading struct {
	title column
	// secret is the path to a value that only a confidential issue has. Its title is not kept.
	secret string
	// address returns that of an issue's page, or "".
	address func(item gjson.Result) string
}

func (h heading) appendTo(record []byte, item gjson.Result) []byte {
	title := item.Get(h.title.path).Str
	if secret := item.Get(h.secret); secret.Type == gjson.True || secret.IsObject() {
		title = ""
	}
	encodedTitle, _ := json.Marshal(title) // a text always encodes
	encodedAddress, _ := json.Marshal(h.address(item))
	return fmt.Appendf(record, `,%q:%s,"url":%s`, h.title.name, encodedTitle, encodedAddress)
}

// pick keeps some columns of each issue. The first is its id, and the second its date.
func pick(list gjson.Result, columns []column, h heading) (issues []issue, err error) {
	if !list.IsArray() {
		return nil, errNoIssues
	}
	for _, item := range list.Array() {
		id := item.Get(columns[0].path).String()
		if id == "" || item.Get(columns[1].path).Str == "" {
			return nil, errNoIssues
		}
		var record []byte
		for _, c := range columns {
			record = fmt.Appendf(record, ",%q:%s", c.name, cmp.Or(item.Get(c.path).Raw, "null"))
		}
		record = h.appendTo(record, item)
		record[0] = '{'
		// The id is copied, or it would keep the whole page in memory.
		issues = append(issues, issue{strings.Clone(id), bytes.Clone(append(record, '}'))})
	}
	return issues, nil
}
