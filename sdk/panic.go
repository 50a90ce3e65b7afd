package sdk

import (
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
)

// panicError gives the innermost line of the plugin's own code. It must be called
// by the deferred function that recovered, while the stack is still there.
func panicError(cause string) error {
	module := "main"
	if build, ok := debug.ReadBuildInfo(); ok {
		module = build.Main.Path
	}
	const callersHereAndDeferred = 3
	calls := make([]uintptr, 64)
	frames := runtime.CallersFrames(calls[:runtime.Callers(callersHereAndDeferred, calls)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasPrefix(frame.Function, "main.") || strings.HasPrefix(frame.Function, module+"/") {
			return fmt.Errorf("panic: %s (%s:%d)", cause, path.Base(frame.File), frame.Line)
		}
	}
	return fmt.Errorf("panic: %s", cause)
}
