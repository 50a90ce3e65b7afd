package runner

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"google.golang.org/protobuf/proto"

	"github.com/srgm/srgm/host/internal/plugin/cache"
	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// memo is the file in which a binary's description is remembered, so that a plugin with
// no work need not start. It is "" where nothing is remembered. Losing one costs only time.
type memo string

// memoOf knows a binary by its path, size and time, and by its start, where linkers put
// the build's ID. A script is never remembered, since its description may depend on other files.
func memoOf(path string) memo {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || sandbox.IsScript(path) {
		return ""
	}
	dir, dirErr := cache.Dir("described")
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	identity := sha256.New()
	_, _ = fmt.Fprintln(identity, path, info.Size(), info.Mode(), info.ModTime().UnixNano()) // a hash never fails
	_, err = io.Copy(identity, io.LimitReader(file, 32<<10))
	if errors.Join(dirErr, err, file.Close()) != nil {
		return ""
	}
	return memo(filepath.Join(dir, hex.EncodeToString(identity.Sum(nil)[:16])))
}

// recall returns nil unless the file is whole: its checksum comes first.
func (m memo) recall() *pb.Description {
	content, err := os.ReadFile(string(m))
	if err != nil || len(content) < sha256.Size {
		return nil
	}
	sum, encoded := [sha256.Size]byte(content), content[sha256.Size:]
	description := &pb.Description{}
	if sum != sha256.Sum256(encoded) || proto.Unmarshal(encoded, description) != nil || protocol.CheckDescription(description) != nil {
		return nil
	}
	return description
}

func (m memo) keep(description *pb.Description) {
	encoded, err := proto.Marshal(description)
	if m == "" || err != nil {
		return
	}
	const mostBytes = 1 << 20
	sum := sha256.Sum256(encoded)
	_ = os.WriteFile(string(m), append(sum[:], encoded...), 0o600)
	cache.Trim(string(m), mostBytes)
}

func (m memo) drop() { _ = os.Remove(string(m)) }
