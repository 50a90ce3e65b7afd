//go:build linux && (amd64 || arm64)

package sandbox

import (
	"errors"
	"io/fs"
	"os"

	"github.com/landlock-lsm/go-landlock/landlock"
	ll "github.com/landlock-lsm/go-landlock/landlock/syscall"
	"golang.org/x/sys/unix"
)

func landlockABI() int {
	version, _ := ll.LandlockGetABIVersion() // not positive on any error
	return version
}

// restrictFiles denies all access to files but that listed. The version is
// chosen here, since the library's best effort can silently be none at all.
func (l launch) restrictFiles() error {
	config := []landlock.Config{landlock.V1, landlock.V2, landlock.V3, landlock.V4, landlock.V5, landlock.V6}[min(landlockABI(), 6)-1]
	rules := []landlock.Rule{
		// go-plugin makes and removes a file to find a free name for its socket.
		landlock.PathAccess(ll.AccessFSReadFile|ll.AccessFSWriteFile|ll.AccessFSMakeReg|ll.AccessFSRemoveFile|ll.AccessFSMakeSock, l.SocketDir),
	}
	for access, paths := range map[landlock.AccessFSSet][]string{
		ll.AccessFSReadFile:                      l.Read,
		ll.AccessFSReadFile | ll.AccessFSExecute: l.Execute,
	} {
		for _, path := range paths {
			switch info, err := os.Stat(path); {
			case errors.Is(err, fs.ErrNotExist):
			case err != nil:
				return err
			case info.IsDir():
				rules = append(rules, landlock.PathAccess(access|ll.AccessFSReadDir, path))
			default:
				rules = append(rules, landlock.PathAccess(access, path))
			}
		}
	}
	ruleset, flags, err := config.NewRulesetFD(rules...)
	if err != nil {
		return err
	}
	return errors.Join(ll.LandlockRestrictSelf(ruleset, flags), unix.Close(ruleset))
}
