package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/host/internal/config/yamlfile"
)

// file is one srgm.yaml; the zero value stands for one that does not exist.
type file struct {
	Config
	path string
	tree *yaml.Node
}

// otherFileName is how some people spell FileName.
const otherFileName = "srgm.yml"

// ProjectFile returns the name of the config in the working directory, or "" if there is none.
func ProjectFile() string {
	for _, name := range []string{FileName, otherFileName} {
		if _, err := os.Lstat(name); err == nil {
			return name
		}
	}
	return ""
}

// userFile returns the path of the user's own config, or "" if there is no home.
func userFile() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "srgm", FileName)
}

func readFile(path string) (file, error) {
	config, tree, err := yamlfile.Read[Config](path, Version)
	f := file{Config: config, path: path, tree: tree}
	if f.Input.Usage != "" {
		f.Input.Usage = f.resolve([]string{f.Input.Usage})[0]
	}
	return f, err
}

// readIfThere reads a srgm.yaml that need not exist, under either of its names.
func readIfThere(path string) (file, error) {
	if path == "" {
		return file{}, nil
	}
	other := filepath.Join(filepath.Dir(path), otherFileName)
	_, pathErr := os.Lstat(path)
	_, otherErr := os.Lstat(other)
	switch {
	case pathErr == nil && otherErr == nil:
		return file{}, fmt.Errorf("both %s and %s are there, and only one can be read; join them, or remove one", path, other)
	case otherErr == nil:
		return readFile(other)
	case errors.Is(pathErr, fs.ErrNotExist):
		return file{}, nil
	}
	return readFile(path)
}

// resolve makes the paths in a file relative to that file.
func (f file) resolve(paths []string) []string {
	resolved := slices.Clone(paths)
	for i, path := range paths {
		if rest, ok := strings.CutPrefix(path, "~/"); ok {
			home, _ := os.UserHomeDir()
			resolved[i] = filepath.Join(home, rest)
		} else if !filepath.IsAbs(path) {
			resolved[i] = filepath.Join(filepath.Dir(f.path), path)
		}
	}
	return resolved
}

// find returns the node at a dotted key, or nil.
func (f file) find(key string) *yaml.Node {
	node := f.tree
	for name := range strings.SplitSeq(key, ".") {
		node = valueOf(node, name)
	}
	return node
}

// valueOf returns the value of a key in a mapping, or nil.
func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; mapping != nil && i+1 < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return mapping.Content[i+1]
		}
	}
	return nil
}

// gives reports whether the file has a value for a setting.
func (f file) gives(s Setting) bool {
	node := f.find(s.Key)
	return node != nil && node.Tag != "!!null"
}

// mergeInto adds the file's values for some settings as viper's next layer. They have been
// decoded strictly already: viper's own reader would turn a date into a time, 2.9 into 2,
// and the names of groups into lower case.
func (f file) mergeInto(v *viper.Viper, settings []Setting) error {
	layer := viper.New()
	for _, s := range settings {
		if f.gives(s) {
			layer.Set(s.Key, s.in(f.Config).Interface())
		}
	}
	return v.MergeConfigMap(layer.AllSettings())
}
