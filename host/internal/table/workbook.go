package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/srgm/srgm/host/internal/calendar"
	"github.com/srgm/srgm/internal/suggest"
)

func readWorkbook(r io.Reader, guide Guide) (tables []Table, err error) {
	content, err := readAll(r)
	if err != nil {
		return nil, err
	}
	size, err := unpackedSize(content)
	if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indexes in a file
			tables, err = nil, damaged(fmt.Errorf("%v", cause))
		}
	}()
	file, err := excelize.OpenReader(strings.NewReader(content), excelize.Options{UnzipSizeLimit: MaxBytes})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	names, err := chooseSheets(file, guide.Sheet)
	for _, name := range names {
		t, err := readSheet(file, name, size, guide)
		t.Sheet, t.Typed, t.Err = name, true, err
		tables = append(tables, t)
	}
	return tables, err
}

func damaged(cause error) error {
	return fmt.Errorf("it is not a readable xlsx workbook (%w); save it again as .xlsx or CSV", cause)
}

// unpackedSize refuses a workbook from its directory alone, before unpacking.
func unpackedSize(content string) (uint64, error) {
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return 0, damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxBytes+1); size > MaxBytes {
			return 0, fmt.Errorf("unpacked, %w", ErrTooLarge)
		}
	}
	return size, nil
}

func chooseSheets(file *excelize.File, wanted string) ([]string, error) {
	names := file.GetSheetList()
	if len(names) == 0 {
		return nil, damaged(errors.New("it has no sheets"))
	}
	if wanted == "" {
		return slices.DeleteFunc(names, func(name string) bool {
			visible, err := file.GetSheetVisible(name)
			return err == nil && !visible
		}), nil
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
		return names[i : i+1], nil
	}
	return nil, fmt.Errorf("it has no sheet %q; %s", wanted, suggest.Hint(wanted, names))
}

func readSheet(file *excelize.File, name string, size uint64, guide Guide) (t Table, err error) {
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return t, damaged(err)
	}
	s := sheet{file: file, name: name, small: size < 16<<20}
	if properties.Date1904 != nil && *properties.Date1904 {
		s.epochShift = 1462
	}
	if s.raw, err = file.Rows(name); err != nil {
		return t, damaged(err)
	}
	defer func() { err = errors.Join(err, s.raw.Close()) }()
	if s.shown, err = file.Rows(name); err != nil {
		return t, damaged(err)
	}
	defer func() { err = errors.Join(err, s.shown.Close()) }()
	return readGrid(s.next, guide)
}

// sheet streams the stored values, since the displayed ones are rounded. A date
// is stored as a number, so the first rows are also read as displayed, to learn
// which columns hold dates.
type sheet struct {
	file       *excelize.File
	name       string
	small      bool
	raw, shown *excelize.Rows
	number     int32
	dated      []bool
	epochShift float64
}

func (s *sheet) next() (row, error) {
	if !s.raw.Next() {
		if err := s.raw.Error(); err != nil {
			return row{}, damaged(err)
		}
		return row{}, io.EOF
	}
	if s.number++; s.number > excelize.TotalRows {
		return row{}, ErrTooManyRows
	}
	cells, err := s.raw.Columns(excelize.Options{RawCellValue: true})
	if err == nil && s.number <= 4*headRows && s.shown.Next() {
		err = s.findDates(cells)
	}
	if err != nil {
		return row{}, damaged(err)
	}
	for i, cell := range cells[:min(len(cells), len(s.dated))] {
		if serial, err := strconv.ParseFloat(cell, 64); s.dated[i] && err == nil && serial >= earliestSerial && serial < 1e6 {
			cells[i] = calendar.FromSerial(serial + s.epochShift).Format(time.DateTime)
		}
	}
	r := row{number: s.number, cells: cells}
	if len(cells) > 0 && r.blank() {
		return r, s.checkCalculated(len(cells))
	}
	return r, nil
}

// earliestSerial, in 1954, tells dates from durations, which are stored alike.
const earliestSerial = 20_000

func (s *sheet) findDates(stored []string) error {
	shown, err := s.shown.Columns()
	for len(s.dated) < len(stored) {
		s.dated = append(s.dated, false)
	}
	for i := range min(len(stored), len(shown)) {
		if shown[i] == stored[i] {
			continue
		}
		text := strings.TrimLeft(strings.TrimSpace(shown[i]), "-")
		_, notNumber := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
		_, notDate := calendar.Parse(text)
		if notNumber != nil && (notDate == nil || strings.ContainsAny(text, "/-")) {
			s.dated[i] = true
		}
	}
	return err
}

// checkCalculated keeps a row of formulas with no stored result from passing
// for a blank row. The check loads the whole sheet, so large ones go without.
func (s *sheet) checkCalculated(width int) error {
	for column := 1; s.small && column <= min(width, 32); column++ {
		cell, _ := excelize.CoordinatesToCellName(column, int(s.number)) // both are in range
		formula, _ := s.file.GetCellFormula(s.name, cell)
		if kind, _ := s.file.GetCellType(s.name, cell); formula != "" && kind != excelize.CellTypeFormula {
			return fmt.Errorf("row %d: the formula in %s has no stored result; open the workbook in a spreadsheet and save it", s.number, cell)
		}
	}
	return nil
}
