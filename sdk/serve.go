package sdk

import (
	"fmt"
	"os"

	"github.com/srgm/srgm/internal/protocol"
)

// Serve runs the plugin until the host has finished with it. Call it from main,
// and print nothing to standard output first: the handshake goes there.
//
// Run by hand, a native program prints its name and version and exits.
func Serve(p Plugin) {
	padHeap()
	service, err := newService(p)
	if err == nil {
		err = serve(service)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s%s: %v\n", protocol.FilePrefix, p.Name, err)
		os.Exit(1)
	}
}
