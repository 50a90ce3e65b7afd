// Package input turns the files that people have into failure histories. It joins the steps:
// table opens the container, detect finds the layouts, and logbook makes the log and its histories.
// A file is read in a layout that is sure, or it gets a Question.
package input

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Member is one history in a file, or the reason why it could not be read. A
// file has one member for each worksheet and each group of --by.
type Member struct {
	Source, Sheet, Group string
	// SHA256 is the hash of the whole file.
	SHA256 string
	Err    error
	Data
	// Log is the one that the history was made from, and Release that of all its groups.
	Log, Release logbook.Log
}

// With returns the member for another log of the same table.
func (m Member) With(log logbook.Log) Member {
	m.Log = log
	m.Group = log.Group
	m.Data, m.Err = log.History()
	return m
}

// OnCalendar returns the member without its clock of use.
func (m Member) OnCalendar() Member {
	m.History = m.ByCalendar()
	m.Calendar = nil
	return m
}

// Data is a history and an account of how it was read.
type Data = build.Data

// ReadFile reads the file at path.
func ReadFile(path string, request Request) []Member {
	refuse := func(err error) []Member { return []Member{{Source: path, Err: err}} }
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return refuse(errors.New("there is no such file"))
	case err != nil:
		return refuse(err)
	case info.IsDir():
		return refuse(errors.New("it is a directory; name the files in it"))
	case info.Size() > table.MaxBytes:
		return refuse(table.ErrTooLarge)
	}
	file, err := os.Open(path)
	if err != nil {
		return refuse(err)
	}
	defer func() { _ = file.Close() }() // only read
	return Read(path, file, request)
}

// smallFile keeps what is written to it, unless that is too much to read again and again.
type smallFile struct {
	bytes.Buffer
	tooLarge bool
}

func (f *smallFile) Write(p []byte) (int, error) {
	const most = 4 << 20
	f.tooLarge = f.tooLarge || f.Len()+len(p) > most
	if f.tooLarge {
		f.Buffer = bytes.Buffer{}
		return len(p), nil
	}
	return f.Buffer.Write(p)
}

// Read returns at least one member. A bad sheet or group does not stop the rest.
func Read(source string, r io.Reader, request Request) []Member {
	p, err := newPlan(request)
	if err != nil {
		return []Member{{Source: source, Err: err}}
	}
	hash, content := sha256.New(), &smallFile{}
	tables, err := table.Read(io.TeeReader(r, io.MultiWriter(hash, content)), p.guide)
	if err == nil && len(tables) == 0 {
		err = errors.New("every sheet is hidden; name one with --sheet")
	}
	if err != nil {
		return []Member{{Source: source, Err: err}}
	}
	readings := make([]reading, len(tables))
	for i := range tables {
		readings[i] = p.read(&tables[i])
	}
	readings, asides := withoutAsides(readings)
	var members []Member
	for _, reading := range readings {
		ask := asker{plan: p, reading: reading, content: content, namesSheet: len(tables) > 1}
		for _, m := range ask.withQuestions() {
			m.Source, m.Sheet, m.SHA256 = source, reading.table.Sheet, hex.EncodeToString(hash.Sum(nil))
			members = append(members, m)
		}
	}
	for _, sheet := range asides {
		members[0].Notef("sheet %q is no history of failures and is left out; --sheet names one to read", sheet)
	}
	return members
}

// reading is what became of one table. It has at least one member.
type reading struct {
	table column.Table
	// series are the rows of its largest history.
	series  []int32
	layouts []detect.Layout
	members []Member
}

// errUnsure is the error of a table that has no sure layout.
var errUnsure = errors.New("no layout is sure")

func (p *plan) read(t *table.Table) reading {
	r := reading{table: column.Of(t, p.Decimal)}
	err := t.Err
	if err == nil {
		err = p.readLog(&r)
	}
	if err != nil {
		r.members = []Member{{Err: err}}
	}
	return r
}

func (p *plan) readLog(r *reading) error {
	export := logbook.Open(r.table)
	chosen, err := export.Where(p.filters)
	if err != nil {
		return err
	}
	if err := chosen.CheckValues(); err != nil && !p.AllowsUnknownValues {
		return err
	}
	if r.series, err = chosen.Series(p.Options); err != nil {
		return err
	}
	if r.layouts, err = detect.Layouts(r.table, p.overrides, export.Rows(), r.series); err != nil {
		return err
	}
	if len(r.layouts) == 0 || !r.layouts[0].Sure() {
		return errUnsure
	}
	if err := p.overrides.CheckHeeded(r.table, r.layouts[0]); err != nil {
		return &config.SettingError{Key: "input.columns", Err: err}
	}
	settings := build.Settings{Options: p.Options, Overrides: p.overrides, Now: p.Now, UsageFile: p.usage}
	release, err := chosen.ReadAs(r.layouts[0], settings)
	if err != nil {
		return err
	}
	groups, err := release.Groups(p.By)
	for _, log := range groups {
		r.members = append(r.members, Member{Release: release}.With(log))
	}
	return err
}

// withoutAsides drops a workbook's covers, notes and dashboards, if another sheet is left.
func withoutAsides(all []reading) (kept []reading, asides []string) {
	hasLog := slices.ContainsFunc(all, func(r reading) bool {
		err := r.members[0].Err
		return (err == nil || errors.Is(err, table.ErrNoCreationDate)) && !detect.IsAside(r.table.Sheet)
	})
	for _, r := range all {
		if r.isAside(hasLog) {
			asides = append(asides, r.table.Sheet)
		} else {
			kept = append(kept, r)
		}
	}
	if len(kept) == 0 {
		return all, nil
	}
	return kept, asides
}

// isAside knows such a sheet by its name, or by a few rows in which no heading names a history.
func (r reading) isAside(besideLog bool) bool {
	const fewRows = 15
	err := r.members[0].Err
	isNamed := len(r.layouts) > 0 && r.layouts[0].Named
	switch {
	case errors.Is(err, table.ErrNoTable) || detect.IsAside(r.table.Sheet) && (err != nil || besideLog):
		return true
	case !errors.Is(err, errUnsure) || detect.NamesALog(r.table.Sheet):
		return false
	case isNamed:
		return r.layouts[0].IsSummary
	}
	isSeries := func(c *column.Column) bool {
		return len(c.Cells) >= 3 && (c.Kind == column.Numbers && c.All(column.IsNumber) || c.Kind == column.Dates && c.All(column.IsDate))
	}
	return len(r.table.Rows) <= fewRows && (len(r.layouts) == 0 || !slices.ContainsFunc(r.table.All, isSeries))
}
