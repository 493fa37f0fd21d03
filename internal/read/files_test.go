package read_test

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/ir"
)

// split makes the files f0, f1 and so on of a text, which has "|" between them.
func split(text string) (inputs []read.Input) {
	for i, part := range strings.Split(text, "|") {
		inputs = append(inputs, read.Input{Name: fmt.Sprint("f", i), Data: []byte(part)})
	}
	return inputs
}

// machine is an automaton of one transition, whose peer is at 2:3.
func machine(name, action string) string {
	return ".outputs " + name + " .state graph\np " + action + " q .marking p .end\n"
}

func role(name, action string) string {
	return "digraph " + name + " {\n0 -> 1 [label=\"" + action + "()\"] }"
}

var spread = map[string]string{
	"automata by name":   machine("A", "B ! m") + "|" + machine("B", "A ? m"),
	"automata by number": machine("A", "1 ! m") + "|" + machine("B", "0 ? m"),
	"session types":      "A:\nB!m; end|-- B\nB: A?m; end",
	"role automata":      role("A", "B!m") + "|" + role("B", "A?m"),
}

func TestSeveralFilesMakeOneSystem(t *testing.T) {
	for format, text := range spread {
		m, err := read.Files(t.Context(), split(text), nil)
		if err != nil {
			t.Fatal(err)
		}
		x := m.Open(nil)
		send := x.State(0, x.Initial(0)).Own[0]
		receive := x.Take(1, x.Initial(1), process.Message{From: 0, Label: send.Label}).Moves[0]
		got := fmt.Sprint(m.Name(), ": to ", m.Processes[send.Peer].Name, " on ", send.Pos.Where(), ", taken on ", receive.Pos.Where(), m.Warnings)
		if want := "f0 and f1: to B on line 2 of f0, taken on line 2 of f1[]"; got != want {
			t.Errorf("%s: got %s", format, got)
		}
		for _, part := range m.Parts {
			if part.Pos.File == "" {
				t.Errorf("%s: %s has no file", format, part.Name)
			}
		}
	}
}

var misfits = map[string]string{
	role("A", "B!m") + "|" + role("B", "C?m"):                          `f1:2:15: role "C" is not defined`,
	role("A", "B!m") + "|" + role("B", "A?m") + "|" + role("A", "B!n"): `f2:1:9: role "A" is defined twice: first on line 1 of f0`,
	role("A", "B!m") + "|digraph B { 0 -> }":                           `f1:1:18: expected the edge's target state`,
	"A: B!m; end|B: C?m; end":                                          `f1:1:4: role "C" is not defined`,
	"A: end|\nA: end":                                                  `f1:2:1: role "A" is defined twice: first on line 1 of f0`,
	"A: A!m;|end":                                                      `f1: this is read as a model in symsync's language`,
	machine("A", "B ! m") + "|" + machine("B", "C ? m"):                `f1:2:3: no machine is named "C"`,
	machine("A", "1 ! m") + "|" + machine("B", "2 ? m"):                `f1:2:3: there is no machine "2"`,
	machine("A", "1 ! m") + "|" + machine("A", "0 ? m"):                `f1:1:10: machine "A" is defined twice: first on line 1 of f0`,
	"A: end|" + role("B", "A?m"):                                       "f1: this file has a role automaton, but f0 has session types",
	"A: end|":                                                          "f1: there is no model here",
	"A: end|global protocol P(role A) {}":                              "f1:1:1: this looks like a Scribble protocol",
	"process P {}|process Q {}":                                        "f0: this is read as a model in symsync's language, which is whole in one file",
	"automaton a: initial: 0|automaton b: initial: 0":                  "f0: this is read as an SCM system, which is whole in one file",
}

func TestErrorsNameTheRightFile(t *testing.T) {
	check := func(inputs []read.Input, want string) {
		t.Helper()
		if _, err := read.Files(t.Context(), inputs, nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
	for text, want := range misfits {
		check(split(text), want)
	}
	unnamed := []byte(machine("", "1 ! m"))
	check([]read.Input{{Name: "a", Data: unnamed}, {Name: "./a", Data: unnamed}}, "./a: this file is given twice")
	check([]read.Input{{Name: "a", Data: unnamed}, {Name: "b", Data: make([]byte, limits.FileBytes)}}, "b: the files are too large")
	check(nil, "there is no file")
}

func TestAShellsOrderOfNumberedFilesIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		format, first, second string
		warned                bool
	}{
		{"automata by number", "m10.fsa", "m2.fsa", true},
		{"automata by number", "m2.fsa", "m10.fsa", false},
		{"automata by name", "m10.fsa", "m2.fsa", false},
	} {
		inputs := split(spread[c.format])
		inputs[0].Name, inputs[1].Name = c.first, c.second
		m, err := read.Files(t.Context(), inputs, nil)
		if err != nil || c.warned != (len(m.Warnings) == 1 && m.Warnings[0].Kind == process.FileOrder) {
			t.Errorf("%+v: got %+v, %v", c, m, err)
		}
	}
}

func TestBadStatesMakeTheBuiltInFaultsWarnings(t *testing.T) {
	const plain = "automaton a: initial: 0 state 0:"
	for text, want := range map[string]string{
		plain: "[deadlock orphan reception]",
		plain + " bad_states: (automaton a: in 0: true)": "[invariant]",
	} {
		m, err := read.Files(t.Context(), split(text), nil)
		if err != nil {
			t.Fatal(err)
		}
		var claimed []ir.Kind
		for _, p := range m.Properties {
			if !p.Advisory {
				claimed = append(claimed, p.Kind)
			}
		}
		if got := fmt.Sprint(claimed); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzFiles checks that every error, warning and part points into the file that it names.
func FuzzFiles(f *testing.F) {
	for _, text := range spread {
		f.Add(text)
	}
	for _, table := range []map[string]string{misfits, refused} {
		for text := range table {
			f.Add(text)
		}
	}
	f.Add("A: {end, rec x . B!m; x}|B: rec x . A?m; {x, A?m; end}")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "process") {
			t.Skip("the language has targets of its own")
		}
		inputs := split(text)
		inside := func(name string, pos source.Pos) {
			for _, in := range inputs {
				if file, err := source.Decode(in.Name, in.Data); in.Name == name && (pos.Line == 0 ||
					err == nil && int(pos.Line) <= strings.Count(file.Text, "\n")+1 && int(pos.Column) <= len(file.Line(pos.Line))+1) {
					return
				}
			}
			t.Fatalf("%d:%d is not in %q", pos.Line, pos.Column, name)
		}
		m, err := read.Files(t.Context(), inputs, nil)
		if err != nil {
			e, ok := errors.AsType[*source.Error](err)
			if !ok {
				t.Fatal(err)
			}
			inside(e.File, e.Pos)
			return
		}
		placed := func(pos source.Pos) {
			if (pos.File != "") != (len(inputs) > 1) || pos.Line == 0 {
				t.Fatalf("%+v, with %d files", pos, len(inputs))
			}
			inside(cmp.Or(pos.File, m.File.Name), pos)
		}
		for _, w := range m.Warnings {
			placed(w.Pos)
		}
		for _, part := range m.Parts {
			placed(part.Pos)
		}
	})
}
