package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

var (
	errLargeElement = errors.New("an XML element is larger than 64 MiB")
	errOtherMarkup  = errors.New("it is HTML, or XML that is no export of Jira or Bugzilla; export CSV, JSON or xlsx instead")
)

// xmlRecords reads Jira's RSS, whose records are items, and Bugzilla's bugs.
type xmlRecords struct {
	records
	path []string
	// depth is that of the record being read, or 0.
	depth int
	// fields holds its children's texts in order; those that repeat make a list.
	names  []string
	fields map[string][]string
	text   []byte
}

func readXML(r io.Reader, guide Guide) (Table, error) {
	source := &limitedReader{reader: r, left: maxValueBytes, err: errLargeElement}
	decoder := xml.NewDecoder(source)
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // decoded already
	b := xmlRecords{records: newRecords(guide), fields: map[string][]string{}}
	for b.err == nil {
		if b.depth == 0 {
			source.left = maxValueBytes
		}
		token, err := decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			b.start(t)
		case xml.CharData:
			b.text = append(b.text, t[:min(len(t), max(0, 1000-len(b.text)))]...)
		case xml.EndElement:
			b.end()
		}
		switch {
		case errors.Is(err, io.EOF) && b.listed:
			return b.finish()
		case err != nil && !b.listed:
			return Table{}, errOtherMarkup
		case errors.As(err, new(*xml.SyntaxError)):
			return Table{}, fmt.Errorf("row %d: the XML is broken (%w); export it again", len(b.table.Rows)+1, err)
		case err != nil:
			return Table{}, err
		}
	}
	return Table{}, b.err
}

func attribute(element xml.StartElement, name string) string {
	if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return element.Attr[i].Value
	}
	return ""
}

func (b *xmlRecords) start(element xml.StartElement) {
	name := element.Name.Local
	b.path, b.text = append(b.path, name), b.text[:0]
	switch {
	case len(b.path) > mostDepth:
		b.err = errors.New("the XML is nested too deeply")
	case len(b.path) == 1:
		if b.listed = true; name != "rss" && name != "bugzilla" {
			b.err = errOtherMarkup
		}
	case b.depth > 0:
	case name == "issue":
		b.total, _ = strconv.Atoi(attribute(element, "total"))
	case name == "bug" && attribute(element, "error") != "":
		b.incomplete("it holds an error in place of a bug (%.40q); export it again", attribute(element, "error"))
	case name == "item" || name == "bug":
		b.depth = len(b.path)
	}
}

func (b *xmlRecords) end() {
	depth := len(b.path)
	switch name := b.path[min(b.depth, depth-1)]; {
	case b.depth == 0:
	case depth == b.depth:
		b.addRecord()
	// A list such as <labels><label> is named by its holder. Comments are not read.
	case depth == b.depth+1, depth == b.depth+2 && name == b.path[depth-1]+"s" && name != "comments":
		if _, seen := b.fields[name]; !seen {
			b.names, b.fields[name] = append(b.names, name), nil
		}
		if text := clean(string(b.text)); text != "" && len(b.fields[name]) < 1000 {
			b.fields[name] = append(b.fields[name], text)
		}
	}
	b.path, b.text = b.path[:depth-1], b.text[:0]
}

func (b *xmlRecords) addRecord() {
	row := len(b.table.Rows)
	for i, ok := 0, b.addRow(); ok && i < len(b.names); i++ {
		ok = b.set(b.names[i], row, func() string { return strings.Join(b.fields[b.names[i]], ListSeparator) })
		if ok && b.names[i] == "labels" {
			b.table.Columns[b.index["labels"]].Listed = true
		}
	}
	b.depth, b.names = 0, b.names[:0]
	clear(b.fields)
}
