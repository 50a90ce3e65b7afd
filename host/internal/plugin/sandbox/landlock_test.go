//go:build linux && (amd64 || arm64)

package sandbox

import (
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

// The levels are those of go-landlock's DetectedABIVersion, up to 6.
func TestNoLevelIsAskedForThatTheLibraryRefuses(t *testing.T) {
	for version, want := range map[int][2]int{-1: {-1, -1}, 1: {1, 1}, 2: {2, 2}, 3: {3, 3}, 4: {4, 4}, 5: {5, 5}, 6: {5, 6}, 7: {5, 6}, 8: {5, 6}, 9: {5, 6}} {
		for errata, fixed := range map[int]int{-1: 0, 0: 0, 0b101: 0, 0b010: 1, 0b111: 1} {
			if got := enforcedABI(version, errata); got != want[fixed] {
				t.Errorf("ABI %d with errata %b: got %d, want %d", version, errata, got, want[fixed])
			}
		}
	}
}

// An older level can be asked of a newer kernel, which shows that the rules fit it.
func TestTheRulesFitEveryLevel(t *testing.T) {
	if err := unavailable(); err != nil {
		t.Log(err)
		plugintest.Skip(t, "a kernel with Landlock")
	}
	n := needs{read: []string{"/usr/share"}, execute: []string{"/bin/sh"}, makesDirs: true}
	for level := 1; level <= landlockABI(); level++ {
		ruleset, err := n.ruleset(level, t.TempDir())
		if err != nil || ruleset.Close() != nil {
			t.Errorf("level %d: %v", level, err)
		}
	}
}
