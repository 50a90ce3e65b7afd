package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
)

// workbook is an xlsx file, as ECMA-376 defines it.
type workbook struct {
	styles
	parts   parts
	strings []string
}

func readWorkbook(parts parts, guide Guide) ([]Table, error) {
	w := &workbook{parts: parts}
	sheets, err := w.open(guide)
	if err == nil && len(sheets) == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return nil, damaged(err)
	}
	return readSheets(sheets, guide.Sheet)
}

func (w *workbook) walk(name string, visit func(*scanner)) error {
	document, err := w.parts.text(name)
	if err != nil {
		return err
	}
	return walk(document, visit)
}

// relations returns the parts that one refers to, by id and by the last word of their type.
func (w *workbook) relations(name string) (map[string]string, error) {
	dir, file := path.Split(name)
	targets := map[string]string{}
	return targets, w.walk(dir+"_rels/"+file+".rels", func(s *scanner) {
		if s.opens("Relationship") {
			target, absolute := strings.CutPrefix(s.attribute("Target"), "/")
			if !absolute {
				target = path.Join(dir, target)
			}
			targets[s.attribute("Id")], targets["/"+path.Base(s.attribute("Type"))] = target, target
		}
	})
}

func (w *workbook) open(guide Guide) (sheets []worksheet, err error) {
	root, _ := w.relations("") // without them, the workbook is in its usual place
	main := cmp.Or(root["/officeDocument"], "xl/workbook.xml")
	targets, err := w.relations(main)
	if err != nil {
		return nil, err
	}
	if part := targets["/styles"]; part != "" {
		err = w.readStyles(part)
	}
	if part := cmp.Or(targets["/sharedStrings"], "xl/sharedStrings.xml"); w.parts[strings.ToLower(part)] != nil {
		err = cmp.Or(err, w.readStrings(part))
	}
	seen := map[string]bool{} // one part under many names would be read many times
	err = cmp.Or(err, w.walk(main, func(s *scanner) {
		if s.opens("workbookPr") {
			on, _ := strconv.ParseBool(s.attribute("date1904"))
			w.from1904 = w.from1904 || on // extensions repeat the element without the attribute
		}
		if part := targets[s.attribute("id")]; s.opens("sheet") && !seen[part] && !strings.Contains(part, "chartsheets/") {
			seen[part] = true
			hidden := strings.HasSuffix(strings.ToLower(s.attribute("state")), "hidden")
			sheets = append(sheets, worksheet{s.attribute("name"), hidden, func() (Table, error) { return w.readSheet(part, guide) }})
		}
	}))
	return sheets, err
}

func (w *workbook) readStyles(part string) error {
	codes := map[string]string{}
	return w.walk(part, func(s *scanner) {
		switch {
		case s.opens("numFmt") && s.within("numFmts"):
			codes[s.attribute("numFmtId")] = s.attribute("formatCode")
		case s.opens("xf") && s.within("cellXfs"):
			id, _ := strconv.Atoi(s.attribute("numFmtId")) // 0 is General
			w.formats = append(w.formats, formatOf(id, codes[s.attribute("numFmtId")]))
		}
	})
}

// isText reports whether a tag ends a run of a cell's text, not of its phonetic guide.
func (s *scanner) isText() bool { return s.closes && s.name == "t" && !s.within("rPh") }

func (w *workbook) readStrings(part string) error {
	const most = 16 * MaxRows
	var runs []string
	return w.walk(part, func(s *scanner) {
		if s.isText() {
			runs = append(runs, s.text)
		} else if s.closes && s.name == "si" && len(w.strings) < most {
			w.strings, runs = append(w.strings, strings.Join(runs, "")), runs[:0]
		}
	})
}

// sheet streams the rows of a worksheet.
type sheet struct {
	cells
	book *workbook
	xml  scanner
	row  row
	runs []string
	// column is that of the last cell, even an empty one.
	column int
}

func (w *workbook) readSheet(part string, guide Guide) (Table, error) {
	document, err := w.parts.text(part)
	if err != nil {
		return Table{}, damaged(err)
	}
	s := &sheet{book: w, xml: scanner{rest: document}}
	// The merged ranges follow the rows. A fault there is found when the rows reach it.
	tail := scanner{rest: document[max(0, strings.LastIndex(document, "sheetData>")):], name: "sheetData", open: []string{"worksheet"}}
	for tail.next() == nil {
		if first, last, ok := strings.Cut(tail.attribute("ref"), ":"); ok && tail.opens("mergeCell") {
			column, top := coordinates(first)
			_, bottom := coordinates(last)
			s.merge(max(column, 0), top, bottom)
		}
	}
	return s.readGrid(s.next, guide)
}

// coordinates turns B7 into column 1 and row 7.
func coordinates(reference string) (column, row int) {
	letters := 0
	for ; letters < min(len(reference), 4) && reference[letters] >= 'A' && reference[letters] <= 'Z'; letters++ {
		column = 26*column + int(reference[letters]-'A') + 1
	}
	row, _ = strconv.Atoi(reference[letters:])
	return column - 1, row
}

func (s *sheet) next() (row, error) {
	s.row.cells, s.column = s.row.cells[:0], -1
	for x := &s.xml; ; {
		err := x.next()
		switch {
		case errors.Is(err, io.EOF):
			return row{}, err
		case err != nil:
		case x.opens("row"):
			number, notNumber := strconv.ParseInt(x.attribute("r"), 10, 32)
			if s.row.number++; notNumber == nil {
				s.row.number = int32(number)
			}
		case x.opens("c"):
			err = s.readCell()
		case x.closes && x.name == "row":
			return s.row, nil
		}
		if err != nil {
			return row{}, fmt.Errorf("at row %d, %w", s.row.number, damaged(err))
		}
	}
}

func (s *sheet) readCell() error {
	x := &s.xml
	reference, kind, style := x.attribute("r"), x.attribute("t"), x.attribute("s")
	column, _ := coordinates(reference)
	if reference == "" {
		column = s.column + 1
	}
	s.column = column
	if column < 0 || column >= maxColumns {
		return fmt.Errorf("it has a cell %.20q", reference)
	}
	value, formula := "", false
	for s.runs = s.runs[:0]; !x.closes || x.name != "c"; {
		if err := x.next(); err != nil {
			return err
		}
		if formula = formula || x.name == "f"; x.closes && x.name == "v" {
			value = x.text
		} else if x.isText() {
			s.runs = append(s.runs, x.text)
		}
	}
	switch {
	case formula && value == "" && kind != "str" && len(s.runs) == 0:
		value = Uncalculated
	case kind == "inlineStr":
		value = s.text(strings.Join(s.runs, ""))
	case value == "":
		return nil
	case kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(s.book.strings) {
			return fmt.Errorf("cell %s refers to a text that is not there", reference)
		}
		value = s.text(s.book.strings[index])
	case kind == "b":
		value = strings.ToUpper(strconv.FormatBool(value == "1"))
	case (kind == "" || kind == "n") && style != "":
		index, _ := strconv.Atoi(style)
		value = s.book.spell(value, index)
	}
	s.row.cells = put(s.row.cells, column, value)
	return nil
}
