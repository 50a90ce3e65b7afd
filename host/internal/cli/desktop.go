//go:build !windows

package cli

import "errors"

// Only Windows starts a program of this kind by a double click.
func doubleClicked() bool { return false }

func openBrowser(string) error { return errors.ErrUnsupported }
