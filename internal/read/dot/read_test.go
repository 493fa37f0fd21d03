package dot_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"symsync/internal/read/assemble"
	"symsync/internal/read/dot"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func result(text string) (*assemble.Result, error) {
	file, err := source.Decode("f", []byte(text))
	if err != nil {
		return nil, err
	}
	return dot.Read(context.Background(), file)
}

func read(text string) (*ir.System, error) {
	r, err := result(text)
	if err != nil {
		return nil, err
	}
	return &r.System, nil
}

// graph puts statements on line 2 of the role A.
func graph(statements string) string { return "digraph A {\n" + statements + "\n}\n" }

// labelled has one edge, whose label starts at 2:15.
func labelled(label string) string { return graph(`0 -> 1 [label="` + label + `"]`) }

var readable = map[string]string{
	graph("3;\n0;\n0 -> 3 [label=\"A?b()\", ];\n3 -> 0 [label=\"A!a(n: i32)\",\n];"):     "A@3: 3 A!a 0, 0 A?b 3",
	graph(`"s 1"->t->-1.5[color=red;label="A!a"][w=2] t [label="x", shape=box]`):         "A@s 1: s 1 A!a t, t A!a -1.5",
	graph(`rankdir=LR; NODE [shape=circle] graph [label=<<b>A</b>>] 0->1 [label=<A!a>]`): "A@0: 0 A!a 1",
	graph(`edge [label="A!a"] 0->1 1->2 [label="A?a"] "node"->0 0->1`):                   "A@0: 0 A!a 1, 1 A?a 2, node A!a 0",
	"# 1\n// 2\n/* 3 /* */ strict Digraph \"Tür\" {0->0[\"label\"=\"Tür!größe\"]}":       "Tür@0: 0 Tür!größe 0",
	labelled("B!a()") + "digraph B {}":                                                   "A@0: 0 B!a 1; B@0:",
	labelled(" A ! a ( f(x), y ) "):                                                      "A@0: 0 A!a 1",
	labelled(`A!a(s: string{s <> \"//\"})`):                                              "A@0: 0 A!a 1",
	labelled("A!a\\\nb()"):                                                               "A@0: 0 A!ab 1",
	labelled("A?(int)"):                                                                  "A@0: 0 A?() 1",
	labelled("{m: int} A?a(n: n:int{(n)>(m)})[(m)+(1)]"):                                 "A@0: 0 A?a 1",
	labelled("A?a(n: (n:int{n > 0})[n]"):                                                 "A@0: 0 A?a 1",
}

