// Command srgm-plugin-plp serves the power law process to srgm.
package main

import (
	"github.com/srgm/srgm/plugins/plp"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(plp.Plugin()) }
