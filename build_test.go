package symsync_test

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync"
	"symsync/bdd"
	"symsync/bmc"
	"symsync/encode"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

// failing is a valid system in which B fails an assertion on A's message.
func failing() *ir.System {
	return &ir.System{
		Labels: []string{"m"},
		Processes: []ir.Process{
			{Name: "A", States: []ir.State{{Out: []ir.Transition{{Action: ir.Action{Op: ir.Send, Peer: 1}, To: 1}}}, {}}},
			{Name: "B", States: []ir.State{{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive}, To: 1}}}, {Failure: "too early"}}},
		},
		Claims: []ir.Property{{Kind: ir.Assertion, Name: "ready", Target: &ir.Formula{Op: ir.In, Process: 1, States: []bool{false, true}}}},
	}
}

func TestFromIRNamesTheFieldAtFault(t *testing.T) {
	send := func(s *ir.System) *ir.Transition { return &s.Processes[0].States[0].Out[0] }
	for want, spoil := range map[string]func(*ir.System){
		"Processes: a system needs":                  func(s *ir.System) { s.Processes = nil },
		"Processes: there are more than the limit":   func(s *ir.System) { s.Processes = make([]ir.Process, 5000) },
		"Queues: 9 is no kind":                       func(s *ir.System) { s.Queues = 9 },
		"Lanes: only Channels":                       func(s *ir.System) { s.Lanes = []ir.Lane{0} },
		"Lanes: there are 0":                         func(s *ir.System) { s.Queues = ir.Channels },
		"Lanes[0]: -1":                               func(s *ir.System) { s.Queues, s.Lanes = ir.Channels, []ir.Lane{-1} },
		"Labels[0]: it is empty":                     func(s *ir.System) { s.Labels[0] = "" },
		"Processes[0].Name: it is empty":             func(s *ir.System) { s.Processes[0].Name = "" },
		`Processes[1].Name: process 0 is called "A"`: func(s *ir.System) { s.Processes[1].Name = "A" },
		"Processes[1].Initial: 0 is no index":        func(s *ir.System) { s.Processes[1].States = nil },
		"Processes[0].States[0].Values":              func(s *ir.System) { s.Processes[0].Vars = []string{"x"} },
		"Processes[0].States[0].Out: a state with":   func(s *ir.System) { s.Processes[0].States[0].Failure = "x" },
		"Processes[0].States[0].Out[0].To: 2":        func(s *ir.System) { send(s).To = 2 },
		"Out[0].Peer: -1":                            func(s *ir.System) { send(s).Peer = -1 },
		"Out[0].Label: 1":                            func(s *ir.System) { send(s).Label = 1 },
		"Out[0].Op: 3":                               func(s *ir.System) { send(s).Op = 3 },
		"Out[0].Lost":                                func(s *ir.System) { send(s).Lost = true },
		"Out[0].Action: a silent":                    func(s *ir.System) { send(s).Op = ir.Silent },
		"Claims[0].Kind":                             func(s *ir.System) { s.Claims[0].Kind = ir.Deadlock },
		"Claims[0].Target: a formula is nil":         func(s *ir.System) { s.Claims[0].Target = nil },
		"a Not takes one operand":                    func(s *ir.System) { s.Claims[0].Target = &ir.Formula{Op: ir.Not} },
		"but process 1 has 2 states":                 func(s *ir.System) { s.Claims[0].Target.States = nil },
		"an Assertion takes only In and Or":          func(s *ir.System) { s.Claims[0].Target = &ir.Formula{Op: ir.And} },
		"States[0], which has no Failure":            func(s *ir.System) { s.Claims[0].Target.States[0] = true },
		"as Claims[0] does":                          func(s *ir.System) { s.Claims = append(s.Claims, s.Claims[0]) },
		"Processes[1].States[1].Failure: no Assert":  func(s *ir.System) { s.Claims = nil },
		"among its own operands": func(s *ir.System) {
			f := s.Claims[0].Target
			*f = ir.Formula{Op: ir.Or, Args: []*ir.Formula{f}}
		},
	} {
		sys := failing()
		spoil(sys)
		if _, err := symsync.FromIR(sys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := symsync.FromIR(nil); err == nil {
		t.Error("nil was taken for a system")
	}
}

func TestEveryEntryValidates(t *testing.T) {
	ctx, sys := t.Context(), failing()
	sys.Processes[1].Initial = 7
	_, bddErr := bdd.Check(ctx, sys, 1)
	_, bmcErr := bmc.Check(ctx, sys, 1, 1)
	for i, err := range []error{bddErr, bmcErr, encode.WriteAIGER(ctx, io.Discard, sys, 1), bmc.WriteDIMACS(ctx, io.Discard, sys, 1, 1)} {
		if err == nil || !strings.Contains(err.Error(), "Processes[1].Initial") {
			t.Errorf("entry %d: got %v", i, err)
		}
	}
}

// numbers lists every number and flag that a program could set in a value.
func numbers(v reflect.Value) (all []reflect.Value) {
	switch {
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return numbers(v.Elem())
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			all = append(all, numbers(v.Index(i))...)
		}
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			all = append(all, numbers(field)...)
		}
	case v.CanSet() && (v.CanInt() || v.CanUint() || v.Kind() == reflect.Bool):
		all = append(all, v)
	}
	return all
}

