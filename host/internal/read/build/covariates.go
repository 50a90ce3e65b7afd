package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// findCovariates looks up the columns of --covariates.
func (b *Builder) findCovariates() error {
	for _, name := range b.Options.Covariates {
		found, err := b.FindKept(strings.TrimSpace(name))
		if err != nil {
			return fmt.Errorf("--covariates: %w", err)
		}
		switch c := found[0]; {
		case slices.Contains(b.covariates, c):
			return fmt.Errorf("--covariates names %s twice", c)
		case b.RoleOf(c) == detect.Count || b.RoleOf(c) == detect.Cumulative:
			return fmt.Errorf("--covariates: %s holds the failures themselves, so it cannot explain them", c)
		}
		b.covariates = append(b.covariates, found[0])
	}
	return nil
}

// addCovariates takes the rows that became intervals.
func (b *Builder) addCovariates(d *Data, rows []int32) error {
	for _, c := range b.covariates {
		if i := slices.IndexFunc(rows, func(row int32) bool { return c.Cells[row] == "" }); i >= 0 {
			cause := fmt.Sprintf("the effort in %s is missing; fill it in, with 0 if none was spent, or leave the column out of --covariates", c)
			return &column.Fault{Topic: column.BadCell, Line: b.Rows[rows[i]], Cause: cause}
		}
		values, err := c.Numbers(rows, b.decimal)
		if err != nil {
			return err
		}
		d.Covariates = append(d.Covariates, history.Covariate{Name: c.Name, Values: values})
	}
	return nil
}
