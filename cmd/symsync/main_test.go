package main

import (
	"encoding/json"
	"errors"
	"flag"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the golden output; read the change before you keep it")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"symsync": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "isjson": isJSON, "before": before, "steady": steady},
	})
}

// exits is the script command "exits CODE PROGRAM ARGUMENT...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	if ts.Check(err); strconv.Itoa(code) != args[0] {
		ts.Fatalf("got exit code %d, want %s", code, args[0])
	}
}

// isJSON is the script command "isjson FILE".
func isJSON(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), new(map[string]json.RawMessage)))
}

// before is the script command "before TEXT FILE": it prints the file up to the text, so that a
// golden can leave out statistics.
func before(ts *testscript.TestScript, _ bool, args []string) {
	head, _, _ := strings.Cut(ts.ReadFile(args[1]), args[0])
	ts.Stdout().Write([]byte(head))
}

// proofLine says which search was first, and so changes whenever the schedule is tuned.
var proofLine = regexp.MustCompile(`(?m)^(Proof|Proof of what holds): a search[^.]*\.$`)

func withoutProof(text string) string { return proofLine.ReplaceAllString(text, "$1: ...") }

// steady is the script command "steady FILE": it prints the file without the way of its proof.
func steady(ts *testscript.TestScript, _ bool, args []string) {
	ts.Stdout().Write([]byte(withoutProof(ts.ReadFile(args[0]))))
}
