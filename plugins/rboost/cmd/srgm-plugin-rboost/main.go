// Command srgm-plugin-rboost serves boosted support vector regression of gaps.
package main

import (
	"github.com/srgm/srgm/plugins/rboost"
	"github.com/srgm/srgm/sdk"
)

func main() { sdk.Serve(rboost.Plugin()) }
