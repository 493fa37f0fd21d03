//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"symsync"
)

func TestASolverThatHangsIsStoppedWithItsChildren(t *testing.T) {
	for want, timeout := range map[string]string{"timeout of 2s": "2s", "interrupted": "1h"} {
		// The solver and its child hold this pipe open for as long as either lives.
		scratch, alive := t.TempDir(), filepath.Join(t.TempDir(), "alive")
		if err := syscall.Mkfifo(alive, 0o600); err != nil {
			t.Skip(err)
		}
		solver := tempFile(t, "solver", "trap '' INT TERM; exec 3>\"$ALIVE\"; sleep 1000 & wait\n").Name()
		var out strings.Builder
		cmd := command(t, "--json", "--engine=bmc", "--solver=sh "+solver, "--timeout="+timeout, "-")
		cmd.Stdin, cmd.Stdout, cmd.Env = strings.NewReader(orphanModel), &out, append(os.Environ(), "TMPDIR="+scratch, "ALIVE="+alive)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		life, err := os.Open(alive)
		if err != nil {
			t.Fatal(err)
		}
		defer life.Close()
		if want == "interrupted" {
			cmd.Process.Signal(os.Interrupt)
		}
		cmd.Wait()
		io.Copy(io.Discard, life)
		var r symsync.Result
		err = json.Unmarshal([]byte(out.String()), &r)
		if left, _ := os.ReadDir(scratch); err != nil || r.Verdict != symsync.Unknown || !strings.Contains(r.Stopped, want) || len(left) > 0 {
			t.Errorf("%v, %v, with %v left behind:\n%s", cmd.ProcessState, err, left, &out)
		}
	}
}
