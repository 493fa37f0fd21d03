package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"symsync"
	"symsync/internal/process"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

func TestValuesPrintAsWritten(t *testing.T) {
	m := cases.Model(t, "m.sym", `type Id = 1..3; record Entry { term: 0..2, by: Id? }
		message M(s: set[1..64], l: list[Entry, 3], o: Id?)
		process P { state S { send M({64, 3, 1}, [Entry(1, none), Entry(term: 0, by: 2)], none) to P } }`)
	x := m.Open(nil)
	got := x.Label(x.State(0, x.Initial(0)).Own[0].Label).Text
	if want := "M(s: {1, 3, 64}, l: [Entry(term: 1, by: none), Entry(term: 0, by: 2)], o: none)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFaultHasItsMessageAndItsCalls(t *testing.T) {
	m := cases.Model(t, "m.sym", `fun half(n: 0..9): 0..9 { assert n % 2 == 0, "odd"; return n / 2 }
		process P { var x: 0..9 = 3
			fun shrink() { x = half(x) }
			state S { shrink() } }`)
	x := m.Open(nil)
	fault := x.Describe(0, x.Initial(0)).Fault
	got := []string{fault.What, fault.Message}
	for _, call := range fault.Calls {
		got = append(got, fmt.Sprint(call.Function, call.Pos.Line))
	}
	if want := []string{"assert n % 2 == 0 failed when x = 3, n = 3", "odd", "half3", "shrink4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEachFairHandlerIsATaskOfItsOwn(t *testing.T) {
	m := cases.Model(t, "m.sym", `lossy message M(n: 1..2)
		process P { always { unfair anytime { goto T } }
			state S { anytime i in 1..2 { send M(i) to P } }; state T {} }
		eventually Each: forall i in 1..2: P at S ~> P at T
		eventually Once: P at T`)
	x := m.Open(nil)
	var got []string
	for _, move := range x.State(0, x.Initial(0)).Own {
		got = append(got, fmt.Sprint(move.Op, move.Lost, move.Task))
	}
	slices.Sort(got)
	if want := []string{"send false 1", "send false 2", "silent false -1", "silent true 1", "silent true 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	claims := slices.DeleteFunc(slices.Clone(m.Properties), func(p process.Property) bool { return p.Kind != ir.Eventually })
	each, once := claims[0].Promises, claims[1].Promises
	start := []ir.StateID{x.Initial(0)}
	if len(each) != 2 || each[1].For != "i = 2" || !x.Meets(each[1].If, start) || x.Meets(each[1].Then, start) || once[0].If != process.AtStart {
		t.Errorf("got the promises %v and %v", each, once)
	}
}

func TestAWideTypeCostsOnlyTheValuesThatOccur(t *testing.T) {
	sys := cases.Parse(t, "m.sym", `record Entry { term: 0..1000, by: 1..64 }; message M(s: set[1..64], l: list[Entry, 50])
		process P { var s: set[1..64]; var l: list[Entry, 50]
			end state S { anytime when size(s) < 3 { s += 64 - size(s); l += Entry(1000, size(s)); send M(s, l) to P }; ignore M } }
		invariant Same: size(P.s) == size(P.l) && forall e in P.l: 65 - e.by in P.s`)
	if states := len(sys.Processes[0].States); states != 7 || len(sys.Labels) != 3 || !process.IsFalse(sys.Claims[len(sys.Claims)-1].Target) {
		t.Errorf("got %d states and the messages %q", states, sys.Labels)
	}
}

func TestKWithDefer(t *testing.T) {
	const lock = `type Id = 1..3; message Ask, Grant, Release
		process Client[self: Id] {
			state Asking { send Ask to Lock; on Grant { goto Holding } }
			state Holding { send Release to Lock; goto Asking } }
		process Lock { var line: list[Id, 3]
			end state Free { %s on Ask from Client[c] { send Grant to Client[c]; goto Held } }
			state Held { %s; on Release { goto Free } } }`
	stashed := fmt.Sprintf(lock, "if size(line) > 0 { send Grant to Client[line[0]]; line = line[1..size(line) - 1]; goto Held }", "on Ask from Client[c] { line += c }")
	// No random run goes far enough to defer Late, so its list starts too small.
	const late = `message Step, Late, Go
		process P { var n: 0..600; end state S { send Step to P; on Step when n < 600 { n += 1; goto S }; on Step when n == 600 { goto T } }
			state T { send Late to Q; send Late to Q; send Go to Q } }
		process Q { state S { defer Late; on Go { goto T } }; %s }`
	for name, c := range map[string]struct{ model, want string }{
		"a bounded list":    {fmt.Sprintf(lock, "", "defer Ask"), "safe, k = 1"},
		"the same, by hand": {stashed, "safe, k = 1"},
		"more room":         {fmt.Sprintf(late, "end state T { ignore Late }"), "safe, k = 1"},
		"left in the list":  {fmt.Sprintf(late, "state T {}"), "unsafe, k = 1"},
		"refused from it":   {fmt.Sprintf(late, "end state T { on Go {} }"), "unsafe, k = 1"},
		"an endless list": {`message Tick; process P { end state S { anytime { send Tick to Q } } }; process Q { end state S { defer Tick } }`,
			"unknown, k = 0 Q can defer more than 16 messages from P, so its list of them may grow for ever"},
	} {
		sys, err := symsync.Parse(t.Context(), "m.sym", []byte(c.model), nil)
		if err != nil {
			t.Fatal(err)
		}
		result, err := symsync.Check(t.Context(), sys, symsync.Options{Method: symsync.ByExchanges, Engine: symsync.Explicit})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.TrimSpace(fmt.Sprintf("%s, k = %d %s", result.Verdict, result.Synchronizability.K, result.Synchronizability.Reason)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestALoopThatLivenessTakesToEndEarnsAWarning(t *testing.T) {
	const claim = "eventually Ends: P at Done"
	for _, c := range []struct {
		code, claim string
		warnings    int
	}{
		{"choose { goto S } or { goto Done }", claim, 1},
		{"while any bool { b = !b }", claim, 1},
		{"choose { goto S } or { goto Done }", "", 0},
		{"choose { send M to P; goto S } or { goto Done }", claim, 0},
		{"anytime { choose { goto S } or { goto Done } }", claim, 0},
		{"for i in 1..3 { b = any bool }", claim, 0},
		{"while n < 3 { n += 1; b = any bool }", claim, 0},
		{"for i in {1, 2} { b = any bool }", claim, 0},
		{"b = any bool; if false { goto S }", claim, 0},
	} {
		m := cases.Model(t, "loop.sym", "message M\nprocess P { var b = false; var n: 0..3 = 0; state S { "+c.code+" } state Done {} }\n"+c.claim)
		if len(m.Warnings) != c.warnings || c.warnings > 0 && m.Warnings[0].Kind != process.SilentLoop {
			t.Errorf("%s, with %q: got %+v", c.code, c.claim, m.Warnings)
		}
	}
}
