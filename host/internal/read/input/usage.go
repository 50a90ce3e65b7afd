package input

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/read/table"
)

// checkUsage refuses the settings about use that could not be heeded.
func checkUsage(o Options) error {
	switch {
	case !o.HasUsage() && o.UsageAhead+o.UsageAs != "":
		return config.Errorf("input.per", "--usage-ahead and --usage-as are about a clock of use; give --per or --usage")
	case o.HasUsage() && len(o.Covariates) > 0:
		return config.Errorf("input.covariates", "give the effort either as the clock, with --per or --usage, or as --covariates")
	case o.UsageAhead == "":
		return nil
	}
	_, err := logbook.ParsePace(o.UsageAhead)
	return err
}

// readUsageFile returns nil if there is none.
func readUsageFile(o Options) (*build.UsageFile, error) {
	if o.Usage == "" {
		return nil, nil //nolint:nilnil // most runs have no such file
	}
	t, err := usageTable(o)
	var usage *build.UsageFile
	if err == nil {
		usage, err = build.ReadUsageFile(t, o)
	}
	if err != nil {
		return nil, config.Errorf("input.usage", "--usage %s: %s", o.Usage, err.Error())
	}
	usage.File = filepath.Base(o.Usage)
	return usage, nil
}

func usageTable(o Options) (column.Table, error) {
	file, err := os.Open(o.Usage)
	if err != nil {
		return column.Table{}, errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }() // only read
	guide := detect.Overrides{Covariates: []string{o.Per}}.Guide()
	guide.Wants = func(string, int) bool { return true }
	tables, err := table.Read(file, guide)
	switch {
	case err != nil:
		return column.Table{}, err
	case len(tables) != 1:
		return column.Table{}, errors.New("it must have one sheet; save that alone")
	case tables[0].Err != nil:
		return column.Table{}, tables[0].Err
	case len(tables[0].Incomplete) > 0:
		return column.Table{}, errors.New(tables[0].Incomplete[0])
	}
	return column.Of(&tables[0], o.Decimal), nil
}
