package exchanges_test

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// late makes an engine start with so much work, and then perhaps meet a limit.
func late(search engine.Search, by work.Units, limit error) engine.Search {
	return func(ctx context.Context, q *engine.Query) (engine.Summary, error) {
		if err := errors.Join(q.Meter.Charge(by), limit); err != nil && q.K > 1 {
			return engine.Summary{}, err
		}
		return search(ctx, q)
	}
}

func TestKAloneIsTheSameOnTheSketch(t *testing.T) {
	slow, limited := symbolic, symbolic
	slow.name, slow.Search, slow.Second = "the second engine wins", late(engine.BDD, work.Second, nil), explicit.Search
	limited.name, limited.Search, limited.Second = "the first meets a limit", late(engine.BDD, 0, work.ErrBudget), explicit.Search
	sweep(t, []setup{plain, symbolic, slow, limited}, 500, rapid.OneOf(acyclic, cyclic), func(t *rapid.T, s setup, sys *ir.System) {
		whole := plain
		whole.LastK, s.LastK, s.Off, s.Wanted = loopingK, loopingK, engine.Sampling, func(ir.PropertyID) bool { return false }
		want, got := whole.run(t, sys), s.run(t, sys)
		if got.Synchronizable != want.Synchronizable || want.Synchronizable && got.AtLeast != want.AtLeast {
			t.Fatalf("got k at least %d, fits %v; want %d, %v", got.AtLeast, got.Synchronizable, want.AtLeast, want.Synchronizable)
		}
		for part, reached := range want.Coverage {
			if reached && want.Synchronizable && !got.Coverage[part] {
				t.Fatalf("part %d is reached, and not covered", part)
			}
		}
	})
}

func TestTheSketchKeepsKAsTheOracleHasIt(t *testing.T) {
	random.Check(t, 1000, acyclic, func(t *rapid.T, sys *ir.System) {
		truth, s := wholeTruth(t, sys), plain
		s.Off, s.Wanted = engine.Sampling, func(ir.PropertyID) bool { return false }
		if f := s.run(t, sys); f.Never != truth.Never || !f.Never && (f.AtLeast != truth.K || !f.Synchronizable) {
			t.Fatalf("got k = %d, never %v; want %d, %v", f.AtLeast, f.Never, truth.K, truth.Never)
		}
	})
}

func TestTheSketchKeepsThePayloadsThatMatter(t *testing.T) {
	send := func(peer ir.ProcessID, label ir.LabelID, to ir.StateID) ir.Transition {
		return ir.Transition{Action: ir.Action{Op: ir.Send, Peer: peer, Label: label}, To: to}
	}
	take := func(peer ir.ProcessID, label ir.LabelID, to ir.StateID) ir.Transition {
		return ir.Transition{Action: ir.Action{Op: ir.Receive, Peer: peer, Label: label}, To: to}
	}
	process := func(name string, states ...[]ir.Transition) ir.Process {
		p := ir.Process{Name: name}
		for _, out := range states {
			p.States = append(p.States, ir.State{Out: out})
		}
		return p
	}
	type out = []ir.Transition
	const x, y, z = 0, 1, 2
	for name, c := range map[string]struct {
		client, server ir.Process
		k              int
	}{
		// After x the client speaks first, and after y the server does. Mixed up, the two would cross.
		"turns": {
			process("Client", out{send(1, x, 1), send(1, y, 3)}, out{send(1, z, 2)}, out{take(1, z, 5)}, out{take(1, z, 4)}, out{send(1, z, 5)}, nil),
			process("Server", out{take(0, x, 1), take(0, y, 3)}, out{take(0, z, 2)}, out{send(0, z, 5)}, out{send(0, z, 4)}, out{take(0, z, 5)}, nil),
			1,
		},
		// The server answers x with x and y with y, which is all one to the client. The answer crosses a z.
		"echo": {
			process("Client", out{send(1, x, 1), send(1, y, 2)}, nil, out{take(1, z, 3)}, out{send(1, z, 4)}, out{take(1, x, 1), take(1, y, 1)}),
			process("Server", out{take(0, x, 1), take(0, y, 2)}, out{send(0, z, 3)}, out{send(0, z, 4)}, out{send(0, x, 5)}, out{send(0, y, 5)}, out{take(0, z, 6)}, nil),
			2,
		},
	} {
		s := plain
		s.Off, s.Wanted = engine.Sampling, func(ir.PropertyID) bool { return false }
		if f := s.run(t, &ir.System{Labels: []string{"x", "y", "z"}, Processes: []ir.Process{c.client, c.server}}); !f.Synchronizable || f.AtLeast != c.k {
			t.Errorf("%s: got k = %d, fits %v", name, f.AtLeast, f.Synchronizable)
		}
	}
}
