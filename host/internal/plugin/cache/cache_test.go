package cache

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestTrimKeepsTheNewEntryAndThoseLastUsed(t *testing.T) {
	dir := t.TempDir()
	for age, name := range []string{"a", "b", "c", "d", "new"} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, make([]byte, 100), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-time.Duration(age+1)*time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	Touch(dir + "/d")
	Trim(dir+"/new", 300)
	left, _ := filepath.Glob(dir + "/*")
	if want := []string{dir + "/a", dir + "/d", dir + "/new"}; !slices.Equal(left, want) {
		t.Errorf("left %v, want %v", left, want)
	}
}
