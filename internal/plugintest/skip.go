package plugintest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Skip skips the test for want of something. `make test` names a file in SKIPPED_TESTS,
// which gets a line for each such test, and sums those up at the end.
func Skip(t testing.TB, wanted string) {
	t.Helper()
	if path := os.Getenv("SKIPPED_TESTS"); path != "" {
		if err := appendLine(path, wanted); err != nil {
			t.Fatal(err)
		}
	}
	t.Skip("for want of " + wanted) //nolint:forbidigo // every skip comes through here, to be counted
}

func appendLine(path, line string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(file, line)
	return errors.Join(err, file.Close())
}

// Require skips the test if a tool's trial command fails. In CI it fails the
// test instead, so that a missing tool cannot pass for a passing test.
func Require(t testing.TB, tool, command string, args ...string) {
	t.Helper()
	switch err := exec.CommandContext(t.Context(), command, args...).Run(); {
	case err == nil:
	case os.Getenv("CI") != "":
		t.Fatalf("%s is not installed: %v", tool, err)
	default:
		Skip(t, tool+" (.ci/run lists the packages)")
	}
}
