package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// findings gives what special models have to say, beyond a forecast. Rivals from one
// plugin would say much the same, so the one with the best AIC speaks for them.
func findings(r *result.Result) Section {
	const mostFits = 3
	var s Section
	var spoken, names []string
	for _, f := range ranked(r.Fits, aic) {
		plugin, _, _ := strings.Cut(f.Model, "/")
		if aic(f) == nil {
			plugin += "/"
		}
		if len(f.Findings) == 0 || len(spoken) == mostFits || slices.Contains(spoken, plugin) {
			continue
		}
		spoken = append(spoken, plugin)
		names = append(names, f.Name())
		if f.UsesCovariates && r.Method.HasEffortPlan {
			s.Lines = append(s.Lines, fmt.Sprintf("With the planned effort, expect about %s in the next %s.", failures(f.Expected.Value), duration(r.Data, r.Horizon)))
		}
		s.Lines = append(s.Lines, f.Findings...)
		for _, c := range f.Charts {
			if c.Featured {
				s.Charts = append(s.Charts, drawn(pluginChart(r.Data, c))...)
			}
		}
	}
	if len(r.Fits) > 1 && len(names) > 0 {
		s.Notes = []string{"Found by " + strings.Join(names, " and ") + "."}
	}
	return s
}
