// Command srgm-plugin-ksbounds serves growth curves fitted under Kolmogorov-Smirnov bounds.
package main

import (
	"github.com/srgm/srgm/plugins/ksbounds"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(ksbounds.Plugin()) }
