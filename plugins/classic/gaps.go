package classic

import (
	"github.com/srgm/srgm/plugins/classic/internal/gaps"
	"github.com/srgm/srgm/sdk"
)

func gapModels() []sdk.Model {
	named := func(m sdk.Model, name, citation, summary string) sdk.Model {
		m.Name, m.Citation, m.Summary = name, citation, summary
		return m
	}
	return []sdk.Model{
		named(gaps.JelinskiMoranda(), "jelinski-moranda", "Jelinski and Moranda 1972",
			"a finite number of faults; each fix lowers the failure rate by the same amount"),
		named(gaps.SchickWolverton(), "schick-wolverton", "Schick and Wolverton 1978",
			"a finite number of faults; the hazard rises with the time since the last failure"),
		named(gaps.Geometric(), "geometric", "Moranda 1975",
			"each fix lowers the failure rate by the same ratio"),
		named(gaps.LittlewoodVerrall(), "littlewood-verrall", "Littlewood and Verrall 1973",
			"fixes have uncertain effects; gaps are Pareto with a growing scale"),
	}
}
