package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// This file reads what APIs put round their records.

// isEnvelope knows the objects in which Jira, Azure DevOps, GraphQL, JSON:API and
// Elasticsearch keep a record's fields.
func isEnvelope(key, field gjson.Result) bool {
	return field.IsObject() && slices.Contains([]string{"fields", "node", "attributes", "_source"}, key.Str)
}

// isRecord reports whether an object has failure data of its own.
func (b *jsonRecords) isRecord(object gjson.Result) (found bool) {
	object.ForEach(func(key, field gjson.Result) bool {
		found = isEnvelope(key, field) && key.Str == "fields" || field.Type != gjson.JSON && b.guide.Holds(key.Str) && b.guide.IsValue(field.String())
		return !found
	})
	return found
}

// list is an array of objects, or an empty one.
type list struct {
	items, holder gjson.Result
	// dated says that its first item has a name that holds failure data.
	dated bool
}

// survey is the arrays in an object.
type survey struct {
	lists          []list
	names, columns []gjson.Result
}

func (b *jsonRecords) survey(object gjson.Result) (s survey) {
	b.search(object, 0, &s)
	return s
}

func (b *jsonRecords) search(object gjson.Result, depth int, s *survey) {
	var inner []gjson.Result
	before := len(s.lists)
	object.ForEach(func(key, field gjson.Result) bool {
		switch first := field.Get("0"); {
		case field.IsObject() && depth < mostNesting && len(inner) < 100:
			inner = append(inner, field)
		case !field.IsArray() || strings.HasPrefix(key.Str, "error") || strings.HasPrefix(key.Str, "warning"):
		case first.IsObject() || !first.Exists():
			s.lists = append(s.lists, list{field, object, b.hasData(first, true)})
		case first.Type != gjson.JSON && (b.guide.Holds(key.Str) || depth == 0 && b.guide.IsValue(first.String())):
			s.names, s.columns = append(s.names, key), append(s.columns, field)
		}
		return len(s.lists)+len(s.columns) < maxColumns
	})
	if len(s.columns) > 0 || slices.ContainsFunc(s.lists[before:], func(l list) bool { return l.dated }) {
		return // what lies deeper is about those
	}
	for _, field := range inner {
		b.search(field, depth+1, s)
	}
}

func (b *jsonRecords) hasData(record gjson.Result, mayUnwrap bool) (found bool) {
	record.ForEach(func(key, field gjson.Result) bool {
		found = b.guide.Holds(key.Str) || mayUnwrap && isEnvelope(key, field) && (key.Str == "fields" || b.hasData(field, false))
		return !found
	})
	return found
}

// noteWrapper takes in what the object round the records says about them.
func (b *jsonRecords) noteWrapper(wrapper gjson.Result) {
	for _, key := range []string{"total", "total_count", "totalCount", "issueCount", "total_matches", "meta.total", "pagination.total", "paging.total"} {
		b.total = max(b.total, int(wrapper.Get(key).Int()))
	}
	for _, key := range []string{"pageInfo.hasNextPage", "has_more", "hasMore", "incomplete_results"} {
		b.more = b.more || wrapper.Get(key).Type == gjson.True
	}
	for _, key := range []string{"nextPageToken", "nextPage", "next", "next_page", "nextLink", "continuationToken", "links.next", `\@odata\.nextLink`} {
		b.more = b.more || wrapper.Get(key).Str != "" && wrapper.Get("isLast").Type != gjson.True
	}
	b.more = b.more || wrapper.Get("isLast").Type == gjson.False
	b.noteError(wrapper)
	b.noteDownload(wrapper)
	if end := wrapper.Get("end"); end.Exists() && len(b.table.Notes) == 0 {
		b.table.notef(`the key "end" is not used; if observation went on until then, give --end %.40s`, end.String())
	}
}

// noteDownload reads what srgm itself puts round the issues of a tracker.
func (b *jsonRecords) noteDownload(wrapper gjson.Result) {
	written := wrapper.Get("observed_until")
	if !written.Exists() {
		return
	}
	until, _, err := calendar.ParseOne(written.String(), calendar.YearFirst)
	if err != nil {
		b.err = fmt.Errorf(`"observed_until" is %.40q, which is no date; write it as 2025-03-14T09:00:00Z`, written.String())
		return
	}
	if filter := wrapper.Get("jql").Str; filter != "" && b.table.ObservedUntil.IsZero() {
		b.table.notef("the issues are those of the filter %.200q", filter)
	}
	if wrapper.Get("anonymous").Bool() {
		b.table.HiddenBy = "without a token"
	}
	if wrapper.Get("guest").Bool() {
		b.table.HiddenBy = "with a token that has no role of Planner, Reporter or above"
	}
	if until.After(b.table.ObservedUntil) {
		b.table.ObservedUntil = until
	}
}

// noteError reports whether an object is, or carries, an API's error.
func (b *jsonRecords) noteError(object gjson.Result) bool {
	if !strings.Contains(object.Raw, `"error`) && !strings.Contains(object.Raw, `"message"`) && !strings.Contains(object.Raw, `"detail"`) {
		return false
	}
	if b.isRecord(object) || object.Get("id").Exists() || object.Get("title").Exists() {
		return false // a failure may have a message too
	}
	keys := []string{"errors.0.message", "errorMessages.0", "errors.0", "error.message", "error_description", "error"}
	if !strings.Contains(object.Raw, "[") && !b.hasData(object, true) && len(object.Map()) <= 4 {
		keys = append(keys, "message", "detail")
	}
	for _, key := range keys {
		if message := object.Get(key); message.Str != "" {
			b.incomplete("it holds an API error in place of records (%.80q); export it again", message.Str)
			return true
		}
	}
	return false
}
