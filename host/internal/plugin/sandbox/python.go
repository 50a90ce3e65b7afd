package sandbox

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// ActivatedPython returns the venv or conda environment that the user has activated, or "".
func ActivatedPython() string {
	dir := cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX"))
	isEnvironment := exists(filepath.Join(dir, "pyvenv.cfg")) || exists(filepath.Join(dir, "conda-meta"))
	if !filepath.IsAbs(dir) || !isEnvironment || pythonOf(dir) == "" {
		return ""
	}
	return filepath.Clean(dir)
}

// pythonOf returns the interpreter of an environment, or "".
func pythonOf(environment string) string {
	places := []string{"bin/python3", "bin/python"}
	if runtime.GOOS == "windows" {
		places = []string{`Scripts\python.exe`, "python.exe"}
	}
	for _, place := range places {
		if path := filepath.Join(environment, place); exists(path) {
			return path
		}
	}
	return ""
}

func isPython(interpreter string) bool {
	return strings.HasPrefix(filepath.Base(interpreter), "python")
}

// activated puts the user's Python in the place of one that a script asks for by name alone.
func (p Policy) activated(interpreter string) string {
	if p.Python != "" && (interpreter == "python" || interpreter == "python3") {
		return pythonOf(p.Python)
	}
	return interpreter
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
