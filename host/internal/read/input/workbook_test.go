package input

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/table"
)

func workbook(t testing.TB, fill func(*excelize.File) error) string {
	t.Helper()
	file := excelize.NewFile()
	if err := fill(file); err != nil {
		t.Fatal(err)
	}
	buffer, err := file.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

// datedWorkbook has real date cells under a heading that does not announce them,
// and a sheet of prose.
func datedWorkbook(t testing.TB) string {
	t.Helper()
	return workbook(t, func(f *excelize.File) error {
		_, err := f.NewSheet("About")
		return errors.Join(err, f.SetCellStr("About", "A1", "From the test rig"), f.SetCellStr("Sheet1", "B2", "Time"),
			f.SetCellValue("Sheet1", "B3", time.Date(2024, 1, 1, 6, 0, 0, 0, time.UTC)),
			f.SetCellValue("Sheet1", "B4", time.Date(2024, 1, 2, 12, 0, 0, 0, time.UTC)))
	})
}

func TestWorkbookDates(t *testing.T) {
	members := read(datedWorkbook(t), Options{})
	if len(members) != 1 || !members[0].Clock.Dated() {
		t.Fatalf("got %+v, want one dated history", members)
	}
	expect(t, "dates", members[0], times(1.5, 0.25, 1.5))
}

func TestWorkbookNumbersAreNotRoundedAsDisplayed(t *testing.T) {
	content := workbook(t, func(f *excelize.File) error {
		whole, err := f.NewStyle(&excelize.Style{NumFmt: 3})
		return errors.Join(err, f.SetCellStr("Sheet1", "A1", "gap"), f.SetSheetCol("Sheet1", "A2", &[]float64{120, 340, 1.234, 25000.5}), f.SetCellStyle("Sheet1", "A2", "A5", whole))
	})
	expect(t, "numbers", read(content, Options{})[0], times(25461.734, 120, 460, 461.234, 25461.734))

	text := workbook(t, func(f *excelize.File) error {
		return f.SetSheetCol("Sheet1", "A1", &[]string{"gap", "120", "340", "1.234"})
	})
	if err := read(text, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("numbers typed as text: got %v, want 1.234 refused", err)
	}
}

func TestWorkbookFormats(t *testing.T) {
	build := func(format string, rows ...[]string) string {
		return workbook(t, func(f *excelize.File) error {
			style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
			for i, row := range rows {
				for j, cell := range row {
					name, _ := excelize.CoordinatesToCellName(j+1, i+1)
					err = errors.Join(err, f.SetCellDefault("Sheet1", name, cell))
				}
			}
			return errors.Join(err, f.SetCellStyle("Sheet1", "A2", "A9", style), f.MergeCell("Sheet1", "C2", "C3"))
		})
	}
	months := build("mmm yy", []string{"Month", "Bugs"}, []string{"45292", "3"}, []string{"45323", "1"})
	expect(t, "months", read(months, Options{})[0], counts([]float64{31, 60}, 3, 1))
	lengths := build("[h]:mm:ss", []string{"Time"}, []string{"0.0625"}, []string{"4"})
	expect(t, "hours", read(lengths, Options{})[0], times(96, 1.5, 96))
	apart := build("h:mm", []string{"Time", "Date", "Part"}, []string{"0.5", "2024-01-01", "ui"}, []string{"0.25", "2024-01-03"}, []string{"0", "2024-01-04", "db"})
	expect(t, "date, time and a merged label", read(apart, Options{Where: []string{"Part=ui"}})[0], times(3, 0.5, 2.25))
}

func unzip(t testing.TB, content string) []*zip.File {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	return archive.File
}

// withPart zips the parts again, with new content for the named one.
func withPart(t testing.TB, parts []*zip.File, name, content string) string {
	t.Helper()
	var buffer bytes.Buffer
	var err error
	archive := zip.NewWriter(&buffer)
	for _, part := range parts {
		if part.Name != name {
			err = errors.Join(err, archive.Copy(part))
		}
	}
	writer, _ := archive.Create(name)
	_, writeErr := io.WriteString(writer, content)
	if err := errors.Join(err, writeErr, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

// writtenByHand wraps a worksheet's XML in a workbook.
func writtenByHand(t testing.TB, worksheet string) string {
	t.Helper()
	empty := unzip(t, workbook(t, func(*excelize.File) error { return nil }))
	return withPart(t, empty, "xl/worksheets/sheet1.xml",
		`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`+worksheet+`</worksheet>`)
}

const (
	gapHeading   = `<sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>gap</t></is></c></row>`
	uncalculated = gapHeading + `<row r="2"><c r="A2"><f>1+1</f><v>2</v></c></row><row r="3"><c r="A3"><f>A2+1</f><v/></c></row></sheetData>`
)

func TestFormulaWithNoResultIsRefused(t *testing.T) {
	if err := read(writtenByHand(t, uncalculated), Options{})[0].Err; err == nil || !strings.Contains(err.Error(), "row 3: the formula in") {
		t.Errorf("got %v, want row 3 refused", err)
	}
}

func TestDamagedSheetsAreRefused(t *testing.T) {
	const row = `<row><c><v>5</v></c></row>`
	text := func(cell string) string { return `<row><c t="inlineStr"><is><t>` + cell + `</t></is></c></row>` }
	for _, rest := range []string{
		`<row><c><v>5</v></row></sheetData>`, `<row><c><v>5`, text("R & D") + `</sheetData>`, text("a\x01") + `</sheetData>`,
		`<row><c t="s"><v>7</v></c></row></sheetData>`, strings.Repeat("<a>", 1000),
	} {
		if err := read(writtenByHand(t, gapHeading+row+rest), Options{})[0].Err; err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%.50s: got %v", rest, err)
		}
	}
}

// sheets builds a workbook. A cell that ends in |FORMAT has that number format.
func sheets(t testing.TB, from1904 bool, rowsBySheet ...string) string {
	t.Helper()
	return workbook(t, func(f *excelize.File) error {
		err := f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904})
		for n, rows := range rowsBySheet {
			sheet := fmt.Sprint("Sheet", n+1)
			_, _ = f.NewSheet(sheet)
			for i, row := range strings.Split(rows, "\n") {
				for j, cell := range strings.Split(row, ",") {
					name, _ := excelize.CoordinatesToCellName(j+1, i+1)
					value, format, _ := strings.Cut(cell, "|")
					style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: new(cmp.Or(format, "General"))})
					err = errors.Join(err, f.SetCellDefault(sheet, name, value), f.SetCellStyle(sheet, name, name, style))
				}
			}
		}
		return err
	})
}

