package exchanges_test

import (
	"context"
	"fmt"
	"slices"

	"pgregory.net/rapid"

	_ "symsync/bdd"
	_ "symsync/bmc"
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// setup is one way to decide a system.
type setup struct {
	name string
	exchanges.Options
	depth int // 0 for an engine that can prove
	cost  int // of a check, roughly, if the explicit engine's is 1
}

// On small systems bmc's invariants would take most of the time, so package engine tests those.
var (
	symbolic = setup{"bdd", exchanges.Options{Search: engine.BDD, FirstK: 1, LastK: 256}, 0, 10}
	plain    = setup{"explicit", exchanges.Options{Search: explicit.Search, FirstK: 1, LastK: 256}, 0, 1}
	unrolled = setup{"bmc", exchanges.Options{FirstK: 1, LastK: 256, Off: engine.Invariants}, 8, 15}
	provers  = []setup{symbolic, plain}
	engines  = []setup{symbolic, plain, unrolled}
)

func (s setup) String() string {
	return fmt.Sprintf("%s (k from %d to %d, reductions off %b)", s.name, s.FirstK, s.LastK, s.Off)
}

func (s setup) run(t rapid.TB, sys *ir.System) exchanges.Findings {
	t.Helper()
	s.Meter = work.Until(context.Background(), work.Unlimited)
	if s.depth > 0 {
		s.Search, _ = engine.BMC(random.MostSends(sys, s.depth), "")
	}
	f, err := exchanges.Decide(context.Background(), sys, s.Options)
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	if pastLimit := f.AtLeast > s.LastK && !f.Never && !s.Fixed; pastLimit != (f.Stopped != nil) {
		t.Fatalf("%v: k is at least %d, and what stopped it is %v", s, f.AtLeast, f.Stopped)
	}
	return f
}

// judge runs the setup, and holds its findings against as much as the oracle knows.
func (s setup) judge(t rapid.TB, sys *ir.System, truth oracle.Answer) exchanges.Findings {
	t.Helper()
	f := s.run(t, sys)
	settled := !f.Never && f.AtLeast <= s.LastK
	covered := settled && (s.depth == 0 || random.MostSends(sys, s.depth+1) <= s.depth)
	switch {
	case f.Synchronizable != (settled && s.depth == 0):
		t.Fatalf("%v: synchronizable %v, never %v, k at least %d", s, f.Synchronizable, f.Never, f.AtLeast)
	case covered && (truth.Never || truth.K > f.K),
		truth.Complete && !truth.Never && (f.Never || f.AtLeast > truth.K),
		truth.Complete && f.Stretch != nil:
		t.Fatalf("%v: got k at least %d, never %v; the oracle has %d, %v", s, f.AtLeast, f.Never, truth.K, truth.Never)
	}
	if e := f.Exchange; f.Never || f.AtLeast > 1 {
		if worst := e.Worst(); worst.Bad != (f.Never && f.Stretch == nil) || !worst.Bad && len(worst.Messages) != f.AtLeast {
			t.Fatalf("%v: the run for k = %d, never %v has the component %+v", s, f.AtLeast, f.Never, worst)
		}
	}
	proved := f.Synchronizable
	for id, property := range sys.Properties() {
		reached, impossible, real := f.Reached[id] != nil, f.Impossible[id], truth.Reached[id]
		switch {
		case reached && (impossible || !f.Reached[id].Reaches(ir.PropertyID(id)) || truth.Closed && !real),
			impossible && (real || !proved && property.Target == nil),
			proved && !reached && !impossible,
			covered && real && !reached:
			t.Fatalf("%v: %s %s: reached %v, impossible %v; the oracle has reached %v", s, property.Kind, property.Name, reached, impossible, real)
		}
	}
	// Reductions may cost a warning, but never earn a false one.
	exact := proved && truth.Closed && s.Off == engine.AllReductions
	for id, marked := range f.Coverage {
		if marked != truth.Coverage[id] && (exact || !marked) {
			t.Fatalf("%v: %s: marked as reached: %v, against the oracle", s, sys.Parts[id].Name, marked)
		}
	}
	return f
}

// askingForStates adds a goal for each local state. That also keeps any two from being merged.
func askingForStates(sys *ir.System) *ir.System {
	asking := *sys
	asking.Claims = slices.Clone(sys.Claims)
	for p, process := range sys.Processes {
		for s, state := range process.States {
			target := &ir.Formula{Op: ir.In, Process: ir.ProcessID(p), States: make([]bool, len(process.States))}
			target.States[s] = true
			asking.Claims = append(asking.Claims, ir.Property{Kind: ir.Reachable, Name: process.Name + "." + state.Name, Target: target})
		}
	}
	return &asking
}
