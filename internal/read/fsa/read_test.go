package fsa_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"symsync/internal/read/fsa"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func read(text string) (*ir.System, error) {
	file, err := source.Decode("f", []byte(text))
	if err != nil {
		return nil, err
	}
	r, err := fsa.Read(context.Background(), file)
	if err != nil {
		return nil, err
	}
	return &r.System, nil
}

// machine puts transitions on line 3 of a machine A that starts in p.
func machine(transitions string) string {
	return ".outputs A\n.state graph\n" + transitions + "\n.marking p\n.end\n"
}

var readable = map[string]string{
	machine("p 0 ! a q\nq A ? a p"):                                               "A@p: p A!a q, q A?a p",
	machine("p 0!a q q 0? a r r 0 ?a 1 1\n0\n!\n2\np"):                            "A@p: p A!a q, q A?a r, r A?a 1, 1 A!2 p",
	machine("p 0 ! a q\np A ! a q"):                                               "A@p: p A!a q",
	machine("p 0 ! a<int> q\nq 0?a<int>p\np 0 ! a q"):                             "A@p: p A!a<int> q, p A!a q, q A?a<int> p",
	machine("p 0 ! a <int> q\nq 0 ? a < int > p"):                                 "A@p: p A!a<int> q, q A?a<int> p",
	machine("p 0 ! a <int>\n<int> 0 ? a<b>c p"):                                   "A@p: p A!a <int>, <int> A?a<b>c p",
	machine("p 0 ! <temp,m7> q1*q2__\nq1*q2__ 0 ? ok? !p"):                        "A@p: p A!<temp,m7> q1*q2__, q1*q2__ A?ok? !p",
	machine("p 0 ! a <b>c"):                                                       "A@p: p A!a <b>c",
	machine("p tau q\nq break tau\ntau 0 ! tau p"):                                "A@p: p tau q, q tau tau, tau A!tau p",
	machine("p 0 ! send init -- note\n/* a /* b */ c */"):                         "A@p: p A!send init",
	machine("p 0!a q--note\nq 0/* x */?a p/**/"):                                  "A@p: p A!a q, q A?a p",
	machine("p 0 ! a q--r\nq--r 0 ? a/*b p -- note"):                              "A@p: p A!a q--r, q--r A?a/*b p",
	machine("p 0 ! größe 状態"):                                                     "A@p: p A!größe 状態",
	machine(""):                                                                   "A@p:",
	machine("p tau ! a q") + ".outputs tau .state graph .marking x .end":          "A@p: p tau!a q; tau@x:",
	machine("p 1 ! a q") + machine("") + ".outputs\n.state graph .marking x .end": "A@p: p A_2!a q; A_2@p:; M2@x:",
}

func TestRead(t *testing.T) {
	for text, want := range readable {
		if sys, err := read(text); err != nil {
			t.Errorf("%v\nin\n%s", err, text)
		} else if got := cases.Outline(sys); got != want || sys.Queues != ir.Pairwise {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

var unreadable = map[string]string{
	machine("p 0 ! a\nq 0 ? a p"):                   `3:8: expected the target state, found the end of the line`,
	machine("p 0 ! a"):                              `3:8: expected the target state, found the end of the line`,
	machine("p 0 a q"):                              `3:5: expected "!" or "?" after the peer, found "a"`,
	machine("p ! a q"):                              `3:3: expected a peer: a machine's number or name, found "!"`,
	machine("p 0 ! ! a q"):                          `3:7: expected a message, found "!"`,
	machine("p 0 ! a q r\nq 0 ? a p"):               `3:11: expected the end of the line or another transition, found "r"`,
	machine("p 1 ! a q"):                            `3:3: there is no machine "1": machines are numbered from 0, and the last is 0`,
	machine("p -1 ! a q"):                           `3:3: no machine is named "-1"`,
	machine("p a ! a q"):                            `3:3: no machine is named "a"; did you mean "A"?`,
	machine("p A ! a q") + machine(""):              `3:3: peer "A" could mean machine 0 or machine 1`,
	machine("p 0 ! “a” q"):                          `3:7: “ is a curly quote`,
	machine("p 0 ! a q’"):                           `3:9: ’ is a curly quote`,
	machine("p 0 ! a\x1b q"):                        `3:7: a name cannot hold the control character U+001B`,
	machine("– note"):                               `3:1: this is a typographic dash`,
	machine("// note"):                              `3:1: comments start with "--"`,
	machine("# note"):                               `3:1: comments start with "--"`,
	machine("/* a /* b */"):                         `3:1: this comment is never closed`,
	machine("p TAU q"):                              `3:3: keywords are in lower case: write "tau", not "TAU"`,
	machine(".Marking p"):                           `3:1: keywords are in lower case: write ".marking", not ".Marking"`,
	machine(".markng p"):                            `3:1: expected a transition, or ".marking" and the initial state, found ".markng"`,
	machine(".end"):                                 `3:1: expected a transition, or ".marking" and the initial state, found ".end"`,
	machine(".marking p q"):                         `3:12: expected ".end" after the initial state, found "q"`,
	machine("") + "p":                               `6:1: expected ".outputs", which starts a machine, found "p"`,
	".outputs\np 0 ! a q":                           `2:1: expected ".state graph", found "p"`,
	".outputs .state graph p 0 !\n\n\n":             `1:28: expected a message, found the end of the file`,
	strings.Repeat(machine(""), limits.Processes+1): fmt.Sprintf("%d:1: too many processes: the limit is 4,096", 5*limits.Processes+1),
}

func TestErrors(t *testing.T) { cases.CheckFaults(t, read, unreadable) }

func TestAMachineThatSeemsMissingIsWarnedOf(t *testing.T) {
	const missing = "3:3 missing-machine: a machine seems to be missing or out of order: peer 0 is A itself"
	for text, want := range map[string]string{
		machine("p 0 ? order q\nq 0 ! parcel p"):      missing,
		machine("p 0 ? ping q\nq 0 ! ping p"):         missing,
		machine("p 0 ! a q") + machine("p 0 ! a q"):   missing,
		machine("p 1 ! a q") + machine("p 1 ? a q"):   "8:3 missing-machine: a machine seems to be missing or out of order: peer 1 is A_2 itself",
		machine("p 1 ! a q") + machine("p 0 ? a q"):   "",
		machine("p A ! a q"):                          "",
		machine("p 0 ! a q\nq 0 ? a p") + machine(""): "",
	} {
		r, err := fsa.Read(t.Context(), &source.File{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		cases.CheckWarnings(t, text, r.Warnings, want)
	}
}

func TestPartsAndPositions(t *testing.T) {
	sys, err := read(machine("p 0 ! é q\n  q 0 ? b p"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, state := range sys.Processes[0].States {
		for _, id := range slices.Concat(state.Covers, state.Out[0].Covers) {
			got = append(got, fmt.Sprint(sys.Parts[id]))
		}
		got = append(got, fmt.Sprint(state.Out[0].Pos))
	}
	want := []string{"{0 A.p {3 1 }}", "{2 é {3 7 }}", "{3 1 }", "{0 A.q {4 3 }}", "{1 on b from A in A.q {4 3 }}", "{4 3 }"}
	if !slices.Equal(got, want) || len(sys.Parts) != 5 {
		t.Errorf("got %q of %v", got, sys.Parts)
	}
}

func FuzzRead(f *testing.F) {
	cases.Seed(f, readable, unreadable)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text))
		if err != nil {
			return
		}
		if r, err := fsa.Read(t.Context(), file); err != nil {
			cases.Fault(t, err)
		} else {
			roundTrip(t, &r.System)
		}
	})
}
