// Command srgm-plugin-classic serves the standard growth models to srgm.
package main

import (
	"github.com/srgm/srgm/plugins/classic"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(classic.Plugin()) }
