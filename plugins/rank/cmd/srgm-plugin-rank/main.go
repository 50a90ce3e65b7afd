// Command srgm-plugin-rank serves the regressions of gaps on failure times.
package main

import (
	"github.com/srgm/srgm/plugins/rank"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(rank.Plugin()) }
