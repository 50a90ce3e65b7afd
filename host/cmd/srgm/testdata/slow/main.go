// Command slow is a plugin that takes its time, for the tests of a pause and of a killed host. It uses
// only what the first release's SDK has.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/srgm/srgm/sdk"
)

func fit(context.Context, sdk.Request) (*sdk.Fit, error) {
	for range 40 { // in steps, so that a pause finds work still to do
		time.Sleep(10 * time.Millisecond)
	}
	return &sdk.Fit{Expected: func(h float64) float64 { return h / 100 }}, nil
}

// hang says on standard error that it has begun, and then heeds nothing for an hour.
func hang(context.Context, sdk.Request) (*sdk.Fit, error) {
	fmt.Fprintln(os.Stderr, "the fit hangs")
	time.Sleep(time.Hour)
	return nil, errors.New("nobody ended the plugin")
}

func main() {
	sdk.Serve(sdk.Plugin{Name: "slow", Version: "1.0.0", Models: []sdk.Model{
		{Name: "steady", Summary: "it takes 0.4 s", Kinds: []sdk.Kind{sdk.Times}, Fit: fit},
		{Name: "stuck", Summary: "it never answers", Kinds: []sdk.Kind{sdk.Times}, Fit: hang},
	}})
}
