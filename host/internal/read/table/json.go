package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// looksLikeJSON tells [1, 2] and [{…}] from a heading such as [time].
func looksLikeJSON(text []byte) bool {
	rest := bytes.TrimSpace(text[1:])
	return text[0] == '{' || text[0] == '[' && (len(rest) == 0 || bytes.ContainsAny(rest[:1], `{["-]0123456789`))
}

var errLargeValue = errors.New("a JSON object is larger than 64 MiB; give the records as a plain array, or one a line")

// mostNesting is how deep in an object the records are looked for.
const mostNesting = 8

type jsonRecords struct {
	records
	source  *limitedReader
	decoder *json.Decoder
	raw     json.RawMessage
	// more says that the latest page promised another.
	more bool
}

// readJSON takes arrays of records or of numbers, an object that wraps such an
// array, an object of columns, and any of these one after another, which covers
// JSON Lines and the pages of an API.
func readJSON(r io.Reader, guide Guide) (Table, error) {
	source := &limitedReader{reader: r, left: maxValueBytes, err: errLargeValue}
	b := jsonRecords{records: newRecords(guide), source: source, decoder: json.NewDecoder(source)}
	for b.err == nil && b.decoder.More() {
		var first [1]byte
		if _, _ = b.decoder.Buffered().Read(first[:]); first[0] != '[' { // More has buffered it
			b.decode(b.addDocument)
			continue
		}
		b.listed = true
		for _, b.err = b.decoder.Token(); b.err == nil && b.decoder.More(); {
			b.decode(b.addElement)
		}
		if b.err == nil {
			if _, b.err = b.decoder.Token(); errors.Is(b.err, io.EOF) {
				b.err = io.ErrUnexpectedEOF
			}
		}
	}
	if b.err == nil {
		_, b.err = b.decoder.Token() // io.EOF, unless More stopped at a fault
	}
	switch {
	case errors.As(b.err, new(*json.SyntaxError)), errors.Is(b.err, io.ErrUnexpectedEOF):
		return Table{}, fmt.Errorf("row %d: the JSON is broken (%w); export it again", len(b.table.Rows)+1, b.err)
	case !errors.Is(b.err, io.EOF):
		return Table{}, b.err
	case b.more:
		b.incomplete("its last page says that more follow; export those too")
	}
	b.err = nil
	return b.finish()
}

func (b *jsonRecords) decode(add func(gjson.Result)) {
	b.source.left = maxValueBytes
	if b.err = b.decoder.Decode(&b.raw); b.err == nil {
		add(gjson.ParseBytes(b.raw))
	}
}

// addElement takes an item of a top-level array: a record, or one page of several.
func (b *jsonRecords) addElement(item gjson.Result) {
	switch first := item.Get("0"); {
	case item.IsArray() && first.Exists() && !first.IsObject():
		b.err = errors.New(`the JSON has rows with no names; write each as an object, such as {"time": 1, "count": 3}`)
	case item.IsArray():
		b.addAll(item)
	case item.IsObject() && !b.isRecord(item) && slices.ContainsFunc(b.survey(item).lists, func(l list) bool { return l.dated }):
		b.addDocument(item)
	default:
		b.addItem(item)
	}
}

func (b *jsonRecords) addAll(items gjson.Result) {
	if b.listed = true; b.err != nil {
		return
	}
	items.ForEach(func(_, item gjson.Result) bool {
		b.addItem(item)
		return b.err == nil
	})
}

