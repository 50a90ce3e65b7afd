package runner

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// This file finds, in what a plugin printed as it died, what its author needs to know.

var (
	pythonFrame = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*File "(.+)", line (\d+)`) })
	goFrame     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\t(.+\.go):(\d+)`) })
)

func crashLine(lines []string) int {
	return slices.IndexFunc(lines, func(line string) bool {
		return strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ")
	})
}

// lastWords returns the message most likely to say what went wrong, with its place if that is known.
func lastWords(printed string) string {
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(printed, "\r", "")), "\n")
	last := lines[len(lines)-1]
	if crash := crashLine(lines); crash >= 0 {
		return fmt.Sprintf("%.300s", lines[crash]) + placeInGo(lines[crash:])
	}
	if last == "Execution halted" {
		return fmt.Sprintf("%.300s", errorOfR(lines))
	}
	// Python's message begins with the first line that is not indented, after the last call.
	place := placeInPython(lines)
	for i := len(lines) - 1; place != "" && i > 0; i-- {
		if strings.HasPrefix(lines[i-1], "  ") && !strings.HasPrefix(lines[i], " ") {
			return place + fmt.Sprintf("%.300s", strings.Join(lines[i:], " "))
		}
	}
	return fmt.Sprintf("%.300s", last)
}

// placeInGo takes the innermost call in package main.
func placeInGo(lines []string) string {
	for i := 1; i < len(lines); i++ {
		frame := goFrame().FindStringSubmatch(lines[i])
		if frame != nil && strings.HasPrefix(lines[i-1], "main.") {
			return fmt.Sprintf(" (%s:%s)", path.Base(frame[1]), frame[2])
		}
	}
	return ""
}

// placeInPython takes the innermost call that is not in a library.
func placeInPython(lines []string) string {
	for _, line := range slices.Backward(lines) {
		frame := pythonFrame().FindStringSubmatch(strings.ReplaceAll(line, `\`, "/"))
		if frame == nil || strings.HasPrefix(frame[1], "<") {
			continue
		}
		inLibrary := strings.Contains(frame[1], "/lib/python") || strings.Contains(frame[1], "/Lib/")
		if !inLibrary {
			return fmt.Sprintf("%s:%s: ", path.Base(frame[1]), frame[2])
		}
	}
	return ""
}

// errorOfR joins the lines of the last error, as an R outside the sandbox prints it.
func errorOfR(lines []string) string {
	for i, line := range slices.Backward(lines) {
		if strings.HasPrefix(line, "Error") {
			return strings.Join(strings.Fields(strings.Join(lines[i:len(lines)-1], " ")), " ")
		}
	}
	return lines[len(lines)-1]
}

// sandboxAdvice returns the remedy for a failure that the sandbox may have caused, or "".
func sandboxAdvice(reason, venv string) string {
	says := func(signs ...string) bool {
		return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(strings.ToLower(reason), sign) })
	}
	const folder = "keep the plugin's files in a folder named " + FilePrefix + "NAME, and give srgm that folder"
	switch {
	case says("popen", "operation not permitted"):
		return "; the sandbox lets it start no program and open no connection: if you trust it, give --no-sandbox"
	case says("no module named") && venv != "":
		return "; in the sandbox, #!/usr/bin/env python3 is the activated " + venv + ": install the package there, or deactivate it; " +
			"for a module elsewhere give --sandbox-read DIR, or " + folder
	case says("no module named"):
		return "; in the sandbox it sees only the system's packages: activate the venv that has this one, or " + folder
	case says("there is no package called"):
		return "; in the sandbox it sees only the system's packages: give --sandbox-read with the library's directory"
	case says("permission denied", "permissionerror", "cannot open", "no such file"):
		return "; the sandbox never lets it write; to let it read, " + folder + ", or give --sandbox-read PATH"
	}
	return ""
}

// advised adds that remedy to a reason, where plugins are confined.
func (l Limits) advised(reason string) string {
	if !l.Sandbox.Confines() {
		return reason
	}
	return reason + sandboxAdvice(reason, l.Sandbox.Python)
}
