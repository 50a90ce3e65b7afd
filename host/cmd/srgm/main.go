// Command srgm says whether reliability is growing, and what comes next.
package main

import (
	"os"

	"github.com/srgm/srgm/host/internal/cli"
)

func main() { os.Exit(cli.Main()) }
