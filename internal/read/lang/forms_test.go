package lang_test

import (
	"fmt"
	"slices"
	"testing"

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