func TestFormatsBelongToCells(t *testing.T) {
	for rows, want := range map[string]history.History{
		"Saved,45000.5|yyyy-mm-dd hh:mm\n\nFN,time\n1,2\n2,9":   times(9, 2, 9),
		"time (h)\n0.25|[h]:mm\n2|[h]:mm":                       times(48, 6, 48),
		"gap (h)\n0.25|h:mm\n3\n2|0.0 \"days\"\n1|[Red]0":       times(12, 6, 9, 11, 12),
		"week,bugs\n1,3,,a remark\n2,0\n,,,and another\n3,1,,7": counts([]float64{1, 2, 3}, 3, 0, 1),
	} {
		expect(t, rows, read(sheets(t, false, rows), Options{})[0], want)
	}
	// Day 43830 of the 1904 system is New Year's Day of 2024.
	if m := read(sheets(t, true, "Created\n43830.5|d mmm yy"), Options{})[0]; m.Clock.Date(0) != "2024-01-01" {
		t.Errorf("the first day is %s, %v", m.Clock.Date(0), m.Err)
	}
}

func TestCoversAndChangeLogsAreNoHistories(t *testing.T) {
	for _, front := range []string{"Acceptance test\n\nSystem,Till\nBuild,12", "Rev,Date,Author\nA,45300|d/m/yy,QA\nB,45320|d/m/yy,QA", "Owner,QA\nIssued,45300|d/m/yy\nPages,3\nState,final"} {
		members := read(sheets(t, false, front, "count\n3\n0\n1"), Options{})
		if expect(t, front, members[0], counts([]float64{1, 2, 3}, 3, 0, 1)); len(members) != 1 || !strings.Contains(fmt.Sprint(members[0].Notes), "Sheet1") {
			t.Errorf("%q: got %+v", front, members)
		}
	}
}

func zipped(t testing.TB, names ...string) string {
	t.Helper()
	content := withPart(t, nil, names[0], "gap\n2\n3\n")
	for _, name := range names[1:] {
		content = withPart(t, unzip(t, content), name, "x")
	}
	return content
}

