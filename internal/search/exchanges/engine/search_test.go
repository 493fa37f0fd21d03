package engine_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "symsync/bdd"
	_ "symsync/bmc"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// These tests ask the engines directly. No witness is replayed and B is never refined, so nothing
// can make up for a wrong rule.

func unrolled(depth int) engine.Search {
	search, err := engine.BMC(depth, "")
	if err != nil {
		panic(err)
	}
	return search
}

// ask gives the length of each witness. A violation ends a search, so it gets one of its own.
func ask(t rapid.TB, search engine.Search, sys *ir.System, k int, off engine.Reductions) (fewest, engine.Summary) {
	t.Helper()
	m, err := reduced.New(context.Background(), sys, true)
	if err != nil {
		t.Fatal(err)
	}
	var properties []engine.Goal
	for id := range m.Properties {
		properties = append(properties, engine.Goal(id))
	}
	found := fewest{}
	var summary engine.Summary
	for _, goals := range [][]engine.Goal{properties, {engine.Violation}} {
		q := &engine.Query{Model: m, K: k, Goals: goals, Off: off, Meter: work.Until(context.Background(), work.Unlimited)}
		q.Found = func(goal engine.Goal, w *engine.Witness) error {
			if _, again := found[goal]; again {
				t.Fatalf("goal %d is reported twice", goal)
			}
			found[goal] = len(w.Exchanges)
			return nil
		}
		if summary, err = search(context.Background(), q); err != nil {
			t.Fatal(err)
		}
	}
	return found, summary
}

// A checker holds one engine against the answers of byTraces.
type checker struct {
	name  string
	cost  int // roughly, if the explicit engine's is 1
	check func(t rapid.TB, sys *ir.System, k int, want fewest)
}

var checkers = []checker{
	{"explicit", 1, exactly(explicit.Search)},
	{"bdd", 10, exactly(engine.BDD)},
	{"coarse", 5, func(t rapid.TB, sys *ir.System, k int, want fewest) {
		got, _ := ask(t, engine.BDD, sys, k, 0)
		for goal := range want {
			if _, ok := got[goal]; !ok {
				t.Fatalf("k = %d: a coarse B may add runs, but it loses goal %d", k, goal)
			}
		}
	}},
	{"bmc", 10, func(t rapid.TB, sys *ir.System, k int, want fewest) {
		checkDepth(t, sys, k, want, random.MostSends(sys, 8), 0)
	}},
}

func exactly(search engine.Search) func(rapid.TB, *ir.System, int, fewest) {
	return func(t rapid.TB, sys *ir.System, k int, want fewest) {
		got, summary := ask(t, search, sys, k, engine.CoarseB)
		_, violated := got[engine.Violation]
		if !maps.EqualFunc(got, want, func(got, want int) bool { return got >= want }) || summary.Complete == violated {
			t.Fatalf("k = %d: exchanges by goal: got %v, want %v; complete %v", k, got, want, summary.Complete)
		}
	}
}

// checkDepth expects a shortest witness for each goal within the depth, and none for any other.
func checkDepth(t rapid.TB, sys *ir.System, k int, want fewest, depth int, off engine.Reductions) {
	want = maps.Clone(want)
	maps.DeleteFunc(want, func(_ engine.Goal, exchanges int) bool { return exchanges > depth })
	got, summary := ask(t, unrolled(depth), sys, k, engine.CoarseB|off)
	covered := depth
	if exchanges, violated := want[engine.Violation]; violated {
		covered = exchanges - 1
	}
	if !maps.Equal(got, want) || summary.Depth != covered || summary.Complete {
		t.Fatalf("k = %d: got %v at depth %d, want %v at depth %d; complete %v", k, got, summary.Depth, want, covered, summary.Complete)
	}
}

func sweep(t *testing.T, work int, systems *rapid.Generator[*ir.System]) {
	for _, c := range checkers {
		t.Run(c.name, func(t *testing.T) {
			random.Check(t, work/c.cost, systems, func(t *rapid.T, sys *ir.System) {
				k := 1 + rapid.SampledFrom([]int{0, 1, 2, 3}).Draw(t, "k - 1")
				c.check(t, sys, k, byTraces(sys, k))
			})
		})
	}
}

