// Package table reads the containers in which failure data come: delimited
// text, workbooks, JSON and XML. It finds the header and yields columns of text. What the
// columns mean is left to the caller, who supplies a Guide.
package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/text/encoding"
)

// The limits on one file.
const (
	MaxBytes = 256 << 20
	MaxRows  = 1_000_000
	// spareRows leaves room for a totals row or the failure-free time at the end.
	spareRows = 10
)

// ErrTooLarge is the error for a file past MaxBytes.
var ErrTooLarge = fmt.Errorf("it is larger than the limit of %d MiB; export fewer columns or a shorter period", MaxBytes>>20)

// ErrTooManyRows is the error for a table past MaxRows.
var ErrTooManyRows = errors.New("it has more than the limit of 1,000,000 rows; export a shorter period, or counts per day")

// ErrNoTable marks a file or sheet in which nothing looks like failure data.
var ErrNoTable = errors.New("no failure data found")

// ErrNoCreationDate is the error for rows that describe bugs, but not when they were found.
var ErrNoCreationDate = errors.New("it lists bugs, but no column says when each was found; export the creation date (Created) too")

// previewRows is the length of a Column's Head.
const previewRows = 5

// narrow is the most columns of a table whose unwanted columns are always kept too, as
// the caller may yet find a use for them. A wider table keeps them while it has no more
// than spareCells.
const narrow, spareCells = 8, 1 << 20

// Prose stands for a long text in a column that is not wanted.
const Prose = "…"

// keep copies a cell, lest it keep its whole row alive, and drops unwanted prose.
func keep(cell string, wanted bool) string {
	if !wanted && len(cell) > 40 {
		return Prose
	}
	return strings.Clone(cell)
}

// Uncalculated stands for a formula whose result the workbook does not store.
const Uncalculated = "#UNCALCULATED!"

// ListSeparator joins the items of a JSON array within one cell.
const ListSeparator = "\x1f"

// Guide tells the readers what the caller is looking for.
type Guide struct {
	// Holds reports whether a column of this name holds failure data, and Knows
	// whether the name means anything at all to the caller.
	Holds, Knows func(name string) bool
	// HeadsBugs reports whether a heading is one that only a list of bugs has.
	HeadsBugs func(name string) bool
	// Wants reports whether a column is worth keeping. Its index counts from 0.
	Wants func(name string, index int) bool
	// IsValue reports whether a cell is a number, a length of time or a date.
	IsValue func(cell string) bool
	// Sheet selects one worksheet; empty selects all.
	Sheet string
	// HeaderRow is the number of the row with the headings, NoHeader if there is
	// none, or 0 to look for it.
	HeaderRow int
	// Encoding is that of text, or nil to detect it.
	Encoding encoding.Encoding

	// Skips, if set, reports whether the row of a number is to be left out.
	Skips func(row int32) bool
	// Transpose says that the table runs across the columns.
	Transpose bool

	// cellsFixed is set for a workbook, where no separator can move a cell.
	cellsFixed bool
}

// NoHeader is the HeaderRow of a table that starts with its data.
const NoHeader = -1

// Table is one sheet's worth of columns.
type Table struct {
	// Sheet is empty unless the file is a workbook.
	Sheet string
	// Err is why this sheet could not be read; the fields after MayTurn are then unset.
	Err error
	// MayTurn says that some rows run across the columns, as if for Guide.Transpose.
	MayTurn bool
	// Columns lists every column; those that the Guide did not want have no Cells.
	Columns []Column
	// Rows holds the number by which the user knows each row: its line, its
	// number in the sheet, or its place among the records.
	Rows []int32
	// Delimiter is the separator of delimited text, and 0 for other containers.
	Delimiter byte
	// Typed says that numbers were stored as numbers, so a dot is a decimal point.
	Typed bool
	// ObservedUntil is when a download from a tracker was made, or the zero time.
	ObservedUntil time.Time
	// HiddenBy says how a download was made, if that may have hidden some issues.
	HiddenBy string
	// Whole says that the export gives its total, and has that many records.
	Whole bool
	// Unnamed marks an export with no record, which names none of its fields.
	Unnamed bool
	Notes   []string
	// Incomplete holds the ways in which the file says that it is not whole.
	Incomplete []string
	// Aside accounts for the rows that are not data, such as "row 1 (headings)".
	Aside []string
	// Turned says that the table was transposed.
	Turned bool
}

