package cases

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"symsync/internal/process"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Outline puts a system on one line, for tests of readers to compare:
// "A@s0: s0 B!ask s1, s1 tau s0; B@s0:".
func Outline(sys *ir.System) string {
	var processes []string
	for _, p := range sys.Processes {
		var transitions []string
		for _, state := range p.States {
			for _, t := range state.Out {
				action := "tau"
				if t.Op != ir.Silent {
					action = fmt.Sprintf("%s%c%s", sys.Processes[t.Peer].Name, "!?"[t.Op], sys.Labels[t.Label])
				}
				transitions = append(transitions, fmt.Sprint(" ", state.Name, " ", action, " ", p.States[t.To].Name))
			}
		}
		processes = append(processes, fmt.Sprint(p.Name, "@", p.States[p.Initial].Name, ":", strings.Join(transitions, ",")))
	}
	return strings.Join(processes, "; ")
}

// Fault gives a reader's error as "line:column: message". The error must point into its line.
func Fault(t testing.TB, err error) string {
	t.Helper()
	e, ok := errors.AsType[*source.Error](err)
	if !ok || e.Pos.Line < 1 || e.Pos.Column < 1 || int(e.Pos.Column) > utf8.RuneCountInString(e.Line)+1 {
		t.Fatalf("want an error with a position, got %v", err)
	}
	return fmt.Sprintf("%d:%d: %s", e.Pos.Line, e.Pos.Column, e.Message)
}

// CheckFaults checks that reading each text fails with a Fault that starts as given.
func CheckFaults(t *testing.T, read func(text string) (*ir.System, error), faults map[string]string) {
	t.Helper()
	for text, want := range faults {
		_, err := read(text)
		if got := Fault(t, err); !strings.HasPrefix(got, want) {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

// Seed gives a fuzz target the start of each text that is a key in the tables.
func Seed(f *testing.F, tables ...map[string]string) {
	for _, table := range tables {
		for _, text := range slices.Sorted(maps.Keys(table)) {
			f.Add(text[:min(len(text), 300)])
		}
	}
}

// CheckWarnings checks a reader's warnings, each as "line:column kind: text", against the starts
// that want lists, one to a line.
func CheckWarnings(t *testing.T, text string, warnings []process.Warning, want string) {
	t.Helper()
	var got []string
	for _, w := range warnings {
		got = append(got, fmt.Sprintf("%d:%d %s: %s", w.Pos.Line, w.Pos.Column, w.Kind, w.Text))
	}
	if !slices.EqualFunc(got, strings.FieldsFunc(want, func(r rune) bool { return r == '\n' }), strings.HasPrefix) {
		t.Errorf("%s\n got %s\nwant %s", text, strings.Join(got, "\n"), want)
	}
}

// Outside is the folder of other tools' own files, which are kept outside the repository.
// It skips the test if they are absent.
func Outside(t testing.TB) string {
	t.Helper()
	if _, err := os.Stat(outside()); err != nil {
		t.Skip("the other tools' files are not here")
	}
	return outside()
}
