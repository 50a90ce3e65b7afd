package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/srgm/srgm/host/internal/table"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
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

func TestFormulaWithNoResultIsRefused(t *testing.T) {
	var buffer bytes.Buffer
	content := workbook(t, func(*excelize.File) error { return nil })
	source, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	archive := zip.NewWriter(&buffer)
	for _, part := range source.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			err = errors.Join(err, archive.Copy(part))
		}
	}
	sheet, _ := archive.Create("xl/worksheets/sheet1.xml")
	_, writeErr := io.WriteString(sheet, `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>time</t></is></c></row>`+
		`<row r="2"><c r="A2"><f>1+1</f><v>2</v></c></row><row r="3"><c r="A3"><f>A2+1</f><v/></c></row></sheetData></worksheet>`)
	if err := errors.Join(err, writeErr, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if err := read(buffer.String(), Options{})[0].Err; err == nil || !strings.Contains(err.Error(), "row 3: the formula in A3") {
		t.Errorf("got %v, want row 3 refused", err)
	}
}

func TestPublicLayoutsEqualTheirPlainTwins(t *testing.T) {
	timed, counted := plugintest.History(t, "musa/sys3"), plugintest.History(t, "musa/sys3g")
	for _, c := range []struct {
		file    string
		options Options
		want    sdk.History
	}{
		{"rsrat-times.csv", Options{}, timed},
		{"rsrat-counts.csv", Options{}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "SYS3", End: "77537"}, timed},
		{"sfrat-style.xlsx", Options{Sheet: "COUNTS"}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "reordered"}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "CUMULATIVE"}, counted},
	} {
		expect(t, c.file+c.options.Sheet, ReadFile(plugintest.External(t, "data/layouts/"+c.file), nil, c.options)[0], c.want)
	}
	for _, name := range plugintest.Musa(t) {
		expect(t, name, ReadFile(plugintest.External(t, "data/musa/"+name+".csv"), nil, Options{})[0], plugintest.History(t, "musa/"+name))
	}
}

// endless repeats a text for ever after a start, and counts what is taken.
type endless struct {
	start, repeated string
	taken           int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.start)
	if e.start = e.start[n:]; e.start == "" {
		e.start = strings.Repeat(e.repeated, 1<<14)
	}
	e.taken += n
	return n, nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, c := range []struct {
		start, repeated, want string
		mostMiB               int
	}{
		{"gap\n", "1\n", "1,000,000 rows", 4},
		{"time,count\n", ",", "columns", 1},
		{"time\n", "1", "longer than", 40},
		{"time,x\n1,\"", "a\n", "not closed", 40},
		{"[", " ", "64 MiB", 66},
		{"[", `{"time":1,"text":"` + strings.Repeat("x", 400) + `"},`, "256 MiB", 257},
	} {
		source := &endless{start: c.start, repeated: c.repeated}
		if err := Read("f", source, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), c.want) || source.taken > c.mostMiB<<20 {
			t.Errorf("%q…: got %v after %d MiB, want %q", c.start, err, source.taken>>20, c.want)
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

func BenchmarkRead(b *testing.B) {
	start := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, layout := range []struct {
		name, head string
		row        func(i int) string
	}{
		{"times", "time\n", func(i int) string { return fmt.Sprintf("%d.25\n", i) }},
		{"sfrat", "FN,IF,FT\n", func(i int) string { return fmt.Sprintf("%d,2,%d\n", i+1, 2*i+2) }},
		{"jira", "Issue key,Issue Type,Created\n", func(i int) string {
			return fmt.Sprintf("A-%d,Bug,%s\n", i, start.Add(time.Duration(i)*time.Minute).Format("02/Jan/06 3:04 PM"))
		}},
		{"json", "", func(i int) string {
			return fmt.Sprintf("{\"createdAt\":%q}\n", start.Add(time.Duration(i)*time.Minute).Format(time.RFC3339))
		}},
	} {
		for _, rows := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", layout.name, rows), func(b *testing.B) {
				content := []byte(layout.head)
				for i := range rows {
					content = append(content, layout.row(i)...)
				}
				for b.Loop() {
					if m := Read("f", bytes.NewReader(content), Options{})[0]; m.Err != nil || m.History.Failures() != rows {
						b.Fatal(m.Err, m.History.Failures())
					}
				}
			})
		}
	}
}
