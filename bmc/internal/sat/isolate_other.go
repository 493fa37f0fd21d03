//go:build !unix

package sat

import "os/exec"

// isolate does nothing here: only the solver's own process is stopped.
func isolate(*exec.Cmd) {}
