// Command srgm says whether reliability is growing, and what comes next.
package main

import (
	"os"

	"github.com/srgm/srgm/host/internal/cli"
	"github.com/srgm/srgm/host/internal/sandbox"
)

func main() {
	sandbox.RunLauncher()
	os.Exit(cli.Main())
}
