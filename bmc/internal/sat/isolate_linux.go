package sat

import "syscall"

// Linux can also end the solver if we are killed outright, and so get no chance to.
func init() { isolation.Pdeathsig = syscall.SIGKILL }