// Column is a heading, which may be empty, and its trimmed cells.
type Column struct {
	Name  string
	Cells []string
	// Head holds its first few cells in any case, for a preview.
	Head []string
	// First is its first cell that is not empty, even if it has no Cells.
	First string
	// Listed says that the container itself tells the items of a list apart.
	Listed bool
	// Merged holds the numbers of the rows in which its cell is merged with the one above.
	Merged []int32
}

// RowError is a row that does not fit into the table.
type RowError struct {
	Row   int32
	Cause string
}

func (e *RowError) Error() string { return fmt.Sprintf("row %d%s", e.Row, e.Cause) }

// TwoTablesError is a file with rows like the data above the headings in a Row.
type TwoTablesError struct{ Row int32 }

func (e *TwoTablesError) Error() string {
	return fmt.Sprintf("above row %d are rows that look like data too; keep one table in the file", e.Row)
}

func (t *Table) notef(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// Read returns the tables in a file: one, or one for each sheet of a workbook.
// It stops reading as soon as a limit is passed.
func Read(r io.Reader, guide Guide) ([]Table, error) { return read(r, guide, true) }

func read(r io.Reader, guide Guide, mayUnpack bool) ([]Table, error) {
	raw := bufio.NewReaderSize(&limitedReader{reader: r, left: MaxBytes, err: ErrTooLarge}, sniffBytes)
	start, err := raw.Peek(sniffBytes)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case bytes.HasPrefix(start, []byte("PK\x03\x04")):
		return onDisk(raw, func(file *os.File, size int64) ([]Table, error) { return readZip(file, size, guide, mayUnpack) })
	case bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")):
		return onDisk(raw, func(file *os.File, size int64) ([]Table, error) { return readXLS(file, size, guide) })
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return nil, errors.New("it is compressed with gzip; unpack it first, or pipe it in as -")
	case bytes.HasPrefix(start, []byte("%PDF")):
		return nil, errors.New("it is a PDF; copy its table into a spreadsheet or a CSV file")
	case guide.Sheet != "":
		return nil, errors.New("--sheet applies only to workbooks")
	}
	decoded, note := decode(raw, start, guide)
	t, err := readCharacters(bufio.NewReaderSize(decoded, sniffBytes), guide)
	if note != "" && err != nil {
		err = fmt.Errorf("%w (%s)", err, note)
	} else if note != "" {
		t.Notes = append(t.Notes, note)
	}
	t.Err = err
	return []Table{t}, nil
}

func readCharacters(text *bufio.Reader, guide Guide) (Table, error) {
	sample, err := text.Peek(sniffBytes)
	switch first := bytes.TrimSpace(sample); {
	case err != nil && !errors.Is(err, io.EOF):
		return Table{}, err
	case len(first) == 0:
		return Table{}, fmt.Errorf("%w: it is empty", ErrNoTable)
	case bytes.Count(sample[:min(len(sample), 1024)], []byte{0}) > 2:
		return Table{}, errors.New("it is not text; give CSV, JSON or a workbook")
	case (first[0] == '<' || looksLikeJSON(first)) && (guide.Transpose || guide.HeaderRow != 0):
		return Table{}, errors.New("--transpose and --header-row apply only to text and workbooks; records name their own fields")
	case first[0] == '<':
		return readXML(text, guide)
	case looksLikeJSON(first):
		return readJSON(text, guide)
	}
	return readText(text, sample, guide)
}

// onDisk puts a container whose directory is not at its start in a temporary file.
func onDisk(r io.Reader, read func(file *os.File, size int64) ([]Table, error)) (tables []Table, err error) {
	file, err := os.CreateTemp("", "srgm-workbook-")
	if cache, noCache := os.UserCacheDir(); err != nil && noCache == nil && os.MkdirAll(cache, 0o700) == nil {
		file, err = os.CreateTemp(cache, "srgm-workbook-")
	}
	if err != nil {
		return nil, fmt.Errorf("reading a workbook needs a temporary file; check TMPDIR: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close(), os.Remove(file.Name())) }()
	size, err := io.Copy(file, r)
	if err != nil {
		return nil, err
	}
	return read(file, size)
}

type limitedReader struct {
	reader io.Reader
	left   int
	err    error
}

// Read fills p if it can: json.Decoder scans white space again after every read.
func (l *limitedReader) Read(p []byte) (n int, err error) {
	for p = p[:min(len(p), max(l.left, 0)+1)]; n < len(p) && err == nil; {
		var more int
		more, err = l.reader.Read(p[n:])
		n += more
	}
	if l.left -= n; l.left < 0 {
		return 0, l.err
	}
	return n, err
}