// addDocument takes a top-level value that is no array.
func (b *jsonRecords) addDocument(value gjson.Result) {
	// A line of JSON Lines has nothing to unwrap, though a bug's comments are dated too.
	if !strings.Contains(value.Raw, "[") || b.isRecord(value) && (value.Get("number").Exists() || value.Get("id").Exists()) {
		b.addItem(value)
		return
	}
	found := b.survey(value)
	dated := slices.DeleteFunc(slices.Clone(found.lists), func(l list) bool { return !l.dated })
	switch {
	case len(dated) > 1:
		b.err = errors.New("the JSON has several arrays of records; keep only the one with the failures")
	case len(dated) == 1:
		b.addList(value, dated[0])
	case len(found.columns) == 1 && found.columns[0].Get("0").Type == gjson.String && hasSeries(value, found.columns[0].Get("#").Int(), 0):
		b.err = fmt.Errorf(`%q only labels a series that stands deeper in the JSON; give the two side by side, as columns such as {"date": […], "count": […]}`,
			found.names[0].Str)
	case len(found.columns) > 0:
		b.noteWrapper(value)
		b.addColumns(found.names, found.columns)
	case b.isRecord(value) || len(found.lists) == 0:
		b.addItem(value)
	default: // an empty page, or records with no name that is known
		b.addList(value, slices.MaxFunc(found.lists, func(a, b list) int { return len(a.items.Raw) - len(b.items.Raw) }))
	}
}

// hasSeries reports whether a value holds an array of so many numbers.
func hasSeries(value gjson.Result, length int64, depth int) (found bool) {
	if value.IsArray() && value.Get("0").Type == gjson.Number {
		return value.Get("#").Int() == length
	}
	if value.Type != gjson.JSON || depth > mostNesting {
		return false
	}
	value.ForEach(func(_, inner gjson.Result) bool {
		found = hasSeries(inner, length, depth+1)
		return !found
	})
	return found
}

func (b *jsonRecords) addList(document gjson.Result, l list) {
	b.more = false
	b.noteWrapper(document)
	if len(l.holder.Raw) != len(document.Raw) {
		b.noteWrapper(l.holder)
	}
	b.addAll(l.items)
}

func (b *jsonRecords) addItem(item gjson.Result) {
	if b.noteError(item) && !b.isRecord(item) {
		return
	}
	row := len(b.table.Rows)
	switch {
	case !b.addRow():
	case item.IsObject():
		b.addFields(item, row, true)
	default:
		b.set("", row, func() string { return cellText(item) })
	}
}

func (b *jsonRecords) addFields(item gjson.Result, row int, mayUnwrap bool) {
	item.ForEach(func(key, field gjson.Result) bool {
		if mayUnwrap && isEnvelope(key, field) {
			b.addFields(field, row, false)
			return b.err == nil
		}
		if key.Str == "_links" { // GitLab's, of which one says something about the issue
			return b.set("closed_as_duplicate_of", row, field.Get("closed_as_duplicate_of").String)
		}
		if key.Str == "status" && field.Get("statusCategory.key").Exists() { // Jira's
			b.set("Status Category", row, field.Get("statusCategory.key").String)
		}
		ok := b.set(key.Str, row, func() string { return cellText(field) })
		if ok && field.Type == gjson.JSON {
			b.table.Columns[b.index[key.Str]].Listed = true
		}
		return ok
	})
}

func (b *jsonRecords) addColumns(names, columns []gjson.Result) {
	start := len(b.table.Rows)
	for i, column := range columns {
		row := start
		column.ForEach(func(_, item gjson.Result) bool {
			row++
			return (row <= len(b.table.Rows) || b.addRow()) && b.set(names[i].Str, row-1, func() string { return cellText(item) })
		})
	}
}

// cellText flattens a value: an object stands for its name, an array for a list.
func cellText(value gjson.Result) string { return flatten(value, 0) }

func flatten(value gjson.Result, depth int) string {
	switch {
	case depth > mostNesting:
	case value.IsArray():
		var items []string
		value.ForEach(func(_, item gjson.Result) bool {
			if !item.IsArray() {
				items = append(items, flatten(item, depth+1))
			}
			return len(items) < 1000
		})
		return strings.Join(items, ListSeparator)
	case value.IsObject():
		for _, key := range []string{"name", "title", "login", "displayName", "value", "$date", "nodes", "edges", "node"} {
			if inner := value.Get(key); inner.Type == gjson.String || inner.Type == gjson.JSON && (strings.HasPrefix(key, "node") || key == "edges") {
				return flatten(inner, depth+1)
			}
		}
	case value.Type == gjson.Number:
		return value.Raw
	default:
		return clean(value.String())
	}
	return "{…}"
}
