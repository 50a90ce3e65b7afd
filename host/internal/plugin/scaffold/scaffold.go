// Package scaffold writes a new plugin with a working model.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"text/template"

	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/internal/suggest"
)

//go:embed template
var templates embed.FS

// Write creates the plugin in dir, which must be new or empty, and says what to do
// next. A plugin in Go gets a copy of the SDK, unless checkout names srgm's source.
func Write(name, language, dir, checkout string) (next string, err error) {
	if !protocol.ValidName(name) || name == "default" {
		return "", fmt.Errorf("%q cannot name a plugin; start with a letter, and use lower-case letters, digits and hyphens", name)
	}
	if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s exists and is not an empty directory; choose another with --dir", dir)
	}
	program, files := protocol.FilePrefix+name, map[string][]byte{}
	next = fmt.Sprintf("wrote %s; the model is the functions mean and start in %s. Next:\n  cd %[1]s\n", dir, program)
	built := program
	if language != "go" && filepath.Base(dir) == program {
		built = "." // the folder, so that files which are added to it come along
	} else if language == "go" && runtime.GOOS == "windows" {
		built += ".exe"
	}
	switch language {
	case "go":
		next = fmt.Sprintf("wrote %s; the model is in main.go. Next:\n  cd %[1]s\n  go test\n  go build\n", dir)
		files, err = moduleFiles(name, checkout)
	case "r":
		next = strings.Replace(next, "mean and start", "mean_function and start_values", 1)
	case "python":
	default:
		err = fmt.Errorf("--lang cannot be %q; %s", language, suggest.Hint(language, []string{"go", "r", "python"}))
	}
	if err == nil {
		err = fill(files, language, name)
	}
	if err != nil {
		return "", err
	}
	for file, content := range files {
		mode, path := fs.FileMode(0o644), filepath.Join(dir, file)
		if file == program {
			mode = 0o755
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, mode)); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%s  srgm plugin check %s\n  srgm plugin install %[2]s", next, built), nil
}

// fill adds a language's templates. The one called plugin is the program itself.
func fill(files map[string][]byte, language, name string) error {
	parsed, err := template.ParseFS(templates, "template/"+language+"/*")
	if err != nil {
		return err
	}
	for _, t := range parsed.Templates() {
		var content bytes.Buffer
		if err := t.Execute(&content, struct{ Name string }{name}); err != nil {
			return err
		}
		file := strings.TrimSuffix(t.Name(), ".tmpl")
		if strings.HasPrefix(file, "plugin.") {
			file = protocol.FilePrefix + name
		}
		files[file] = content.Bytes()
	}
	return nil
}
