// Package examples holds the sample data that srgm has built in.
package examples

import "embed"

// Files are the sample histories.
//
//go:embed *.csv
var Files embed.FS
