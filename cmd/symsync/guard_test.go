//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// cutShort runs a command that is to end with exitUnknown, and returns its output and its complaint.
// If a signal is given, it is sent at the first line of progress.
func cutShort(t *testing.T, cmd *exec.Cmd, signal os.Signal) (output, complaint string) {
	t.Helper()
	var out bytes.Buffer
	r, w := pipe(t)
	if cmd.Stderr = w; cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	w.Close()
	errs := bufio.NewReader(r)
	if signal != nil {
		if line, _ := errs.ReadString('\n'); !strings.Contains(line, "iB") {
			t.Errorf("the progress line is %q", line)
		}
		cmd.Process.Signal(signal)
	}
	rest, _ := io.ReadAll(errs)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != int(exitUnknown) {
		t.Errorf("%v: %s", cmd.ProcessState, rest)
	}
	return out.String(), string(rest)
}

func TestEveryCommandStopsWhileItsInputIsBlocked(t *testing.T) {
	for _, args := range []string{"trace -", "trace --json -", "export --to dot -"} {
		for _, stop := range stops {
			t.Run(fmt.Sprint(args, stop.flag, stop.signal), func(t *testing.T) {
				t.Parallel()
				cmd := command(t, append(strings.Fields(args), stop.flag)...)
				cmd.Stdin, _ = pipe(t) // never written, never closed
				out, complaint := cutShort(t, cmd, stop.signal)
				if strings.Contains(args, "--json") {
					if !strings.Contains(out, `"verdict": "unknown"`) || !strings.Contains(out, stop.want) {
						t.Errorf("got %q", out)
					}
				} else if out != "" || !strings.Contains(complaint, stop.want) {
					t.Errorf("got %q and %q", out, complaint)
				}
			})
		}
	}
}

const (
	hugeFormula = "export --to dimacs --depth 100000 --example ring"
	hugeCircuit = "export --to aiger -k 256 --example storage"
)

func TestAnExportThatIsStoppedPrintsNothing(t *testing.T) {
	for _, c := range []struct {
		script, want string
		signal       os.Signal
	}{
		{"exec symsync --memory 30MB " + hugeFormula, "memory limit of 29 MiB was reached while building", nil},
		{"ulimit -d 250000; exec symsync " + hugeFormula, "memory limit", nil},
		{"exec symsync --timeout 100ms " + hugeCircuit, "timeout of 100ms", nil},
		{"exec symsync --progress " + hugeCircuit, "the export was interrupted while building", os.Interrupt},
	} {
		if strings.HasPrefix(c.script, "ulimit") && runtime.GOOS != "linux" {
			continue
		}
		if out, complaint := cutShort(t, exec.Command("sh", "-c", c.script), c.signal); out != "" || !strings.Contains(complaint, c.want) {
			t.Errorf("%s: printed %d bytes, and %q", c.script, len(out), complaint)
		}
	}
}

// longExport is quick to build, and larger than a pipe holds.
const longExport = "export --to dimacs --depth 100 --example two-phase"

func TestAnExportStopsWhileItsReaderIsBlocked(t *testing.T) {
	r, w := pipe(t)
	cmd := command(t, strings.Fields(longExport)...)
	var complaint bytes.Buffer
	cmd.Stdout, cmd.Stderr = w, &complaint
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	r.Read(make([]byte, 1))
	cmd.Process.Signal(os.Interrupt)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != int(exitUnknown) || !strings.Contains(complaint.String(), "the output is incomplete") {
		t.Errorf("%v: %s", cmd.ProcessState, &complaint)
	}
}

func TestOutputThatDoesNotFitIsTakenBack(t *testing.T) {
	for redirect, want := range map[string]string{">": "", ">>": "old"} {
		path := tempFile(t, "out.cnf", "old").Name()
		wantRefusal(t, exec.Command("sh", "-c", "ulimit -f 4; exec symsync "+longExport+redirect+`"$0"`, path), "cannot write the output")
		if left, _ := os.ReadFile(path); string(left) != want {
			t.Errorf("with %s, %d bytes are left", redirect, len(left))
		}
	}
}

func TestAHangupIsIgnoredUnderNohup(t *testing.T) {
	cmd := exec.Command("sh", "-c", "trap '' HUP; exec symsync --progress --timeout 2s trace -")
	cmd.Stdin, _ = pipe(t)
	if _, complaint := cutShort(t, cmd, syscall.SIGHUP); !strings.Contains(complaint, "timeout") {
		t.Errorf("got %q", complaint)
	}
}

func sends(messages, padding int) io.Reader {
	var text bytes.Buffer
	for id := range messages {
		fmt.Fprintf(&text, `{"process":"A","op":"send","id":%d,"peer":"B","note":"%*s"}`+"\n", id, padding, "")
	}
	return &text
}

func TestATraceHoldsItsEventsAndNotItsText(t *testing.T) {
	cmd := command(t, "trace", "--memory=20MB", "-")
	cmd.Stdin = sends(1000, 40_000)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
	cmd = command(t, "trace", "--memory=12MB", "-")
	cmd.Stdin = sends(400_000, 0)
	if out, complaint := cutShort(t, cmd, nil); out != "" || !strings.Contains(complaint, "memory limit") {
		t.Errorf("got %q and %q", out, complaint)
	}
}
