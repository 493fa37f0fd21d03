package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

const (
	pollInterval = 50 * time.Millisecond
	// After an interrupt, symsync and Spin's verifier have this long to print what they know.
	grace = 2 * time.Second
)

// execute runs a command in dir, and interrupts it at a limit.
func execute(ctx context.Context, dir string, l limits, command ...string) execution {
	ctx, cancel := context.WithTimeout(ctx, l.time)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	// A compiler has children, so the whole group is interrupted.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGINT) }
	cmd.WaitDelay = grace
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return execution{code: -1, stderr: err.Error()}
	}
	overflowed := make(chan bool)
	go func() {
		overflow := outgrows(ctx, cmd.Process.Pid, l.memory)
		cancel()
		overflowed <- overflow
	}()
	_ = cmd.Wait() // the exit code says as much
	wall := time.Since(started)
	cancel()
	e := execution{
		usage:  usage{wall, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), uint64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) << 10},
		stdout: stdout.String(), stderr: stderr.String(), code: cmd.ProcessState.ExitCode(),
	}
	if <-overflowed || e.Peak > l.memory {
		e.cut, e.Wall = outOfMemory, min(wall, l.time)
	} else if wall >= l.time || ctx.Err() == context.DeadlineExceeded {
		e.cut, e.Wall = outOfTime, l.time
	}
	return e
}

// outgrows waits until the process holds more than limit bytes, or the context ends. A limit on
// address space would be simpler, but Go reserves far more of that than it uses.
func outgrows(ctx context.Context, pid int, limit uint64) bool {
	for {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(pollInterval):
		}
		var size, resident uint64
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
		if _, err := fmt.Sscan(string(text), &size, &resident); err == nil && resident*uint64(os.Getpagesize()) > limit {
			return true
		}
	}
}
