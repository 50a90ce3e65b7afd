// Package srgmv1 is the generated Go form of plugin.proto, version 1 of the
// wire protocol. Authors of Go plugins use package sdk and never need it.
package srgmv1
