//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"symsync"
	"symsync/internal/read/limits"
)

const orphanModel = "A: B!late; end B: end"

// command prepares a run of the program, which testscript.Main has put on the path.
func command(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "symsync", args...)
}

func pipe(t *testing.T) (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close(); w.Close() })
	return r, w
}

// stopped runs a check that is to be cut short, and returns its JSON. If a signal is given, it
// is sent at the first line of progress.
func stopped(t *testing.T, cmd *exec.Cmd, signal os.Signal) *symsync.Result {
	t.Helper()
	var out bytes.Buffer
	progress, w := pipe(t)
	cmd.Stdout, cmd.Stderr = &out, w
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	w.Close()
	if signal != nil {
		if line, _ := bufio.NewReader(progress).ReadString('\n'); !strings.Contains(line, "iB") {
			t.Errorf("the progress line is %q", line)
		}
		cmd.Process.Signal(signal)
	}
	cmd.Wait()
	var result symsync.Result
	if err := json.Unmarshal(out.Bytes(), &result); err != nil || cmd.ProcessState.ExitCode() != map[symsync.Verdict]int{symsync.Safe: 0, symsync.Unsafe: 1, symsync.Unknown: 3}[result.Verdict] {
		t.Fatalf("%v, %v:\n%s", cmd.ProcessState, err, &out)
	}
	return &result
}

var stops = []struct {
	flag   string
	signal os.Signal
	want   string
}{
	{"--timeout=1s", nil, "timeout of 1s"},
	{"--progress", os.Interrupt, "interrupted"},
	{"--progress", syscall.SIGTERM, "interrupted"},
	{"--progress", syscall.SIGHUP, "interrupted"},
}

func TestAStopWhileTheModelIsReadStillAnswers(t *testing.T) {
	for _, stop := range stops {
		t.Run(fmt.Sprint(stop.flag, stop.signal), func(t *testing.T) {
			t.Parallel()
			cmd := command(t, "--json", stop.flag, "-")
			cmd.Stdin, _ = pipe(t) // never written, never closed
			if r := stopped(t, cmd, stop.signal); r.Verdict != symsync.Unknown || !strings.Contains(r.Stopped, stop.want) {
				t.Errorf("got %+v", r)
			}
		})
	}
}

func TestTheTimeoutHoldsForANamedPipeWithoutAWriter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Skip(err)
	}
	if r := stopped(t, command(t, "--json", "--timeout=50ms", path), nil); r.Verdict != symsync.Unknown {
		t.Errorf("got %+v", r)
	}
}

// endless has a reception fault at once, no k, and queues that grow for ever.
const endless = `
A: rec x . {B!a; x, B!c; x, B?b; x}
B: rec x . {A!b; x, A?a; x, A?c; x}
C: D!early; D?never; end
D: C?other; end`

func TestTheVerdictIsPrintedWhileTheCheckGoesOn(t *testing.T) {
	cmd := command(t, "--full", "--queues=mailbox", "--bound=1000000", "-")
	r, w := pipe(t)
	cmd.Stdin, cmd.Stdout = strings.NewReader(endless), w
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	w.Close()
	out := bufio.NewReader(r)
	first, _ := out.ReadString('\n')
	cmd.Process.Signal(os.Interrupt)
	rest, _ := io.ReadAll(out)
	if cmd.Wait(); !strings.HasPrefix(first, "UNSAFE") || !bytes.Contains(rest, []byte("interrupted")) || bytes.Contains(rest, []byte("UNSAFE")) {
		t.Errorf("got %s%s", first, rest)
	}
}

func TestAStopKeepsWhatWasEstablished(t *testing.T) {
	for _, stop := range stops[:2] {
		cmd := command(t, "--json", "--queues=mailbox", "--bound=1000000", stop.flag, "-")
		cmd.Stdin = strings.NewReader(endless)
		r := stopped(t, cmd, stop.signal)
		if !strings.Contains(r.Stopped, stop.want) || r.Properties[2].Status != symsync.Violated || r.Verdict != symsync.Unsafe {
			t.Errorf("got %+v", r)
		}
	}
}

func TestAClosedPipeCostsNeitherTheReportNorTheExitCode(t *testing.T) {
	report := filepath.Join(t.TempDir(), "out.svg")
	r, w := pipe(t)
	r.Close()
	var complaints bytes.Buffer
	cmd := command(t, "-", "--report", report)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(orphanModel), w, &complaints
	cmd.Run()
	if _, err := os.Stat(report); err != nil || cmd.ProcessState.ExitCode() != int(exitUnsafe) || complaints.Len() > 0 {
		t.Errorf("%v, %v, %s", err, cmd.ProcessState, &complaints)
	}
}

func wantRefusal(t *testing.T, cmd *exec.Cmd, want string) {
	t.Helper()
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != int(exitRefused) || !strings.Contains(string(out), want) {
		t.Errorf("%v: %s", cmd.ProcessState, out)
	}
}

func tempFile(t *testing.T, name, content string) *os.File {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func TestAWriteThatFailsHalfWayLeavesTheOldReport(t *testing.T) {
	old := tempFile(t, "out.html", "old").Name()
	cmd := exec.Command("sh", "-c", `ulimit -f 1; exec symsync - --report "$0"`, old)
	cmd.Stdin = strings.NewReader(orphanModel)
	wantRefusal(t, cmd, "cannot write the report")
	entries, _ := os.ReadDir(filepath.Dir(old))
	if content, _ := os.ReadFile(old); string(content) != "old" || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the report %q", entries, content)
	}
}

func TestAReportDoesNotReplaceAModelOnStandardInput(t *testing.T) {
	model := tempFile(t, "model.dot", orphanModel)
	cmd := command(t, "-", "--report", model.Name())
	cmd.Stdin = model
	wantRefusal(t, cmd, "it is the file being checked")
}

func TestAnOversizeFileIsRefusedUnread(t *testing.T) {
	model := tempFile(t, "huge", "")
	if err := model.Truncate(limits.FileBytes + 1); err != nil {
		t.Fatal(err)
	}
	cmd := command(t, "-")
	cmd.Stdin = model
	wantRefusal(t, cmd, "too large")
	if offset, _ := model.Seek(0, io.SeekCurrent); offset != 0 {
		t.Errorf("%d bytes were read", offset)
	}
}

type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte(" "), len(p))), nil }

func TestAnEndlessStreamIsRefused(t *testing.T) {
	cmd := command(t, "-")
	cmd.Stdin = blanks{}
	wantRefusal(t, cmd, "too large")
}

func TestTheMemoryLimitHoldsWhileTheModelIsRead(t *testing.T) {
	cmd := command(t, "--json", "--memory=20MB", "-")
	r, w := pipe(t)
	cmd.Stdin = r
	go w.Write(make([]byte, 30<<20))
	if r := stopped(t, cmd, nil); !strings.Contains(r.Stopped, "memory limit") {
		t.Errorf("got %+v", r)
	}
}