func TestEnginesReachExactlyWhatKSynchronousRunsDo(t *testing.T) {
	sweep(t, 400, random.Acyclic(random.Everything))
}

func TestUnrollingCoversExactlyItsDepth(t *testing.T) {
	random.Check(t, 100, random.Acyclic(random.Everything), func(t *rapid.T, sys *ir.System) {
		k := rapid.IntRange(1, 3).Draw(t, "k")
		checkDepth(t, sys, k, byTraces(sys, k), rapid.IntRange(1, 4).Draw(t, "depth"), 0)
	})
}

// shortcutsOff leaves bmc all its shortcuts, as users have it, and then each kind alone.
var shortcutsOff = []engine.Reductions{0, engine.Census, engine.Invariants}

// The shortcuts come only once a search is deep, so each system here starts late.
func TestDeepUnrollingLosesNothingToItsShortcuts(t *testing.T) {
	const delay = 12
	deep := 0
	systems := rapid.OneOf(random.Acyclic(random.Everything), random.Cyclic(random.Everything))
	random.Check(t, 6, systems.Filter(func(sys *ir.System) bool { return len(sys.Processes) < 4 }), func(t *rapid.T, sys *ir.System) {
		sys, k := delayed(sys, delay), rapid.IntRange(1, 2).Draw(t, "k")
		// Without its reductions the explicit engine is a plain breadth-first search.
		want, _ := ask(t, explicit.Search, sys, k, engine.AllReductions)
		for _, off := range shortcutsOff {
			checkDepth(t, sys, k, want, delay+5, off)
		}
		for _, exchanges := range want {
			if exchanges > delay+1 && exchanges <= delay+5 {
				deep++
			}
		}
	})
	if deep < 3 {
		t.Errorf("only %d goals were deep", deep)
	}
}

// No solver could unroll this far, so the search ends only if a shortcut drops every goal.
func TestEachShortcutEndsADeepUnrolling(t *testing.T) {
	const depth = 100_000
	talker := func(peer ir.ProcessID, first, second ir.Op) ir.Process {
		p := straight(fmt.Sprint("Peer of ", peer), []ir.Action{{Op: first, Peer: peer}, {Op: second, Peer: peer}})
		p.States, p.States[1].Out[0].To = p.States[:2], 0
		return p
	}
	sys := &ir.System{Labels: []string{"m"}, Processes: []ir.Process{talker(1, ir.Send, ir.Receive), talker(0, ir.Receive, ir.Send)}}
	search, err := engine.BMC(depth, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, off := range shortcutsOff {
		if found, summary := ask(t, search, sys, 1, off); len(found) > 0 || summary.Depth != depth || summary.Complete {
			t.Errorf("with %b off: got %v and %+v", off, found, summary)
		}
	}
}

// delayed makes the system wait until a new process has sent itself messages, and then each other
// process the word to start. That takes at least n exchanges.
func delayed(sys *ir.System, n int) *ir.System {
	starter := ir.ProcessID(len(sys.Processes))
	var script []ir.Action
	for range n - len(sys.Processes) {
		script = append(script, ir.Action{Op: ir.Send, Peer: starter}, ir.Action{Op: ir.Receive, Peer: starter})
	}
	late := &ir.System{Queues: sys.Queues, Labels: sys.Labels, Parts: sys.Parts}
	for p, process := range sys.Processes {
		script = append(script, ir.Action{Op: ir.Send, Peer: ir.ProcessID(p)})
		wait := ir.State{Out: []ir.Transition{{Action: ir.Action{Op: ir.Receive, Peer: starter}, To: process.Initial}}}
		process.Initial, process.States = ir.StateID(len(process.States)), append(slices.Clip(process.States), wait)
		late.Processes = append(late.Processes, process)
	}
	late.Processes = append(late.Processes, straight("Starter", script))
	return late
}

// straight is a process that performs the actions in order.
func straight(name string, actions []ir.Action) ir.Process {
	p := ir.Process{Name: name, States: make([]ir.State, len(actions)+1)}
	for s := range p.States {
		if p.States[s].Name = fmt.Sprint("s", s); s < len(actions) {
			p.States[s].Out = []ir.Transition{{Action: actions[s], To: ir.StateID(s + 1)}}
		}
	}
	return p
}
