package lang_test

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"symsync"
	"symsync/internal/process"
	"symsync/internal/read/lang"
	"symsync/internal/read/source"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "1500")
	flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/sample.sym")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// check runs a model, and lists the properties that do not hold.
func check(t *testing.T, text string, queues symsync.Queues) (*symsync.Result, string) {
	t.Helper()
	sys, err := symsync.Parse(t.Context(), "m.sym", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := symsync.Check(t.Context(), sys, symsync.Options{Queues: queues})
	if err != nil {
		t.Fatal(err)
	}
	var open []string
	for _, p := range result.Properties {
		name := strings.TrimSpace(string(p.Kind) + " " + p.Name)
		if p.Status == symsync.Undecided {
			name += "?"
		}
		if p.Status != symsync.Holds {
			open = append(open, name)
		}
	}
	return result, strings.Join(open, "; ")
}

func TestSampleIsProved(t *testing.T) {
	result, _ := check(t, sample(t), "")
	if result.Verdict != symsync.Safe || result.Synchronizability.K != 1 || len(result.Warnings) > 0 {
		t.Errorf("got %+v", result)
	}
}

func TestVerdicts(t *testing.T) {
	const prelude = "message A, B, V(n: 0..3)\n"
	const sendA = "process Q { state S { send A to P } }\n"
	for _, c := range []struct{ name, model, want string }{
		{"nothing is sent", `process P { state S { on A {} } }`, "deadlock"},
		{"end state", `process P { end state S { on A {} } }`, ""},
		{"end state with another message", sendA + `process P { end state S { on B {} } }`, "reception"},
		{"no handlers", sendA + `process P { end state S {} }`, "orphan"},
		{"false guard", sendA + `process P { end state S { on A when false {} } }`, "reception"},
		{"another sender", sendA + `process P { end state S { on A from R {} } }; process R { state S {} }`, "reception"},
		{"own message from another", `process P { end state S { send A to P; on A from R[2] {} } }; process R[i: 1..1] { state S {} }`, "reception"},
		{"choice of waits", sendA + `process P { state S { choose { goto X } or { goto Y } }
			state X { on A { goto Z } }; state Y { on B { goto Z } }; state Z {} }`, "reception"},
		{"ignore yields to on", sendA + `process P { state S { ignore A; on A { goto T } }; state T {} }`, ""},
		{"ignore takes the rest", sendA + `process P { state S { ignore A; on A when false { goto T } }; state T {} }`, "deadlock"},
		{"any handler may run", sendA + `process P { end state S { on A {}; on A { assert false } } }`, "assertion false"},
		{"a handler does not enter again", sendA + `process P { var n: 0..1; end state S { n += 1; on A {} } }`, ""},
		{"goto enters again", sendA + `process P { var n: 0..1; end state S { n += 1; on A { goto S } } }`, "assertion n stays in 0..1"},
		{"failure that no run meets", sendA + `process P { var n: 0..1; end state S { on A { n += 1 } } }`, ""},
		{"sender's index", `process W[i: 1..3] { state S { send V(i) to P } }
			process P { end state S { on V(n) from W[w] { assert n == w } } }`, ""},
		{"sender named by a field", `process W[i: 1..2] { state S { send V(1) to P } }
			process P { end state S { on V(n) from W[n] {} } }`, "reception"},
		{"fault in a guard", `process Q { state S { send V(0) to P } }
			process P { end state S { on V(n) when 1 / n > 0 {} } }`, "assertion 1 / n never divides by zero"},
		{"timeout", `process P { state S { on A {}; anytime { goto T } }; state T {} }`, ""},
		{"spent anytime", `process P { var n: 0..2; state S { anytime when n < 2 { n += 1 } } }`, "deadlock"},
		{"spent anytime in an end state", `process P { var n: 0..2; end state S { anytime when n < 2 { n += 1 } } }`, ""},
		{"closed anytime meets a message", sendA + `process P { var b: bool; end state S { anytime when b {} } }`, "reception"},
		{"empty anytime", `process P { state S { on A {}; anytime { if false { send A to P } } } }`, "deadlock"},
		{"idling", `process P { var b: bool; state S { on A {}; anytime { b = !b } } }`, "deadlock"},
		{"idling takes any of its messages", sendA + `process P { end state S { on B {}; anytime { goto T } }
			end state T { on A {}; anytime { goto S } } }`, ""},
		{"idling takes no other", sendA + `process P { var b: bool; end state S { on B {}; anytime { b = !b } } }`, "reception"},
		{"idling without handlers", `process P { var b: bool; state S { anytime { b = !b } } }`, "deadlock"},
		{"idling in an end state", `process P { var b: bool; end state S { anytime { b = !b; assert b || !b } } }`, ""},
		{"idling through a state that is no end", `process P { end state S { anytime { goto T } }; state T { anytime { goto S } } }`, "deadlock"},
		{"idling without handlers meets a message", sendA + `process P { end state S { anytime { goto T } }; end state T { anytime { goto S } } }`, "reception"},
		{"idling with a way out", `process P { var n: 0..3; state S { anytime { n = (n + 1) % 4 }; anytime when n == 3 { goto T } }; state T {} }`, ""},
		{"spinner beside a sleeper", `process P { var b: bool; state S { anytime { b = !b } } }; process Q { state S { on A {} } }`, "deadlock"},
		{"idling defers a message all the way round", sendA + `process P { always { defer A }; end state S { anytime { goto T } }; end state T { anytime { goto S } } }`, ""},
		{"idling defers it only in part", sendA + `process P { end state S { defer A; anytime { goto T } }; end state T { anytime { goto S } } }`, "reception"},
		{"failed initialiser", `process P { var x: 0..1; var y: 0..1 = 1 / x; state S {} }
			process Q { var z: 0..1; state S { send A to Q; z = 1; on A {} } }
			invariant I: Q.z == 0 && P.x == 0; reachable R: Q.z == 1 || P.x == 1; invariant J: P.x == 0 && !(P at S)
			invariant K: P.y >= 0; reachable Y: P.y >= 0`, "assertion 1 / x never divides by zero; invariant I; invariant K; reachable Y"},
		{"initialiser that may fail", `process P { var x: 0..1 = any 0..1; var y: 0..1 = 1 / x; state S {} }
			invariant I: P.x == 1; invariant J: P at S => P.y == 1`, "assertion 1 / x never divides by zero; invariant I"},
		{"loop with a way out", `process P { state S { while any bool {} } }`, ""},
		{"invariant between sends", `process P { var n: 0..1; state S { n = 1; send A to Q; n = 0 } }
			process Q { end state S { ignore A } }; invariant I: P.n == 0`, "invariant I"},
		{"no invariant within code", `process P { var n: 0..1; state S { n = 1; n = 0 } }; invariant I: P.n == 0`, ""},
		{"no invariant before the start", `process P { var n: 1..2 = any 1..2; state S {} }
			invariant I: P.n > 0 && P at S; reachable Two: P.n == 2; reachable Zero: !(P.n > 0)`, "reachable Zero"},
		{"invariant before a chosen send", `process P { var n: 0..2; state S { n = any 1..2; send A to Q; n = 0 } }
			process Q { end state S { ignore A } }; reachable One: P.n == 1; reachable Two: P.n == 2`, ""},
		{"invariant within anytime", `process P { var n: 0..1; state S { anytime { n = 1; send A to Q; n = 0 } } }
			process Q { end state S { ignore A } }; invariant I: P.n == 0`, "invariant I"},
		{"fault in a property", `process P[i: 1..2] { var n: 0..2; state S {} }
			invariant I: P[P[1].n].n == 0; reachable R: P[P[1].n].n == 0; invariant J: P[1].n > 0 => P[P[1].n].n == 0`, "invariant I; reachable R"},
		{"arithmetic", `const Table: [1..2][bool]0..9 = [[1, 2], 7]
			process P { state S {
				assert -1 % 3 == 2 && -1 / 3 == -1 && 7 % -2 == -1 && 2 + 3 * 4 == 14 && 9 - 3 - 2 == 4
				assert (false => false => false) && min(1, 2) == 1 && max(1, 2) == 2 && (false ? 1 : 2) == 2
				assert sum(i in 1..2: Table[i][true]) == 9 && count(i, j in 1..3: i < j) == 3
				assert (forall i in 1..0: false) && !(exists i in 1..0: true)
			} }`, ""},
		{"a value comes before its place", `process P { var a: [0..1]bool; var i: 0..1
			fun bump(): bool { i = 1; return true }; state S { a[i] = bump(); assert a[1] } }`, ""},
		{"arrays are values", `message Both(a: [1..2]bool)
			process P { var a: [1..2]bool = [true, false]; end state S {
				a = [a[2], a[1]]; send Both(a) to P; a[2] = false
				on Both(b) { assert b[2] && !b[1] && a != b; a = b; assert a == b }
			} }`, ""},
		{"keywords as names", `enum State { Idle }; message M(from: 1..2, to: State)
			process P { var state: State; var count: 0..2; var end: bool; end state Idle {
				count = 1; end = true; send M(from: count, to: state) to P
				on M(from, to) from P when from == count { state = to; assert end }
			} }`, ""},
		{"names in any script", "message Grüße; process 门 { var zähler: bool; state Offen { send Gru\u0308ße to 门; on Grüße { zähler = true } } }\n" +
			"invariant Ω: !门.zähler", "deadlock; invariant Ω"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, got := check(t, prelude+c.model, ""); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWhomAStateListensTo(t *testing.T) {
	const senders = "message A, B\nprocess Q { state S { send A to P } }\nprocess R { state S {} }\n"
	for handlers, want := range map[string]string{
		"on A when false {}":            "reception",
		"on B from Q {}":                "reception",
		"on B from R {}":                "deadlock",
		"on B from Q {}; on B from R{}": "deadlock",
		"on B from Q {}; on B {}":       "reception",
	} {
		if _, got := check(t, senders+"process P { state S { "+handlers+" } }", symsync.Pairwise); got != want {
			t.Errorf("%s: got %q, want %q", handlers, got, want)
		}
	}
}

func TestAutomata(t *testing.T) {
	for _, c := range []struct{ name, model, want string }{
		{"only what is sent is received", `message V(n: 0..1000000)
			process P { state S { send V(7) to Q } }; process Q { state S { on V(n) { send V(n + 1) to P } } }`,
			"P@S: S Q!V(n: 7) S; Q@S: S P?V(n: 7) S, S P!V(n: 8) S"},
		{"a choice of sends is one state", `message V(b: bool); process P { state S { send V(any bool) to P; goto S } }`,
			"P@S: S P!V(b: false) S, S P!V(b: true) S"},
		{"a choice at the start", `process P { state S { choose { goto X } or { goto Y } }; state X {}; state Y {} }`,
			"P@start: start tau X, start tau Y"},
		{"dead variables", `message A; process P { var x: 0..99; state S { x = any 0..99; assert x < 100; send A to P; goto S } }`,
			"P@S: S P!A S"},
		{"families take turns", `type I = 1..2; process P[i: I] { state S {} }; process Q[i: I] { state S {} }; process R[i: 1..2] { state S {} }`,
			"P[1]@S:; Q[1]@S:; P[2]@S:; Q[2]@S:; R[1]@S:; R[2]@S:"},
	} {
		if got := cases.Outline(cases.Parse(t, "m.sym", c.model)); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestValuesShowWhatIsLive(t *testing.T) {
	p := cases.Parse(t, "m.sym", `message A
		process P { var a: [1..2]0..3 = [2, 3]; var seen = true; var dead = true
			state S { send A to P; assert a[2] == 3; send A to P } }
		invariant I: P.seen`).Processes[0]
	var got []string
	for _, s := range p.States {
		got = append(got, strings.Join(s.Values, "|"))
	}
	if want := []string{"[_, 3]|true|", "|true|", "|true|"}; !slices.Equal(got, want) || !slices.Equal(p.Vars, []string{"a", "seen", "dead"}) {
		t.Errorf("got %q for %q, want %q", got, p.Vars, want)
	}
}

func TestFailuresNameTheirValues(t *testing.T) {
	for statement, want := range map[string]string{
		`assert x < 2 /* small */ && a[1], "too big"`: "4:1 x < 2 && a[1]: in P[1], assert x < 2 && a[1] failed when x = 2: too big",
		"assert forall i in 1..2: a[i]":               "4:1 forall i in 1..2: a[i]: in P[1], assert forall i in 1..2: a[i] failed when i = 2, a[2] = false",
		"x = x + self":                                "4:5 x stays in 0..2: in P[1], x would be 3, outside 0..2 when x = 2, self = 1",
		"a[x + 1] = true":                             "4:3 the index of a stays in 1..2: in P[1], the index of a would be 3, outside 1..2 when x = 2",
		"send V(x) to P[1]":                           "4:8 the field n of V stays in 0..1: in P[1], the field n of V would be 2, outside 0..1 when x = 2",
		"send V(0) to P[x]":                           "4:16 the index of P stays in 1..1: in P[1], the index of P would be 2, outside 1..1 when x = 2",
		"x = 1 % (x - 2)":                             "4:5 1 % (x - 2) never divides by zero: in P[1], 1 % (x - 2) divides by zero when x = 2",
		"x = x * 2000000000 * 0":                      "4:5 x * 2000000000 fits in 32 bits: in P[1], x * 2000000000 does not fit in 32 bits when x = 2",
		"while x > 0 { x = any 1..2 }; x = 0":         "4:1 the loop can end or communicate: in P[1], the loop in S can never communicate again when x = 1",
		"while x > 1 { }":                             "4:1 the loop can end or communicate: in P[1], the loop in S can never communicate again when x = 2",
		"goto S":                                      "3:7 the loop can end or communicate: in P[1], the loop in S can never communicate again",
	} {
		sys := cases.Parse(t, "m.sym", "message V(n: 0..1)\nprocess P[self: 1..1] { var x: 0..2 = 2; var a: [1..2]bool = [true, false]\nstate S {\n"+statement+"\n} }")
		initial := []ir.StateID{sys.Processes[0].Initial}
		if len(sys.Claims) != 1 || !process.Evaluator(sys.Claims[0].Target)(initial) {
			t.Errorf("%s: want one failed property, got %v", statement, sys.Claims)
			continue
		}
		claim := sys.Claims[0]
		why, _ := claim.Explain(initial)
		if got := fmt.Sprintf("%d:%d %s: %s", claim.Pos.Line, claim.Pos.Column, claim.Name, why); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", statement, got, want)
		}
	}
}

func TestWhichAssertionsAreListed(t *testing.T) {
	var got []string
	for _, claim := range cases.Parse(t, "m.sym", `invariant First: true
		process P[i: 1..3] { var x: 0..2; state S { assert 1 < 2; x = 1; x = i }; state Unused { assert false } }`).Claims {
		got = append(got, claim.Name)
	}
	if want := []string{"First", "1 < 2", "x stays in 0..2", "false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWarnings(t *testing.T) {
	result, _ := check(t, `message A, B
		process Q { state S { send A to P[2] } }
		process P[i: 1..2] { var n: 0..2
			state Passed { goto S }
			end state S { on A { n += 1; if n == 2 { goto Twice } }; on B {}; anytime when n > 2 {}; ignore B }
			state Twice { send B to Q } }`, "")
	var got []string
	for _, w := range result.Warnings {
		got = append(got, w.Name)
	}
	slices.Sort(got)
	if want := []string{"B", "B in Q", "P.Twice", "anytime when n > 2 in P.S", "on B in P.S"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhatAConstantSwitchesOffEarnsNoWarning(t *testing.T) {
	result, _ := check(t, `const BUG = false; message A, B
		process P { var n: 0..1
			end state S { anytime when BUG && n == 0 { send A to Q; goto Broken }; anytime when n == 1 {} }
			state Broken {} }
		process Q { end state S { on A {}; on B {} } }`, "")
	var got []string
	for _, w := range result.Warnings {
		got = append(got, w.Name)
	}
	slices.Sort(got)
	if want := []string{"B", "anytime when n == 1 in P.S", "on B in Q.S"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func compile(t testing.TB, text string, defines map[string]string) *ir.System {
	t.Helper()
	sys, err := lang.Compile(t.Context(), &source.File{Name: "m.sym", Text: text}, defines)
	if err != nil {
		t.Fatal(err)
	}
	return cases.List(t, sys)
}

func TestDefines(t *testing.T) {
	sys := compile(t, `const Twice = 2 * N; const N = 1; const On = false; const Mode = Slow; enum Speed { Slow, Fast }
		message M(n: -9..9, on: bool, mode: Speed); process P { state S { send M(Twice, On, Mode) to P } }`,
		map[string]string{"N": "-4", "On": "true", "Mode": "Fast"})
	if want := []string{"M(n: -8, on: true, mode: Fast)"}; !slices.Equal(sys.Labels, want) {
		t.Errorf("got %q, want %q", sys.Labels, want)
	}
}

func TestCompilingIsRepeatable(t *testing.T) {
	first := compile(t, sample(t), nil)
	for range 10 {
		again := compile(t, sample(t), nil)
		for i := range max(len(first.Claims), len(again.Claims)) {
			first.Claims[i].Explain, again.Claims[i].Explain = nil, nil
		}
		if !reflect.DeepEqual(first, again) {
			t.Fatal("two compilations differ")
		}
	}
}
