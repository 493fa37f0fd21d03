package released

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	answersFile = "answers.jsonl"
	sumsFile    = "sums.txt"
	filesFolder = "testdata/files"
)

// answer is what a program can rely on, of all that a command does.
type answer struct {
	Command  string   `json:"command"`
	Exit     int      `json:"exit"`
	Prints   bool     `json:"prints"`             // anything, on standard output
	Blames   string   `json:"blames,omitempty"`   // the position that starts an error, or else "symsync"
	Reports  []string `json:"reports,omitempty"`  // those written, and not empty
	Automata []string `json:"automata,omitempty"` // the lines of an export as automata, but for comments
	JSON     any      `json:"json,omitempty"`
}

// build makes a checkout's command, and returns a way to run it.
func build(t *testing.T, checkout string) func(command string) answer {
	program := filepath.Join(t.TempDir(), "symsync.exe")
	if out, err := exec.Command("go", "build", "-C", checkout, "-buildvcs=false", "-o", program, "./cmd/symsync").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filesFolder)); err != nil {
		t.Fatal(err)
	}
	return func(command string) answer { return run(program, folder, command) }
}

var blame = regexp.MustCompile(`^[^ :]+(:\d+:\d+)?`)

func run(program, folder, command string) answer {
	line, input, piped := strings.Cut(command, " < ")
	args := strings.Fields(line)
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, &stdout, &stderr
	if piped {
		cmd.Stdin = bytes.NewReader(must(os.ReadFile(filepath.Join(folder, input))))
	}
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		panic(err)
	}
	a := answer{Command: command, Exit: cmd.ProcessState.ExitCode(), Prints: stdout.Len() > 0}
	if a.Exit == 2 {
		a.Blames = blame.FindString(stderr.String())
	}
	for i, arg := range args {
		if i > 0 && args[i-1] == "--report" {
			if info, err := os.Stat(filepath.Join(folder, arg)); err == nil && info.Size() > 0 {
				a.Reports = append(a.Reports, arg)
			}
		}
	}
	if a.Prints && slices.Contains(args, "--json") && json.Unmarshal(stdout.Bytes(), &a.JSON) != nil {
		a.JSON = "not one JSON value"
	}
	// The names of a program's local states are for people, but a file of automata has its own.
	if strings.HasPrefix(command, "export --to fsa") && !strings.Contains(command, ".sym") {
		for line := range strings.Lines(stdout.String()) {
			if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "--") {
				a.Automata = append(a.Automata, line)
			}
		}
	}
	return a
}

func recordAnswers(t *testing.T, checkout string) []byte {
	var out bytes.Buffer
	encoder, ask := json.NewEncoder(&out), build(t, checkout)
	encoder.SetEscapeHTML(false)
	for line := range strings.Lines(string(must(os.ReadFile("testdata/commands.txt")))) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if !installed(line) {
			t.Fatalf("the solver of %q is not installed", line)
		}
		if err := encoder.Encode(ask(line)); err != nil {
			t.Fatal(err)
		}
	}
	return out.Bytes()
}

func installed(command string) bool {
	_, err := exec.LookPath("cadical")
	return err == nil || !strings.Contains(command, "--solver cadical")
}

func TestCommands(t *testing.T) {
	dependOnSources(t)
	ask, today := build(t, root), map[string]answer{}
	eachRelease(t, answersFile, func(t *testing.T, stored []byte) {
		fieldsThen, fieldsNow := map[string]bool{}, map[string]bool{}
		for line := range bytes.Lines(stored) {
			var then answer
			if err := json.Unmarshal(line, &then); err != nil {
				t.Fatal(err)
			}
			if !installed(then.Command) {
				continue
			}
			now, asked := today[then.Command]
			if !asked {
				now = ask(then.Command)
				today[then.Command] = now
			}
			for _, broken := range breaks(then, now) {
				t.Errorf("symsync %s: %s", then.Command, broken)
			}
			collect(fieldsThen, "", then.JSON)
			collect(fieldsNow, "", now.JSON)
		}
		// A statistic, or a part of a run, may leave one answer. It may not leave them all.
		for _, field := range slices.Sorted(maps.Keys(fieldsThen)) {
			if !fieldsNow[field] {
				t.Errorf("no command prints %s any more", field)
			}
		}
	})
}

func sums() (text []byte) {
	for _, file := range must(os.ReadDir(filesFolder)) {
		text = fmt.Appendf(text, "%x  %s\n", sha256.Sum256(must(os.ReadFile(filepath.Join(filesFolder, file.Name())))), file.Name())
	}
	return text
}

func TestFilesAreAsStored(t *testing.T) {
	today := sums()
	eachRelease(t, sumsFile, func(t *testing.T, stored []byte) {
		for line := range bytes.Lines(stored) {
			if !bytes.Contains(today, line) {
				t.Errorf("%s was changed or removed; add a new file instead", bytes.Fields(line)[1])
			}
		}
	})
}
