package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// withWildcards expands * and ? on Windows, whose shells leave that to the program. A
// pattern that matches nothing stays, to be reported as a missing file.
func withWildcards(names []string) (expanded []string) {
	if runtime.GOOS != "windows" {
		return names
	}
	for _, name := range names {
		matches, _ := filepath.Glob(strings.ReplaceAll(name, "[", "[[]")) // a bracket is part of a name there
		if len(matches) == 0 || !strings.ContainsAny(name, "*?") {
			matches = []string{name}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

var tableExtensions = []string{".csv", ".tsv", ".txt", ".dat", ".json", ".xlsx", ".xls", ".ods"}

// withFolders puts the tables in a folder in its place.
func withFolders(names []string) (expanded []string, err error) {
	for _, name := range names {
		info, err := os.Stat(name)
		if err != nil || !info.IsDir() {
			expanded = append(expanded, name)
			continue
		}
		entries, err := os.ReadDir(name)
		if err != nil {
			return nil, err
		}
		before := len(expanded)
		for _, entry := range entries {
			hidden := strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$")
			if !hidden && !entry.IsDir() && slices.Contains(tableExtensions, strings.ToLower(filepath.Ext(entry.Name()))) {
				expanded = append(expanded, filepath.Join(name, entry.Name()))
			}
		}
		if len(expanded) == before {
			return nil, fmt.Errorf("the folder %s has no file that ends in %s; name the files", name, strings.Join(tableExtensions, ", "))
		}
	}
	return expanded, nil
}
