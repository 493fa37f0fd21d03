//go:build unix

package sat

import (
	"os/exec"
	"syscall"
)

var isolation = syscall.SysProcAttr{Setpgid: true}

// isolate gives the solver a process group of its own. Stopping it then stops what a wrapper
// script has started, and Ctrl-C reaches us first, so that it is not taken for a crash.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = new(isolation)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
