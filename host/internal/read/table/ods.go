package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

const odsType = "application/vnd.oasis.opendocument.spreadsheet"

// readODS reads an OpenDocument spreadsheet, whose sheets all stand in one part.
func readODS(parts parts, guide Guide) ([]Table, error) {
	document, err := parts.text("content.xml")
	if err != nil {
		return nil, damaged(err)
	}
	var sheets []worksheet
	style, hidden := "", map[string]bool{}
	err = walk(document, func(s *scanner) {
		switch {
		case s.opens("style"):
			style = s.attribute("name")
		case s.opens("table-properties"):
			hidden[style] = s.attribute("display") == "false"
		case s.opens("table") && !s.empty && !s.within("table-cell"):
			sheet := &odsSheet{xml: scanner{rest: s.rest, open: []string{"table"}}}
			sheets = append(sheets, worksheet{s.attribute("name"), hidden[s.attribute("style-name")], func() (Table, error) { return sheet.readGrid(sheet.next, guide) }})
		}
	})
	if err == nil && len(sheets) == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return nil, damaged(err)
	}
	return readSheets(sheets, guide.Sheet)
}

// odsSheet streams the rows of a table.
type odsSheet struct {
	cells
	xml    scanner
	row    row
	column int
	// repeats is how many more times the row stands.
	repeats int
}

// times reads an attribute that says how often something stands.
func (s *odsSheet) times(attribute string) int {
	n, _ := strconv.Atoi(s.xml.attribute(attribute)) // once, unless it says otherwise
	return min(max(n, 1), 2*MaxRows)
}

func (s *odsSheet) next() (row, error) {
	s.row.number++
	if s.repeats > 0 {
		s.repeats--
		return s.row, nil
	}
	s.row.cells, s.column = s.row.cells[:0], 0
	for x := &s.xml; ; {
		err := x.next()
		switch {
		case err != nil:
		case len(x.open) == 0 || s.row.number > 4*MaxRows:
			return row{}, io.EOF
		case x.opens("table-row"):
			s.repeats = s.times("number-rows-repeated") - 1
		case x.opens("table-cell") || x.opens("covered-table-cell"):
			err = s.readCell()
		case x.closes && x.name == "table-row" && s.row.blank():
			s.row.number, s.repeats = s.row.number+int32(s.repeats), 0
			return s.row, nil
		case x.closes && x.name == "table-row":
			return s.row, nil
		}
		if err != nil {
			return row{}, fmt.Errorf("at row %d, %w", s.row.number, damaged(err))
		}
	}
}

func (s *odsSheet) readCell() error {
	x := &s.xml
	column, repeats, isCovered := s.column, s.times("number-columns-repeated"), x.name != "table-cell"
	s.column += repeats
	s.merge(column, int(s.row.number), int(s.row.number)+s.times("number-rows-spanned")-1)
	stored := cmp.Or(x.attribute("value"), x.attribute("date-value"), clockText(x.attribute("time-value")))
	var text strings.Builder
	for name, depth := x.name, len(x.open); !x.closes || x.name != name; {
		if err := x.next(); err != nil {
			return err
		}
		// A comment or a shape that lies on the cell has paragraphs too, but deeper down.
		if isOwn := len(x.open) <= depth || x.open[depth] == "p" || x.open[depth] == "h"; isOwn {
			text.WriteString(x.text)
		}
		if x.closes && (x.name == "p" || x.name == "s") {
			text.WriteByte(' ')
		}
	}
	shown := strings.TrimSpace(text.String())
	value := cmp.Or(stored, s.text(shown))
	if isError := spreadsheetError().MatchString(shown) && shown[1] != '#' || strings.HasPrefix(shown, "Err:"); isError {
		value = shown // it is stored as 0
	}
	for ; value != "" && !isCovered && column < min(s.column, maxColumns); column++ {
		s.row.cells = put(s.row.cells, column, value)
	}
	return nil
}

// clockText turns PT01H30M00S into 1:30:00, and P1DT2H into 26:00:00.
func clockText(value string) string {
	days, clock, _ := strings.Cut(strings.TrimPrefix(value, "P"), "T")
	wholeDays, daysErr := strconv.ParseUint(cmp.Or(strings.TrimSuffix(days, "D"), "0"), 10, 16)
	length, clockErr := time.ParseDuration(cmp.Or(strings.ToLower(clock), "0s"))
	if daysErr != nil || clockErr != nil || !strings.HasPrefix(value, "P") {
		return value
	}
	length = (length + time.Duration(wholeDays)*24*time.Hour).Round(time.Millisecond)
	return fmt.Sprintf("%d:%02d:%06.3f", length/time.Hour, length/time.Minute%60, (length % time.Minute).Seconds())
}