func set(v reflect.Value, n int) {
	switch {
	case v.CanInt():
		v.SetInt(int64(n))
	case v.CanUint():
		v.SetUint(uint64(n))
	default:
		v.SetBool(!v.Bool())
	}
}

func TestFromIRKeepsACopy(t *testing.T) {
	sys := failing()
	system, err := symsync.FromIR(sys)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range numbers(reflect.ValueOf(sys)) {
		set(v, 99)
	}
	result, err := symsync.Check(t.Context(), system, symsync.Options{})
	if err != nil || result.Properties[3].Status != symsync.Violated || result.Properties[3].Witness.Steps[1].State != "1" {
		t.Errorf("got %+v, %v", result, err)
	}
}

// A slip in a valid system often leaves one that no reader would make, with states that cannot be
// reached or messages that nobody sends.
func TestASpoiltSystemIsRefusedOrAnsweredRightly(t *testing.T) {
	refused, answered := 0, 0
	random.Check(t, 300, random.Acyclic(random.Everything), func(t *rapid.T, sys *ir.System) {
		if _, err := symsync.FromIR(sys); err != nil {
			t.Fatal(err)
		}
		fields := append(numbers(reflect.ValueOf(sys.Processes)), numbers(reflect.ValueOf(sys.Claims))...)
		set(rapid.SampledFrom(fields).Draw(t, "field"), rapid.IntRange(-1, 4).Draw(t, "value"))
		system, err := symsync.FromIR(sys)
		if err != nil {
			refused++
			return
		}
		want := oracle.Survey(sys, 2000)
		if !want.Closed {
			return
		}
		result, err := symsync.Check(t.Context(), system, symsync.Options{})
		if err != nil {
			t.Fatal(err)
		}
		answered++
		for id, p := range result.Properties {
			if reached := (p.Status == symsync.Violated) != (p.Kind == symsync.Reachable); p.Status == symsync.Undecided || reached != want.Reached[id] {
				t.Fatalf("property %d is %s", id, p.Status)
			}
		}
	})
	if refused < 30 || answered < 30 {
		t.Errorf("%d were refused, and %d answered", refused, answered)
	}
}

func TestParseErrors(t *testing.T) {
	_, err := symsync.Parse(t.Context(), "m", nil, nil)
	if e, ok := errors.AsType[*symsync.ParseError](err); !ok || e.Line != 0 || err.Error() != "m: "+e.Message {
		t.Errorf("an empty file gives %#v", err)
	}
	_, err = symsync.Parse(t.Context(), "m", []byte("process P {\n  state S { goto Nowhere }\n}"), nil)
	if e, ok := errors.AsType[*symsync.ParseError](err); !ok || e.Line != 2 || e.Column != 18 || !strings.HasSuffix(err.Error(), e.Source+"\n"+strings.Repeat(" ", 19)+"^") {
		t.Errorf("a wrong name gives %#v", err)
	}
	_, err = symsync.Parse(t.Context(), "m", []byte("process P {\n  state S { goto A }\n  state T { goto B }\n}"), nil)
	if e, ok := errors.AsType[*symsync.ParseError](err); !ok || e.Line != 2 || !strings.Contains(err.Error(), "\nm:3:18: ") {
		t.Errorf("two wrong names give %v", err)
	}
}
