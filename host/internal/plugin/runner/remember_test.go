package runner

import (
	"errors"
	"os"
	"testing"
	"time"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// The file is no program, so the plugin loads only if it is not started.
func TestARememberedPluginIsNotStartedUntilItChanges(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	dir := t.TempDir()
	path, built := dir+"/srgm-plugin-mine", time.Unix(1e9, 0)
	build := func(content string) {
		if err := errors.Join(os.WriteFile(path, []byte(content), 0o755), os.Chtimes(path, built, built)); err != nil {
			t.Fatal(err)
		}
	}
	load := func(lock *Lock) error {
		pool := NewPool(Settings{Dirs: []string{dir}, Remember: true, Lock: lock})
		defer pool.Close()
		return pool.Load(t.Context(), []string{"mine"})[0].Err
	}
	build("one")
	model := &pb.Model{Name: "flat", Summary: "a constant rate", Kinds: []pb.Kind{pb.Kind_KIND_TIMES}}
	memoOf(path).keep(&pb.Description{Name: "mine", Version: "1.0.0", Models: []*pb.Model{model}})
	if err := load(nil); err != nil {
		t.Errorf("it was started: %v", err)
	}
	if load(&Lock{}) == nil {
		t.Error("a lock that does not list it was passed over")
	}
	build("two")
	if load(nil) == nil {
		t.Error("another build, of the same size and time, was taken for it")
	}
}
