package read_test

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"symsync/internal/read"
	"symsync/internal/read/limits"
	"symsync/internal/testkit/cases"
)

func TestEveryKnownCaseLoads(t *testing.T) {
	rows := cases.All(t)
	if len(rows) == 0 {
		t.Fatal("no cases")
	}
	for _, row := range rows {
		if sys := row.Load(t); len(sys.Processes) == 0 || len(sys.Labels) == 0 {
			t.Errorf("%s: read as an empty system", row.File)
		}
	}
}

const automaton = ".outputs A\n.state graph\ns0 0 ! a s1\n.marking s0\n.end\n"

func TestFormatGoesByContent(t *testing.T) {
	for _, text := range []string{automaton, "A: A!a; end"} {
		for _, before := range []string{"", "\ufeff", "-- process\r\n", "/* A: /* .outputs */\nprocess P {} */ "} {
			if got := cases.Outline(cases.Parse(t, "model.sym", before+text)); got != "A@s0: s0 A!a s1" {
				t.Errorf("%q: got %s", before+text, got)
			}
		}
	}
}

var refused = map[string]string{
	"":                                    "f: there is no model here",
	" -- a\n// b\n/* c */":                "f: there is no model here",
	"// note\n" + automaton:               `f:1:1: comments start with "--"`,
	"– note\nA: end":                      "f:1:1: this is a typographic dash",
	"My model\n" + automaton:              `f:1:1: expected ".outputs"`,
	strings.ToUpper(automaton):            "f:1:1: keywords are in lower case",
	"A B!a; end":                          `f:1:3: expected ":"`,
	"#define N 2\nmtype = { a };":         "f:2:1: this looks like Promela",
	"active [2] proctype A() { skip }":    "f:1:1: this looks like Promela",
	"// P\nevent ePing: int;":             "f:2:1: this looks like the P language",
	"enum E { a }\n machine Client\n{\n}": "f:2:2: this looks like the P language",
	"scm ping :\nnb_channels = 1 ;":       `f:2:18: expected "automaton"`,
	"-- note\nautomaton a :":              `f:1:1: comments start with "//"`,
	"My model\nautomaton a :":             `f:1:1: expected "automaton"`,
	"digraph G { a -> b }":                "f:1:13: this edge has no label",
	"graph G { a -- b }":                  "f:1:1: this looks like an undirected Graphviz drawing",
	`{\rtf1\ansi A: end}`:                 "f:1:1: this looks like rich text",
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range refused {
		if _, err := read.System(t.Context(), "f", []byte(text), nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestOtherFormatsAreNamedInOneLineWhateverTheirCommentsSay(t *testing.T) {
	for _, c := range []struct{ name, code, comments string }{
		{"Promela", "active proctype A() { skip }", "/*%s*/ | //%v"},
		{"the P language", "machine Client {}", "/*%s*/ | //%v"},
		{"TLA+", "---- MODULE Commit ----", `(*%s*) | (* (* *)%s*) | \*%v`},
		{"a Scribble protocol", "global protocol P(role A, role B) {}", "(*%s*) | /*%s*/ | (*)%v | //%v"},
		{"a Scribble protocol", "aux protocol P(role A) {}", "(*%s*)"},
		{"an mpstk context", "s[a]: b⊕{m(Int) . end},", "#%v"},
		{"an mpstk context", "s[a]: μ(t) b&m . t", "#%v"},
	} {
		for form := range strings.SplitSeq(c.comments, " | ") {
			for _, words := range []string{"\nprocess P {\n", "\n.outputs\n", "\nautomaton a :\n", "\nevent e;\nchan c = [1]\nEXTENDS Naturals\n"} {
				if strings.Contains(form, "%v") {
					words = strings.ReplaceAll(words, "\n", " ")
				}
				comment := fmt.Sprintf(form, words) + "\n"
				want := fmt.Sprintf("f:%d:1: this looks like %s", strings.Count(comment, "\n")+1, c.name)
				_, err := read.Files(t.Context(), []read.Input{{Name: "f", Data: []byte(comment + c.code + "\n" + comment + "x")}}, nil)
				if err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "\n") {
					t.Errorf("%s%s\n got %v\nwant %s", comment, c.code, err, want)
				}
			}
		}
	}
}

func TestADefineIsNeverIgnored(t *testing.T) {
	_, err := read.System(t.Context(), "f", []byte(automaton), map[string]string{"N": "1", "M": "2"})
	if err == nil || !strings.Contains(err.Error(), "cannot set M") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	if _, err := read.System(t.Context(), "f", make([]byte, limits.FileBytes+1), nil); err == nil || !strings.Contains(err.Error(), "the limit is 64 MiB") {
		t.Errorf("got %v", err)
	}
	_, err := read.System(t.Context(), "f", []byte("A: "+strings.Repeat("A!a;\n", limits.LocalStates)+"end"), nil)
	if got := cases.Fault(t, err); got != "1048577:1: too many local states in one process: the limit is 1,048,576" {
		t.Errorf("got %s", got)
	}
}

func TestMemoryGrowsLinearly(t *testing.T) {
	allocated := func(data []byte) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		cases.Parse(t, "f", string(data))
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	large := chains(50_000)
	for format, data := range chains(5_000) {
		if small, large := allocated(data), allocated(large[format]); large > 15*small {
			t.Errorf("%s: %d bytes, and %d for ten times the model", format, small, large)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		models := chains(n)
		for _, format := range []string{"automata", "session", "graph", "channels"} {
			b.Run(fmt.Sprint(format, "/", n), func(b *testing.B) {
				b.SetBytes(int64(len(models[format])))
				for b.Loop() {
					if _, err := read.System(b.Context(), "f", models[format], nil); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestAnythingElseIsTheLanguage(t *testing.T) {
	const model = "// A: end\nconst N = 1\ntype Node = 1..N\nprocess P[self: Node] { state Done {} }"
	sys, err := read.System(t.Context(), "model.fsa", []byte(model), map[string]string{"N": "3"})
	if err != nil || len(sys.Processes) != 3 {
		t.Errorf("got %+v, %v", sys, err)
	}
}

func TestTheManualsModelsLoad(t *testing.T) {
	manual, err := os.ReadFile("../../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	for fence, want := range map[string]string{
		"fsa":     "Server@ready: ready Client?ask busy, busy tau done, done Client!answer ready",
		"dot":     "Server@0: 0 Client?ask 1, 1 Client!price 2",
		"scm":     "host@0: 0 guest?knock 1, 1 guest!welcome 2",
		"session": "Server@s0: s0 Client?ask s1, s1 Client!yes s0, s1 Client!no<int> s2",
	} {
		_, rest, _ := strings.Cut(string(manual), "```"+fence)
		model, _, _ := strings.Cut(rest, "```")
		if got := cases.Outline(cases.Parse(t, fence, model)); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s", fence, got)
		}
	}
}