func TestRead(t *testing.T) {
	for text, want := range readable {
		if sys, err := read(text); err != nil {
			t.Error(err)
		} else if got := cases.Outline(sys); got != want || sys.Queues != ir.Pairwise {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

var unreadable = map[string]string{
	labelled("a"):                              `2:15: this label is no action: expected "Peer!message()" or "Peer?message()", found "a"`,
	labelled(""):                               `2:15: this label is no action`,
	labelled("A!"):                             `2:15: this label is no action`,
	labelled("!a()"):                           `2:15: this label is no action`,
	labelled("A!a(), A!b()"):                   `2:15: a label is one action, but this one goes on with ", A!b()"`,
	labelled(`A!a()\nA!b()`):                   `2:15: a label is one action`,
	labelled("A!a(int"):                        `2:15: a label is one action, but this one goes on with "(int"`,
	labelled("Shop!a()"):                       `2:15: role "Shop" is not defined; if it is in a file of its own, give all the files together`,
	labelled("a!a()"):                          `2:15: role "a" is not defined; did you mean "A"?`,
	labelled("A!a") + labelled("A!b"):          `4:9: role "A" is defined twice: first on line 1`,
	labelled("A!a") + "x":                      `4:1: expected "digraph", which starts a role, found "x"`,
	graph("0 -> 1;"):                           `2:1: this edge has no label`,
	graph("0; 1;"):                             `1:9: there is no edge here`,
	graph("0 -- 1"):                            `2:3: an edge needs a direction`,
	graph("0 -> {1 2}"):                        `2:6: expected the edge's target state, found "{"`,
	graph("0:n -> 1"):                          `2:2: expected a state, an edge or "}", found ":"`,
	graph("subgraph s { 0 }"):                  `2:1: symsync does not read subgraphs`,
	graph(`0 -> 1 [label="A!a", label="A!b"]`): `2:22: this is a second label`,
	graph(`0 -> 1 [label=A!a]`):                `2:16: expected an attribute or "]", found "!"`,
	graph(`0 -> 1 [label=“A!a”]`):              `2:15: “ is a curly quote, as word processors make; write a straight one`,
	graph(`0 –> 1`):                            `2:3: this is a typographic dash`,
	graph(`0 -> 1 [label="A!a]`):               `2:15: this quote is never closed`,
	graph("\"a\x1b\""):                         `2:1: a name cannot hold the control character U+001B`,
	graph(`""`):                                `2:1: a name cannot be empty`,
	graph("/* note"):                           `2:1: this comment is never closed`,
	"digraph A { 0;":                           `1:15: expected a state, an edge or "}", found the end of the file`,
	"digraph A { 0;\ndigraph B {}":             `2:1: expected "}" before the next graph`,
	strings.Repeat("digraph A {}\n", limits.Processes+1): "4097:1: too many processes",
	graph("0" + strings.Repeat("->0", limits.Nesting+1)): "2:3004: too many edges in one statement",
}

func TestErrors(t *testing.T) { cases.CheckFaults(t, read, unreadable) }

func TestARefinementIsNotDroppedInSilence(t *testing.T) {
	for text, want := range map[string]string{
		labelled("A!a(n: i32)"):                       "",
		graph(`0->1->2 [label="A!a(n: i32{n > 0})"]`): "2:16 ignored-text: refinements are not checked",
	} {
		r, err := result(text)
		if err != nil {
			t.Fatal(err)
		}
		cases.CheckWarnings(t, text, r.Warnings, want)
	}
}

// nuscr calls every graph G.
func TestAGraphWithoutARolesNameTakesItsFiles(t *testing.T) {
	for files, want := range map[string]string{
		"x/Shop.dot G Bank | Bank.gv G Shop":            "Shop Bank",
		"Shop@Sale.dot G Bank | Sale_Bank_2.dot G Shop": "Shop Bank",
		"one.dot G Bank | two.dot Bank G":               "G Bank",
		"G.dot G Bank | Bank.dot G G":                   "G Bank",
		"my_shop.dot G Bank | two.dot Bank my_shop":     "my_shop Bank",
		"Shop.dot G Bank":                               `Shop.dot:1:27: role "Bank" is not defined`,
		"Shop.dot G Bank | Post.dot G Bank":             `Shop.dot:1:27: role "Bank" is not defined`,
		"one.dot G Bank | Bank.dot G Shop":              `one.dot:1:9: this graph does not say which role it is`,
		"Shop.dot G Shop | x/Shop.dot G Shop":           `x/Shop.dot:1:9: role "Shop" is defined twice: first on line 1 of Shop.dot`,
	} {
		var sources []*source.File
		for file := range strings.SplitSeq(files, "|") {
			f := strings.Fields(file)
			sources = append(sources, &source.File{Name: f[0], Text: fmt.Sprintf(`digraph %s { 0 -> 1 [label="%s!a()"] }`, f[1], f[2])})
		}
		for _, file := range sources {
			file.Among = sources
		}
		r, err := dot.Read(t.Context(), sources...)
		got := fmt.Sprint(err)
		if err == nil {
			got = r.Processes[0].Name + " " + r.Processes[1].Name
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", files, got, want)
		}
	}
}

// FuzzRead checks that whatever is read, written out as nuscr would, is read as the same again.
func FuzzRead(f *testing.F) {
	cases.Seed(f, readable, unreadable)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text))
		if err != nil {
			return
		}
		r, err := dot.Read(t.Context(), file)
		if err != nil {
			cases.Fault(t, err)
			return
		}
		var plain strings.Builder
		for _, p := range r.Processes {
			fmt.Fprintf(&plain, "digraph %s {\n", quote(p.Name))
			for _, state := range p.States {
				fmt.Fprintf(&plain, "%s;\n", quote(state.Name))
			}
			for _, state := range p.States {
				for _, step := range state.Out {
					message := strings.TrimSuffix(r.Labels[step.Label], "()")
					fmt.Fprintf(&plain, "%s -> %s [label=\"%s%c%s()\", ];\n", quote(state.Name), quote(p.States[step.To].Name), r.Processes[step.Peer].Name, "!?"[step.Op], message)
				}
			}
			plain.WriteString("}\n")
		}
		if strings.Contains(file.Text, `\`) {
			return // Graphviz has no way to quote a name that ends in a backslash
		}
		again, err := dot.Read(t.Context(), &source.File{Name: "f", Text: plain.String()})
		if err != nil || cases.Outline(&again.System) != cases.Outline(&r.System) {
			t.Fatalf("%v\nread as %s", err, &plain)
		}
	})
}

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `\"`) + `"` }