func TestZips(t *testing.T) {
	expect(t, "one table", read(zipped(t, "logs/a.csv", "README.txt", "__MACOSX/._a.csv"), Options{})[0], times(5, 2, 5))
	for want, content := range map[string]string{
		"zip of 2 files": zipped(t, "a.csv", "b.csv"), "Word": zipped(t, "[Content_Types].xml", "word/document.xml"),
		"inside a zip": withPart(t, nil, "a.zip", zipped(t, "a.csv")),
	} {
		if err := read(content, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWorkbookIsRefusedByItsUnpackedSize(t *testing.T) {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", Method: zip.Deflate, UncompressedSize64: table.MaxBytes + 1})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if err := read(buffer.String(), Options{})[0].Err; !errors.Is(err, table.ErrTooLarge) {
		t.Errorf("got %v, want %v", err, table.ErrTooLarge)
	}
}

func BenchmarkReadWorkbook(b *testing.B) {
	for _, rows := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			worksheet := []byte(gapHeading)
			for i := range rows {
				worksheet = fmt.Appendf(worksheet, `<row r="%d"><c r="A%[1]d"><v>%[1]d.25</v></c></row>`, i+2)
			}
			content := writtenByHand(b, string(worksheet)+`</sheetData>`)
			for b.Loop() {
				if m := read(content, Options{})[0]; m.Err != nil || m.Failures() != rows {
					b.Fatal(m.Err, m.Failures())
				}
			}
		})
	}
}

func TestAnEmptyCellWithNoReferenceShiftsNothing(t *testing.T) {
	text := func(cells ...string) (row string) {
		for _, cell := range cells {
			row += `<c t="str"><v>` + cell + `</v></c>`
		}
		return "<row>" + row + "</row>"
	}
	rows := text("Owner", "Created", "Updated") + text("kim", "2024-01-01 06:00", "2024-05-01") + text("", "2024-01-02 12:00", "2024-06-01")
	expect(t, "bugs", read(writtenByHand(t, "<sheetData>"+rows+"</sheetData>"), Options{})[0], times(1.5, 0.25, 1.5))
}

func TestMergedRowsAreOneBugButAMergedDayIsNot(t *testing.T) {
	build := func(secondID string, merged ...string) string {
		return workbook(t, func(f *excelize.File) error {
			err := errors.Join(f.SetSheetCol("Sheet1", "A1", &[]string{"ID", "F1", secondID, "F9"}), f.SetSheetCol("Sheet1", "B1", &[]string{"Created", "2024-01-01", "", "2024-01-03"}),
				f.SetSheetCol("Sheet1", "C1", &[]string{"Step", "open", "close", "open"}))
			for _, letter := range merged {
				err = errors.Join(err, f.MergeCell("Sheet1", letter+"2", letter+"3"))
			}
			return err
		})
	}
	expect(t, "steps", read(build("", "A", "B"), Options{})[0], times(3, 0.5, 2.5))
	expect(t, "one day", read(build("F2", "B"), Options{})[0], times(3, 0.5, 0.5, 2.5))
}

func TestADashboardIsNoSecondHistory(t *testing.T) {
	for _, dashboard := range []string{"Total bugs,Open\n4,1", "Severity,Count\nHigh,1\nMedium,3\nLow,0"} {
		members := read(sheets(t, false, dashboard, "count\n3\n0\n1"), Options{})
		if len(members) != 1 || members[0].Sheet != "Sheet2" {
			t.Errorf("%q: got %+v", dashboard, members)
		}
	}
}

func TestOpenDocumentSpreadsheets(t *testing.T) {
	const content = `<office:document-content><office:body><office:spreadsheet><table:table table:name="Log">
<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell><text:p>Created</text:p><office:annotation><text:p>note</text:p></office:annotation></table:table-cell></table:table-row>
<table:table-row table:number-rows-repeated="2"><table:table-cell/><table:table-cell><text:p>a</text:p></table:table-cell>
<table:table-cell office:value-type="date" office:date-value="2024-01-01T06:00:00"><text:p>1 Jan</text:p></table:table-cell></table:table-row>
<table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell office:date-value="2024-01-02T12:00:00"/></table:table-row>
<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document-content>`
	ods := withPart(t, unzip(t, withPart(t, nil, "mimetype", "application/vnd.oasis.opendocument.spreadsheet")), "content.xml", content)
	expect(t, "ods", read(ods, Options{})[0], times(1.5, 0.25, 0.25, 1.5))
}
