package sessiontypes_test

import (
	"context"
	"strings"
	"testing"

	"symsync/internal/read/limits"
	"symsync/internal/read/sessiontypes"
	"symsync/internal/read/source"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func read(text string) (*ir.System, error) {
	r, err := sessiontypes.Read(context.Background(), &source.File{Name: "f", Text: text + "\n"})
	if err != nil {
		return nil, err
	}
	return &r.System, nil
}

var readable = map[string]string{
	"A: rec x . B!ask; { B?yes; x, B?no<int>; end } B: end": "A@s0: s0 B!ask s1, s1 B?yes s0, s1 B?no<int> s2; B@s0:",
	"A: {A!a; end, {A?b; end, A!a < int >; end}}":           "A@s0: s0 A!a s1, s0 A?b s2, s0 A!a<int> s3",
	"A: rec x . A!a; rec x . A!b; x":                        "A@s0: s0 A!a s1, s1 A!b s1",
	"A: rec x . {A!a; rec x . A!b; x, A!c; x}":              "A@s0: s0 A!a s1, s0 A!c s0, s1 A!b s1",
	"A: rec x . A!a; {x, end, A!b; end}":                    "A@s0: s0 A!a s1, s1 A!b s2",
	"A: rec x . A!a; rec y . x":                             "A@s0: s0 A!a s0",
	"A: rec x . A!a; rec x . x":                             "A@s0: s0 A!a s1",
	"A: rec x . rec y . {A!a; x, A!b; y}":                   "A@s0: s0 A!a s0, s0 A!b s0",
	"A: {rec x . A!a; x, A!b; end}":                         "A@s0: s0 A!a s0, s0 A!b s1",
	"A: rec x . x":                                          "A@s0:",
	"Rec: End!end; end End: Rec?rec; end":                   "Rec@s0: s0 End!end s1; End@s0: s0 Rec?rec s1",
	"Tür/* a /* b */ */:Tür -- c\n!größe;end":               "Tür@s0: s0 Tür!größe s1",
}

func TestRead(t *testing.T) {
	for text, want := range readable {
		if sys, err := read(text); err != nil {
			t.Error(err)
		} else if got := cases.Outline(sys); got != want || sys.Queues != ir.Pairwise {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

var unreadable = map[string]string{
	"A: A!a; x":                         `1:9: variable "x" is not bound; bind it with "rec"`,
	"A: rec loop . A!a; lop":            `1:20: variable "lop" is not bound; did you mean "loop"?`,
	"A: {rec x . A!a; x, A!b; x}":       `1:26: variable "x" is not bound`,
	"A: rec x . A!a; x B: A?a; x":       `1:27: variable "x" is not bound`,
	"Client: Sever!a; end\nServer: end": `1:9: role "Sever" is not defined; did you mean "Server"?`,
	"A: end\nA: end":                    `2:1: role "A" is defined twice: first on line 1`,
	"A: B!a;\nB: end":                   `2:1: expected a type before the entry for "B"`,
	"A: A!a":                            `1:7: expected ";" and the rest of the type, or "; end", found the end of the file`,
	"A: A!; end":                        `1:6: expected a message, found ";"`,
	"A: A!a<int; end":                   `1:7: expected one name between "<" and ">"`,
	"A: {A!a; end\nB: end":              `2:1: expected "," or "}" for the "{" on line 1, found "B"`,
	"A: {}":                             `1:5: expected a type: `,
	"A: end;":                           `1:7: expected a role and its type`,
	"A B!a; end":                        `1:3: expected ":" after the role "A", found "B"`,
	"A: rec x A!a; x":                   `1:10: expected "." after the variable, found "A"`,
	"A: rec . end":                      `1:8: expected a variable after "rec", found "."`,
	"A: rec end . end":                  `1:8: expected a variable after "rec", found "end"`,
	"A: Rec x . x":                      `1:4: keywords are in lower case: write "rec", not "Rec"`,
	"A: END":                            `1:4: keywords are in lower case: write "end", not "END"`,
	"A: A!“a”; end":                     `1:6: “ is a curly quote`,
	"A: end // note":                    `1:8: comments start with "--"`,
	"A: end /* note":                    `1:8: this comment is never closed`,
	"A: " + strings.Repeat("{", 1e6):    `1:1004: types are nested too deeply: the limit is 1000 levels`,
}

func TestErrors(t *testing.T) { cases.CheckFaults(t, read, unreadable) }

func TestWarnings(t *testing.T) {
	const dropped, whole = "dropped-branch: this branch is dropped, since it has no action, so A cannot ", "rec-in-branch: x names the whole choice, so A may take the other branches each time round; to repeat this branch alone, "
	for text, want := range map[string]string{
		"A: rec x . A!a; {A!b; x, x}":         "1:26 " + dropped + `go back to x from here; to let it, write out how x starts in place of the branch: "A!a; ..."`,
		"A: rec x . A?a; {x}":                 "1:18 " + dropped + `go back to x from here; to let it, write out how x starts in place of the branch: "A?a; ..."`,
		"A: rec x . A!a; {rec y . x, A!b; x}": "1:26 " + dropped + "go back to x",
		"A: {end, A?a; end}":                  "1:5 " + dropped + `end here; to let it, start the branch with a message, as in "A?stop; end"`,
		"A: {{end, end}, A!a; end}":           "1:6 " + dropped + "end\n1:11 " + dropped + "end",
		"A: A!a; rec x . x":                   `1:17 dropped-branch: no action lies between "rec x" and this x`,
		"A: rec x . {x}":                      `1:13 dropped-branch: no action lies between "rec x" and this x`,

		"A: {A!off; end, rec x . A!a; x}":                          "1:17 " + whole + `write "A!a; rec x . A!a; x"; or, if all were meant, move "rec x ." before the "{"`,
		"A: {rec x. A!x; {A?b;x, A?c;end} -- c\n, A!off; end}":     "1:5 " + whole + `write "A!x; {A?b; rec x . A!x; {A?b; x, A?c; end}, A?c; end}"`,
		"A: {A!off; end, {rec x . A!a; rec y . {A!b; x, A!c; y}}}": "1:18 " + whole + `write its first round out before the "rec"`,

		"A: end":                             "",
		"A: A!a; {end}":                      "",
		"A: {rec x . {A!a; x, A!b; end}}":    "",
		"A: {rec x . A!a; end, A!b; end}":    "",
		"A: {A!a; rec x . A!a; x, A!b; end}": "",
		"A: rec x . {A!a; x, A!b; end}":      "",
	} {
		r, err := sessiontypes.Read(t.Context(), &source.File{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		cases.CheckWarnings(t, text, r.Warnings, want)
	}
}

func TestWarningsPastTheLimitAreCounted(t *testing.T) {
	r, err := sessiontypes.Read(t.Context(), &source.File{Text: "A: {" + strings.Repeat("end, ", limits.Warnings+7) + "A!a; end}"})
	if err != nil || len(r.Warnings) != limits.Warnings || !strings.HasSuffix(r.Warnings[limits.Warnings-1].Text, "(7 more warnings are not shown)") {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestLengthIsNotNesting(t *testing.T) {
	const n = 100 * limits.Nesting
	sys, err := read("A: " + strings.Repeat("rec x . A!a; ", n) + "x")
	if err != nil || len(sys.Processes[0].States) != n {
		t.Fatal(err)
	}
}

func FuzzRead(f *testing.F) {
	cases.Seed(f, readable, unreadable)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text))
		if err != nil {
			return
		}
		r, err := sessiontypes.Read(t.Context(), file)
		if err != nil {
			cases.Fault(t, err)
			return
		}
		sys := &r.System
		// Each "!" or "?" outside a comment is one transition, but for repeats, which need a variable.
		// Each transition is at its peer's name.
		marks := strings.Count(file.Text, "!") + strings.Count(file.Text, "?")
		for _, p := range sys.Processes {
			for _, state := range p.States {
				for _, step := range state.Out {
					marks--
					at := string([]rune(file.Line(step.Pos.Line))[step.Pos.Column-1:])
					if !strings.HasPrefix(at, sys.Processes[step.Peer].Name) || int(step.To) >= len(p.States) {
						t.Fatalf("%+v in %s", step, cases.Outline(sys))
					}
				}
			}
		}
		if marks != 0 && !strings.Contains(file.Text, "--") && !strings.Contains(file.Text, "/*") && (marks < 0 || !strings.Contains(file.Text, "rec")) {
			t.Fatalf("read as %s", cases.Outline(sys))
		}
	})
}
