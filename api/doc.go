// Package api has no code. Its tests guard the repository's promises: v1.txt
// lists what is frozen, and the import rules keep host and plugins apart.
package api
