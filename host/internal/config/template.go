package config

import _ "embed"

// Template is the commented srgm.yaml that `srgm init` writes.
//
//go:embed template.yaml
var Template string
