package wasm

import (
	"errors"
	"os"
	"testing"
)

func TestCodeThatWasCleanedAwayIsNotReady(t *testing.T) {
	c := compiled(t.TempDir())
	code := string(c) + "/code"
	if err := errors.Join(os.WriteFile(code, []byte("native"), 0o600), c.markReady()); err != nil || !c.ready() {
		t.Fatalf("new code is not ready: %v", err)
	}
	if err := os.Remove(code); err != nil || c.ready() {
		t.Errorf("the marker alone passes for the code: %v", err)
	}
}
