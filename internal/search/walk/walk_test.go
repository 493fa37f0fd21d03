package walk_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/walk"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// explore walks until the budget is spent, and replays every hit.
func explore(t rapid.TB, m *process.Model, seed uint64, budget work.Units) (*walk.Walker, map[ir.PropertyID]*replay.Execution) {
	meter := work.Until(context.Background(), work.Unlimited)
	x, found := m.Open(meter), map[ir.PropertyID]*replay.Execution{}
	w := walk.New(m, x, meter, seed)
	for meter.Spent() < budget {
		for _, hit := range w.Walk(func(id ir.PropertyID) bool { return found[id] == nil }) {
			e, err := replay.Replay(m, x, hit.Run)
			if err != nil || !e.Reaches(hit.ID) || found[hit.ID] != nil {
				t.Fatalf("the hit of property %d is wrong or unwanted: %v", hit.ID, err)
			}
			found[hit.ID] = e
		}
	}
	return w, found
}

func TestWalksAgreeWithTheOracle(t *testing.T) {
	reachable, missed, growing := 0, 0, 0
	systems := rapid.OneOf(random.Acyclic(random.Networks), random.Cyclic(random.Networks), random.Resending(random.Networks))
	random.Check(t, 400, systems, func(t *rapid.T, sys *ir.System) {
		truth := oracle.Survey(sys, 500)
		w, found := explore(t, process.FromTables(sys), 1, 2*work.Millisecond)
		for id, real := range truth.Reached {
			hit := found[ir.PropertyID(id)] != nil
			if hit && !real && truth.Closed {
				t.Fatalf("property %d cannot be reached", id)
			}
			if real {
				reachable++
			}
			if real && !hit {
				missed++
			}
		}
		if growing += len(w.Growing()); truth.Closed && len(w.Growing()) > 0 {
			t.Fatalf("%v cannot grow", w.Growing())
		}
	})
	if missed*50 > reachable || growing < 100 {
		t.Errorf("missed %d of %d targets, and saw %d queues grow", missed, reachable, growing)
	}
}

func TestGrowth(t *testing.T) {
	for _, c := range []struct {
		name, types string
		growing     []process.Queue
	}{
		{"a process loops alone", "A: rec x . B!a; x B: rec x . A?a; x", []process.Queue{{To: 1}}},
		{"each round leaves one", "A: rec x . B!a; C!c; B?b; x B: rec x . A?a; A!b; x C: rec x . A?c; x", []process.Queue{{To: 2}}},
		{"each answer doubles", "A: B!a; rec x . B?b; B!a; B!a; x B: rec x . A?a; A!b; x", []process.Queue{{To: 0}, {To: 1}}},
		{"turns are taken", "A: rec x . B!a; B?b; x B: rec x . A?a; A!b; x", nil},
		{"many copies, but not for ever", "A: B!a; B!a; B!a; B!a; B!a; B!a; B!a; B!a; B!a; end B: rec x . A?a; x", nil},
	} {
		m := process.FromTables(cases.Parse(t, c.name, c.types))
		m.Queues = ir.Mailbox
		w, _ := explore(t, m, 1, 20*work.Millisecond)
		if !slices.Equal(w.Growing(), c.growing) {
			t.Errorf("%s: %v grow", c.name, w.Growing())
		}
	}
}
