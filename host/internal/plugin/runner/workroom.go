package runner

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/lockedfile"
)

const workroomPrefix = ".install-"

// openWorkroom makes a private folder in a directory of plugins, from which they can be renamed
// into place. One program at a time has one, so any other that is there was left by a kill.
func openWorkroom(dir string) (path string, closeRoom func(), err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", nil, err
	}
	unlock, err := lockedfile.MutexAt(filepath.Join(dir, ".lock")).Lock()
	if err != nil {
		return "", nil, err
	}
	for _, left := range workrooms(dir) {
		_ = os.RemoveAll(left) // it only takes up room
	}
	path, err = os.MkdirTemp(dir, workroomPrefix)
	if err != nil {
		unlock()
		return "", nil, err
	}
	return path, func() {
		_ = os.RemoveAll(path) // the next installation tries again
		unlock()
	}, nil
}

func workrooms(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), workroomPrefix) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
