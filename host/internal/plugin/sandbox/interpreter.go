//go:build linux && (amd64 || arm64)

package sandbox

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var interpreterPaths = []string{"/usr/share", "/dev/null", "/dev/urandom"}

//go:embed profile.R
var profileOfR []byte

// interpret sets up a script's interpreter.
func (p Policy) interpret(n *needs, s *script, socketDir string) error {
	interpreter, err := p.findInterpreter(p.activated(s.command[0]))
	if err != nil {
		return err
	}
	file := n.argv[0]
	if !filepath.IsAbs(interpreter) {
		interpreter = filepath.Join(filepath.Dir(file), interpreter)
	}
	n.linkage, n.env = interpreted, s.env
	n.argv = slices.Concat([]string{interpreter}, s.command[1:], []string{file})
	n.read = slices.Concat(n.read, interpreterPaths)
	switch {
	case filepath.Base(interpreter) == "Rscript":
		err = p.startRDirectly(n, file, socketDir)
	case IsScript(interpreter):
		err = fmt.Errorf("its interpreter %s is a script that starts another program, which the sandbox does not allow; "+
			"make a venv with that Python and activate it, and begin the plugin with #!/usr/bin/env python3", interpreter)
	case isPython(interpreter):
		return p.allowPython(n)
	}
	if err != nil {
		return err
	}
	return p.allowRuntime(n, n.argv[0])
}

// findInterpreter prefers one on the user's PATH that the user has let plugins run.
func (p Policy) findInterpreter(name string) (string, error) {
	if strings.Contains(name, "/") {
		return name, nil
	}
	granted := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool { return !within(dir, p.Read) })
	for _, dir := range append(granted, "/usr/bin", "/bin", "/usr/local/bin") {
		if path := filepath.Join(dir, name); exists(path) {
			return path, nil
		}
	}
	return "", fmt.Errorf("its interpreter %s is not in /usr/bin or /usr/local/bin; install it, or give the full path in its first line", name)
}

// allowPython opens an environment only if the user has activated or allowed it. Naming
// one in a script's first line is not enough, or a plugin could choose what it may read.
func (p Policy) allowPython(n *needs) error {
	python := n.argv[0]
	environment := prefixOf(python)
	activated := p.Python != "" && resolve(environment) == resolve(p.Python)
	isVenv := exists(environment + "/pyvenv.cfg")
	if isVenv && !activated && !within(resolve(environment), slices.Concat(p.Read, runtimeRoots)) {
		return fmt.Errorf("it names the venv %s, which is outside the sandbox; activate that venv, or give --sandbox-read %[1]s", environment)
	}
	if activated || isVenv && within(resolve(environment), p.Read) {
		n.read = append(n.read, pythonLibraries(environment, python)...)
		p.Read = append(slices.Clip(p.Read), resolve(python))
	}
	libraries := slices.DeleteFunc(slices.Clone(p.Read), func(dir string) bool { return filepath.Base(dir) != "site-packages" })
	n.env = append([]string{"PYTHONDONTWRITEBYTECODE=1", "PYTHONPATH=" + strings.Join(libraries, ":")}, n.env...)
	return p.allowRuntime(n, python)
}

// pythonLibraries returns those of an environment, and of the Python from which it was made. A
// plugin may ship a venv, so no link leads out of one, and only a real installation counts as its base.
func pythonLibraries(environment, python string) (paths []string) {
	base := prefixOf(resolve(python))
	if home := venvHome(environment); home != "" {
		base = prefixOf(resolve(filepath.Join(home, "python3")))
	}
	roots := []string{resolve(environment)}
	if found, _ := fs.Glob(os.DirFS(base), "lib*/python3*/os.py"); len(found) > 0 {
		roots = append(roots, resolve(base))
	}
	for _, root := range roots {
		for _, name := range []string{"pyvenv.cfg", "lib", "lib64"} {
			if path := resolve(filepath.Join(root, name)); within(path, []string{root}) {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// venvHome returns the directory of the Python from which a venv was made, or "".
func venvHome(venv string) string {
	settings, _ := os.ReadFile(venv + "/pyvenv.cfg") // a conda environment has none
	for line := range strings.Lines(string(settings)) {
		key, value, _ := strings.Cut(line, "=")
		if strings.TrimSpace(key) == "home" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// startRDirectly does the work of Rscript, which would exec a shell script that
// execs R. R will not start without a temporary directory.
func (p Policy) startRDirectly(n *needs, file, socketDir string) error {
	prefix := prefixOf(resolve(n.argv[0]))
	homes := []string{prefix, prefix + "/lib/R", prefix + "/lib64/R"}
	found := slices.IndexFunc(homes, func(home string) bool { return exists(home + "/bin/exec/R") })
	if found < 0 {
		return errors.New("it needs R, which is not installed beside Rscript")
	}
	home, profile := homes[found], filepath.Join(socketDir, "profile.R")
	if err := p.allowRuntime(n, n.argv[0]); err != nil {
		return err
	}
	n.argv = []string{home + "/bin/exec/R", "--no-echo", "--no-save", "--no-restore", "--no-site-file", "--no-environ", "--file=" + file}
	n.env = append([]string{
		"R_HOME=" + home, "LD_LIBRARY_PATH=" + home + "/lib", "TMPDIR=" + socketDir, "LANG=C.UTF-8", "TZ=UTC",
		"R_PROFILE_USER=" + profile, "R_LIBS=" + strings.Join(p.Read, ":"), "R_DEFAULT_PACKAGES=methods,utils,stats",
	}, n.env...)
	if exists("/usr/share/R/share") { // where Debian keeps it
		n.env = append(n.env, "R_SHARE_DIR=/usr/share/R/share")
	}
	n.read, n.makesDirs = append(n.read, "/etc/R"), true
	return os.WriteFile(profile, profileOfR, 0o600)
}

// prefixOf returns the directory above that of a program, where its libraries are too.
func prefixOf(program string) string { return filepath.Dir(filepath.Dir(program)) }

// resolve follows links, as far as the path exists.
func resolve(path string) string {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return resolved
}
