// Package examples holds the sample data that the web page offers.
package examples

import "embed"

// Files are the sample histories.
//
//go:embed *.csv
var Files embed.FS
