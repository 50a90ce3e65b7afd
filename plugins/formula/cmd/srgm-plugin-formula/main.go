// Command srgm-plugin-formula serves the user's own curves to srgm.
package main

import (
	"github.com/srgm/srgm/plugins/formula"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(formula.Plugin()) }
