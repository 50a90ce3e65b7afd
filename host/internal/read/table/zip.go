package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// readZip reads an xlsx workbook, or the one table in an archive. It refuses one
// that is too large from its directory alone.
func readZip(content io.ReaderAt, length int64, guide Guide, mayUnpack bool) ([]Table, error) {
	archive, err := zip.NewReader(content, length)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, damaged(err)
	}
	var size uint64
	var files []*zip.File
	parts := parts{}
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxBytes+1); size > MaxBytes {
			return nil, fmt.Errorf("unpacked, %w", ErrTooLarge)
		}
		name := strings.ReplaceAll(part.Name, `\`, "/")
		parts[strings.ToLower(name)] = part
		if !strings.HasSuffix(name, "/") && !strings.HasPrefix(path.Base(name), ".") {
			files = append(files, part)
		}
	}
	if kind, _ := parts.text("mimetype"); strings.HasPrefix(kind, odsType) {
		return readODS(parts, guide)
	}
	for name, what := range map[string]string{
		"word/document.xml": "a Word document (docx)", "ppt/presentation.xml": "a PowerPoint presentation",
		"xl/workbook.bin": "a binary workbook (xlsb)", "meta-inf/manifest.xml": "an OpenDocument file that is no spreadsheet", "index/document.iwa": "an iWork file",
	} {
		if parts[name] != nil {
			return nil, fmt.Errorf("it is %s; save its table as .xlsx or CSV", what)
		}
	}
	if parts["[content_types].xml"] != nil || parts["xl/workbook.xml"] != nil {
		return readWorkbook(parts, guide)
	}
	if !mayUnpack {
		return nil, errors.New("it is a zip inside a zip; unpack it first")
	}
	return readOnlyFile(files, guide)
}

func readOnlyFile(files []*zip.File, guide Guide) ([]Table, error) {
	if len(files) > 1 {
		files = slices.DeleteFunc(files, func(f *zip.File) bool {
			name := strings.ToLower(path.Base(f.Name))
			return strings.HasPrefix(name, "readme") || strings.HasPrefix(name, "licen")
		})
	}
	if len(files) != 1 {
		return nil, fmt.Errorf("it is a zip of %d files, not of one table; unpack it, and name those to read", len(files))
	}
	content, err := files[0].Open()
	if err != nil {
		return nil, fmt.Errorf("the zip cannot be unpacked (%w); unpack it yourself", err)
	}
	defer func() { _ = content.Close() }() // only read
	tables, err := read(content, guide, false)
	if err != nil {
		return nil, fmt.Errorf("%.60q in the zip: %w", files[0].Name, err)
	}
	for i := range tables {
		tables[i].notef("it is a zip, of which %.60q is read", files[0].Name)
		if tables[i].Err != nil {
			tables[i].Err = fmt.Errorf("%.60q in the zip: %w", files[0].Name, tables[i].Err)
		}
	}
	return tables, nil
}

// parts are the files in a zip, by their names in lower case.
type parts map[string]*zip.File

// text returns a whole part, whose checksum is then known to hold.
func (p parts) text(name string) (string, error) {
	part := p[strings.ToLower(name)]
	if part == nil {
		return "", fmt.Errorf("it has no part %.60q", name)
	}
	content, err := part.Open()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(part.UncompressedSize64))
	_, err = io.Copy(&text, content)
	return text.String(), errors.Join(err, content.Close())
}
