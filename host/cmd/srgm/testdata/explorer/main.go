// Command explorer stands in for the desktop of Windows. It starts the command that it
// is given, as a double click does, and kills it when its own input ends.
package main

import (
	"context"
	"io"
	"log"
	"os"
	"os/exec"
)

func main() {
	program := exec.CommandContext(context.Background(), os.Args[1], os.Args[2:]...)
	program.Stdout, program.Stderr = os.Stdout, os.Stderr
	if err := program.Start(); err != nil {
		log.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, os.Stdin) // an error ends the input too
	if err := program.Process.Kill(); err != nil {
		log.Fatal(err)
	}
}
