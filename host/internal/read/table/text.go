package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const (
	sniffBytes  = 256 << 10
	maxRowBytes = 32 << 20
	maxColumns  = 16384
	// whitespace stands for runs of spaces and tabs; undivided, for no delimiter.
	whitespace = ' '
	undivided  = '\n'
)

func readText(text *bufio.Reader, sample []byte, guide Guide) (Table, error) {
	delimiter := chooseDelimiter(sample, guide)
	t, err := readGrid((&splitter{text: text, delimiter: delimiter}).next, guide)
	t.Delimiter = delimiter
	return t, err
}

// chooseDelimiter takes the delimiter under which the header makes most sense.
// The header decides, not the data, where a comma may be a decimal mark.
func chooseDelimiter(sample []byte, guide Guide) byte {
	best, bestScore := byte(undivided), 0
	for _, delimiter := range []byte{undivided, '\t', ';', ',', '|', whitespace} {
		s := splitter{text: bufio.NewReader(bytes.NewReader(sample)), delimiter: delimiter}
		h, _ := readHead(s.next, guide) // the sample may end in the middle of a row
		if score := h.sense(delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// sense ranks a way of splitting the text. Known headings outrank all else, but
// spaces count only where no other delimiter makes a table: any heading has words.
func (h head) sense(delimiter byte) int {
	const lone, values, spaced, regular, known = 1, 2, 3, 4, 5
	if _, isCASRE := h.casre(); isCASRE || h.runsAcross() || h.guide.Transpose && h.firstAcross() < len(h.rows) {
		return known + maxColumns*maxColumns
	}
	l, err := h.locate()
	if err != nil {
		return 0
	}
	width, first := 0, h.firstValues(l.body)
	if first >= 0 && !isOneValue(h.rows[first], delimiter, h.guide) {
		width = h.rows[first].filled()
	}
	if _, isLegend := h.legend(first); isLegend && width < len(l.names) {
		return lone // its names are the same however the rows are split
	}
	switch fits := first < 0 && (l.body == len(h.rows) || len(l.names) > 1) || h.hasValuesUnder(l.names, first) || len(l.names) > 1 && width > 0; {
	case l.known > 0 && fits && delimiter != whitespace:
		return known + l.known*maxColumns + len(l.names)
	case width > 1 && l.top < l.body && l.names[len(l.names)-1] != "" && len(l.names) == len(h.rows[first].cells) && delimiter != whitespace:
		return regular
	case l.known > 0 && fits && (width > 1 || first < 0):
		return spaced
	case width > 1:
		return values
	case l.known > 0 || first >= 0:
		return lone
	}
	return 0
}

// isOneValue keeps a date and its time of day, or a number and its unit, from
// passing for two columns.
func isOneValue(r row, delimiter byte, guide Guide) bool {
	joined := strings.Join(r.cells, " ")
	return delimiter == whitespace && strings.Trim(joined, "0123456789., ") != "" && guide.IsValue(joined)
}

// splitter splits text into rows. Unlike encoding/csv it takes any line end and
// a stray quote inside a field, yet still refuses a quote that is never closed,
// and it bounds the memory that one row can take.
type splitter struct {
	text      *bufio.Reader
	delimiter byte
	line      int32
	buffer    []byte
	ends      []int
	cells     []string
	joints    []bool
	// spaced says that the last field ended at a space.
	spaced bool
	// ranOut says that the text ended within a line.
	ranOut bool
}

// next returns a row whose cells are valid until the next call, or io.EOF.
func (s *splitter) next() (row, error) {
	s.line++
	r := row{number: s.line}
	start, _ := s.text.Peek(2)
	prose := string(start) == "# " || string(start) == "//" // quotes mean nothing in a comment
	s.buffer, s.ends, s.joints = s.buffer[:0], s.ends[:0], s.joints[:0]
	for more := true; more; {
		var err error
		if more, err = s.field(prose); err != nil {
			return r, err
		}
		if len(s.ends) > maxColumns {
			return r, fmt.Errorf("row %d has more than %d columns", r.number, maxColumns)
		}
	}
	all, from := string(s.buffer), 0
	s.cells = s.cells[:0]
	for _, end := range s.ends {
		s.cells = append(s.cells, all[from:end])
		from = end
	}
	r.cells = s.cells
	r.isUnended = s.ranOut
	if s.delimiter == whitespace {
		r.cells, r.joints = joinUnits(r.cells, s.joints)
	}
	return r, nil
}

// field reads one field and reports whether the row goes on.
func (s *splitter) field(prose bool) (more bool, err error) {
	from, quoted, joint := len(s.buffer), false, s.spaced && len(s.ends) > 0
	for {
		b, err := s.text.ReadByte()
		empty := len(s.buffer) == from && !quoted
		switch {
		case errors.Is(err, io.EOF) && (!empty || len(s.ends) > 0):
			s.ranOut = true
		case err != nil:
			return false, err
		case b == '\n' || b == '\r':
			s.finishLine(b)
		case b == s.delimiter && b != whitespace, s.delimiter == whitespace && (b == ' ' || b == '\t') && !empty:
			more, s.spaced = true, b == ' '
		case empty && (b == ' ' || b == '\t'):
			joint = false
			continue
		case empty && b == '"' && !prose:
			if err := s.quoted(); err != nil {
				return false, err
			}
			quoted = true
			continue
		case len(s.buffer) >= maxRowBytes:
			return false, fmt.Errorf("row %d is longer than %d MiB", s.line, maxRowBytes>>20)
		default:
			s.buffer = append(s.buffer, b)
			continue
		}
		s.ends, s.joints = append(s.ends, len(s.buffer)), append(s.joints, joint)
		return more, nil
	}
}

func (s *splitter) finishLine(end byte) {
	if next, _ := s.text.Peek(1); end == '\r' && string(next) == "\n" {
		_, _ = s.text.Discard(1) // already buffered
	}
}

func (s *splitter) quoted() error {
	opened := s.line
	for len(s.buffer) < maxRowBytes {
		b, err := s.text.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if b == '\r' || b == '\n' {
			s.finishLine(b)
			s.line++
			b = '\n'
		}
		if b == '"' {
			next, _ := s.text.Peek(1)
			if string(next) != `"` {
				// Text right after the quote, lines later, is another field's opening.
				if s.line > opened && len(next) > 0 && !strings.Contains("\r\n \t"+string(s.delimiter), string(next)) {
					break
				}
				return nil
			}
			_, _ = s.text.Discard(1) // already buffered
		}
		s.buffer = append(s.buffer, b)
	}
	return fmt.Errorf("row %d opens a quote that is not closed; close it, or double the quotes inside the field", opened)
}

// joinUnits puts "time" and "(h)" together again after splitting at spaces, and
// drops what trailing spaces leave.
func joinUnits(cells []string, joints []bool) ([]string, []bool) {
	if last := len(cells) - 1; last > 0 && cells[last] == "" {
		cells, joints = cells[:last], joints[:last]
	}
	for i := len(cells) - 1; i > 0; i-- {
		// "# time" is a header as NumPy writes it.
		if strings.HasPrefix(cells[i], "(") && !strings.HasPrefix(cells[i-1], "(") || strings.HasPrefix(cells[i], "[") || i == 1 && cells[0] == "#" {
			cells[i-1] += " " + cells[i]
			cells, joints = slices.Delete(cells, i, i+1), slices.Delete(joints, i, i+1)
		}
	}
	return cells, joints
}
