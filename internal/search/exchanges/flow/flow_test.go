package flow

import (
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/testkit/random"
	"symsync/ir"
)

// naive follows every path, and stops counting where a run must have repeated a state.
func naive(p *ir.Process, op ir.Op) (longest int, bounded bool) {
	type node struct {
		state ir.StateID
		run   int
	}
	seen := map[node]bool{}
	var visit func(n node)
	visit = func(n node) {
		if seen[n] || n.run > len(p.States) {
			return
		}
		seen[n], longest = true, max(longest, n.run)
		for _, t := range p.States[n.state].Out {
			switch t.Op {
			case op:
				visit(node{t.To, n.run + 1})
			case ir.Silent:
				visit(node{t.To, n.run})
			default:
				visit(node{t.To, 0})
			}
		}
	}
	visit(node{p.Initial, 0})
	return longest, longest < len(p.States)
}

func TestAgainstAllPaths(t *testing.T) {
	random.Check(t, 3000, random.Cyclic(random.Everything), func(t *rapid.T, sys *ir.System) {
		for i := range sys.Processes {
			p := &sys.Processes[i]
			p.Initial = ir.StateID(rapid.IntRange(0, len(p.States)-1).Draw(t, "initial"))
			for _, op := range []ir.Op{ir.Send, ir.Receive} {
				got, loop := Longest(p, op)
				if want, bounded := naive(p, op); bounded != (loop == nil) || bounded && got != want {
					t.Fatalf("%s, op %d: got %d and loop %v, want %d and bounded %v", p.Name, op, got, loop, want, bounded)
				}
				acts := loop == nil
				for j, e := range loop {
					step := p.States[e.From].Out[e.Edge]
					if step.To != loop[(j+1)%len(loop)].From || step.Op != op && step.Op != ir.Silent {
						t.Fatalf("%s: %v is no loop of op %d", p.Name, loop, op)
					}
					acts = acts || step.Op == op
				}
				if !acts {
					t.Fatalf("%s: the loop %v is silent", p.Name, loop)
				}
			}
		}
	})
}

func TestLongChain(t *testing.T) {
	const n = 300_000
	p := &ir.Process{States: make([]ir.State, n+1)}
	for s := range ir.StateID(n) {
		p.States[s].Out = []ir.Transition{{To: s + 1}}
	}
	if got, loop := Longest(p, ir.Send); got != n || loop != nil {
		t.Errorf("got %d and a loop of %d", got, len(loop))
	}
	p.States[n].Out = []ir.Transition{{Action: ir.Action{Op: ir.Silent}}}
	if _, loop := Longest(p, ir.Send); len(loop) != n+1 || loop[0].From != 0 {
		t.Errorf("got a loop of %d", len(loop))
	}
}
