package cli

import (
	"os"

	"github.com/inconshreveable/mousetrap"
	"golang.org/x/sys/windows"
)

// doubleClicked reports whether the user started srgm from the desktop, with no command.
func doubleClicked() bool { return len(os.Args) == 1 && mousetrap.StartedByExplorer() }

func openBrowser(address string) error {
	return windows.ShellExecute(0, windows.StringToUTF16Ptr("open"), windows.StringToUTF16Ptr(address), nil, nil, windows.SW_SHOWNORMAL)
}
