//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"symsync"
)

// hungSolver starts a check whose solver is a script that never answers, and waits until that runs.
// Reading life ends when the solver and all its children have.
func hungSolver(t *testing.T, script, timeout string) (cmd *exec.Cmd, out *strings.Builder, life *os.File, scratch string) {
	scratch, alive := t.TempDir(), filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(alive, 0o600); err != nil {
		t.Skip(err)
	}
	solver := tempFile(t, "solver", "trap '' INT TERM HUP; exec 3>\"$ALIVE\"; "+script+"\n").Name()
	cmd, out = command(t, "--json", "--engine=bmc", "--solver=sh "+solver, "--timeout="+timeout, "-"), new(strings.Builder)
	cmd.Stdin, cmd.Stdout, cmd.Env = strings.NewReader(orphanModel), out, append(os.Environ(), "TMPDIR="+scratch, "ALIVE="+alive)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	life, err := os.Open(alive)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { life.Close() })
	return cmd, out, life, scratch
}

func TestASolverThatHangsIsStoppedWithItsChildren(t *testing.T) {
	for _, signal := range []os.Signal{nil, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		timeout, want := "1h", "interrupted"
		if signal == nil {
			timeout, want = "2s", "timeout of 2s"
		}
		cmd, out, life, scratch := hungSolver(t, "sleep 1000 & wait", timeout)
		if signal != nil {
			cmd.Process.Signal(signal)
		}
		cmd.Wait()
		io.Copy(io.Discard, life)
		var r symsync.Result
		err := json.Unmarshal([]byte(out.String()), &r)
		if left, _ := os.ReadDir(scratch); err != nil || r.Verdict != symsync.Unknown || !strings.Contains(r.Stopped, want) || len(left) > 0 {
			t.Errorf("%v: %v, %v, with %v left behind:\n%s", signal, cmd.ProcessState, err, left, out)
		}
	}
}

func TestASolverDoesNotOutliveAKilledCheck(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux offers this")
	}
	cmd, _, life, _ := hungSolver(t, "sleep 5 3>&-; echo survived >&3", "1h")
	cmd.Process.Kill()
	cmd.Wait()
	if said, _ := io.ReadAll(life); len(said) > 0 {
		t.Errorf("the solver said %q", said)
	}
}
