// Package launcher is the part of the sandbox that runs in the child process: it
// applies what the host has prepared, and then becomes the plugin.
//
// The host starts itself as the launcher, and this package takes over in its
// init function. It imports next to nothing so that Go initialises it before the
// host's other packages, which would more than double a plugin's start-up time.
package launcher

// Name is the argv[0] by which the host knows that it is the launcher. The other
// arguments are the host's process ID, the limits on data and stack in bytes, the two halves
// of the exec key, the seccomp filter, and then the plugin's own argv. File
// descriptor 3 is the Landlock ruleset.
//
// Numbers are decimal. The filter's instructions are 64-bit words, separated by commas.
const Name = "srgm-sandbox"

// OwnPID stands in a filter for the ID of the process, which the host cannot
// know in advance. No process has it, and no half-word of an exec key does.
const OwnPID = 0x7fff_fff1
