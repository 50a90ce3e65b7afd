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

// readJSON takes arrays of records or of numbers, an object that wraps such an
// array, an object of columns, and any of these one after another, which covers
// JSON Lines and the pages of an API.
func readJSON(r io.Reader, guide Guide) (Table, error) {
	text, err := readAll(r)
	if err != nil {
		return Table{}, err
	}
	b := records{guide: guide, index: map[string]int{}, table: Table{Typed: true}}
	rest := strings.TrimSpace(text)
	gjson.ForEachLine(rest, func(value gjson.Result) bool {
		if !strings.HasPrefix(rest, value.Raw) || value.Type != gjson.JSON || !json.Valid([]byte(value.Raw)) {
			return false
		}
		rest = strings.TrimSpace(rest[len(value.Raw):])
		b.addDocument(value)
		return b.err == nil
	})
	if b.err == nil && clean(rest[:min(len(rest), 16)]) != "" {
		b.err = syntaxError(text, rest)
	}
	if b.err == nil && len(b.table.Rows) == 0 {
		b.err = fmt.Errorf("%w: the JSON has no records", ErrNoTable)
	}
	for i := range b.table.Columns {
		b.pad(i, len(b.table.Rows))
	}
	return b.table, b.err
}

func syntaxError(text, rest string) error {
	offset, cause := len(strings.TrimRight(text, " \t\r\n"))-len(rest), "expected an array or an object"
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(rest), new(struct{})); errors.As(err, &syntax) {
		offset, cause = offset+int(syntax.Offset), syntax.Error()
	}
	line := 1 + strings.Count(text[:min(max(offset, 0), len(text))], "\n")
	return fmt.Errorf("row %d: the JSON is broken (%s); export it again", line, cause)
}

type records struct {
	guide  Guide
	table  Table
	index  map[string]int
	wanted []bool
	err    error
}

func (b *records) addDocument(value gjson.Result) {
	if value.IsArray() {
		value.ForEach(func(_, item gjson.Result) bool {
			b.addItem(item)
			return b.err == nil
		})
		return
	}
	if !strings.Contains(value.Raw, "[") { // a line of JSON Lines, with nothing to unwrap
		b.addItem(value)
		return
	}
	var wrapped, names, columns []gjson.Result
	isRecord := false
	value.ForEach(func(key, field gjson.Result) bool {
		switch first := field.Get("0"); {
		case !field.IsArray():
			isRecord = isRecord || key.Str == "fields" || b.guide.Holds(key.Str) && b.guide.IsValue(field.String())
		case first.IsObject() && b.hasData(first):
			wrapped = append(wrapped, field)
		case first.Type != gjson.JSON && b.guide.IsValue(first.String()) && len(columns) < maxColumns:
			names, columns = append(names, key), append(columns, field)
		}
		return len(wrapped) < 2
	})
	// A bug's comments are dated too, and a wrapper may carry a count or a date.
	switch isIssue := isRecord && (value.Get("number").Exists() || value.Get("id").Exists()); {
	case len(wrapped) == 1 && !isIssue:
		b.addDocument(wrapped[0])
	case len(wrapped) > 1 && !isIssue:
		b.err = errors.New("the JSON has several arrays of records; keep only the one with the failures")
	case len(columns) > 0 && !isIssue:
		b.addColumns(names, columns)
	case isRecord || len(b.table.Rows) == 0 || !strings.Contains(value.Raw, "[]"): // not an empty last page
		b.addItem(value)
	}
}

func (b *records) hasData(record gjson.Result) bool {
	found := false
	record.ForEach(func(key, _ gjson.Result) bool {
		found = key.Str == "fields" || b.guide.Holds(key.Str)
		return !found
	})
	return found
}

func (b *records) addItem(item gjson.Result) {
	if item.IsArray() {
		if first := item.Get("0"); first.Exists() && !first.IsObject() {
			b.err = errors.New(`the JSON has rows with no names; write each as an object, such as {"time": 1, "count": 3}`)
			return
		}
		b.addDocument(item) // one page of several
		return
	}
	row := len(b.table.Rows)
	if !b.addRow() {
		return
	}
	if !item.IsObject() {
		b.set("", row, item)
		return
	}
	item.ForEach(func(key, field gjson.Result) bool {
		if key.Str == "fields" && field.IsObject() { // Jira's REST API
			field.ForEach(func(key, field gjson.Result) bool { return b.set(key.Str, row, field) })
			return b.err == nil
		}
		return b.set(key.Str, row, field)
	})
}

func (b *records) addRow() bool {
	if len(b.table.Rows) == MaxRows+spareRows {
		b.err = ErrTooManyRows
	} else {
		b.table.Rows = append(b.table.Rows, int32(len(b.table.Rows)+1))
	}
	return b.err == nil
}

func (b *records) addColumns(names, columns []gjson.Result) {
	start := len(b.table.Rows)
	for i, column := range columns {
		row := start
		column.ForEach(func(_, item gjson.Result) bool {
			row++
			return (row <= len(b.table.Rows) || b.addRow()) && b.set(names[i].Str, row-1, item)
		})
	}
}

func (b *records) set(name string, row int, value gjson.Result) bool {
	i, ok := b.index[name]
	if !ok {
		if i = len(b.table.Columns); i == maxColumns {
			b.err = fmt.Errorf("the JSON has more than %d different keys", maxColumns)
			return false
		}
		b.index[name] = i
		b.table.Columns = append(b.table.Columns, Column{Name: clean(name)})
		b.wanted = append(b.wanted, i < 8 || b.guide.Wants(name, i))
	}
	if b.wanted[i] {
		b.pad(i, row)
		b.table.Columns[i].Cells = append(b.table.Columns[i].Cells[:row], cellText(value))
	}
	return true
}

func (b *records) pad(column, rows int) {
	if cells := b.table.Columns[column].Cells; b.wanted[column] && len(cells) < rows {
		b.table.Columns[column].Cells = slices.Grow(cells, rows-len(cells))[:rows]
	}
}

// cellText flattens a value: an object stands for its name, an array for a list.
func cellText(value gjson.Result) string {
	switch {
	case value.IsArray():
		var items []string
		value.ForEach(func(_, item gjson.Result) bool {
			if !item.IsArray() {
				items = append(items, cellText(item))
			}
			return len(items) < 1000
		})
		return strings.Join(items, ListSeparator)
	case value.IsObject():
		for _, key := range []string{"name", "title", "login", "displayName", "value"} {
			if name := value.Get(key); name.Type == gjson.String {
				return clean(name.Str)
			}
		}
		return "{…}"
	case value.Type == gjson.Number:
		return value.Raw
	}
	return clean(value.String())
}
