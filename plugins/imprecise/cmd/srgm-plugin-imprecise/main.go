// Command srgm-plugin-imprecise serves the imprecise growth models to srgm.
package main

import (
	"github.com/srgm/srgm/plugins/imprecise"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(imprecise.Plugin()) }
