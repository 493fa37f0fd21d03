package bounded

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

func replayAll(t rapid.TB, sys *ir.System, result Result) {
	t.Helper()
	m := process.FromTables(sys)
	for id, run := range result.Runs {
		if e, err := replay.Replay(m, m.Open(nil), run); err != nil || !e.Reaches(id) {
			t.Fatalf("the run %v does not reach property %d: %v", run, id, err)
		}
	}
}

func TestAgainstOracle(t *testing.T) {
	property := func(t *rapid.T, sys *ir.System) {
		want := oracle.Explore(sys, 1000)
		bound := 2
		if want.Closed {
			bound = max(want.LongestQueue, 1)
		}
		got := Search(t.Context(), sys, Options{Bound: bound})
		replayAll(t, sys, got)
		if got.Bound != bound || got.Complete && want.LongestQueue > bound {
			t.Fatalf("at bound %d got %+v, but a queue can hold %d", bound, got, want.LongestQueue)
		}
		if !want.Closed {
			return
		}
		if !got.Complete || got.States != uint64(want.Configurations) || got.LongestQueue != want.LongestQueue || !slices.Equal(got.Coverage, want.Coverage) {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
		for id, reached := range want.Reached {
			if run, ok := got.Runs[ir.PropertyID(id)]; ok != reached || len(run) != want.Shortest[id] {
				t.Fatalf("property %d: got run %v, want reached %v in %d steps", id, run, reached, want.Shortest[id])
			}
		}
		if bound > 1 {
			tight := Search(t.Context(), sys, Options{Bound: bound - 1})
			if replayAll(t, sys, tight); tight.Complete {
				t.Fatalf("complete at bound %d", bound-1)
			}
		}
	}
	t.Run("acyclic", func(t *testing.T) { random.Check(t, 1500, random.Acyclic(random.Everything), property) })
	t.Run("cyclic", func(t *testing.T) { random.Check(t, 800, random.Cyclic(random.Everything), property) })
}

func TestKnownAnswers(t *testing.T) {
	for _, row := range cases.All(t) {
		sys := row.Load(t)
		got := searchWithin(t.Context(), sys, Options{}, defaultBudget/200)
		replayAll(t, sys, got)
		for kind, want := range row.Faults {
			if _, found := got.Runs[ir.PropertyID(kind)]; !row.Never && found != want && (found || got.Complete) {
				t.Errorf("%s: %s is %v, want %v", row.Name(), ir.Kind(kind), found, want)
			}
		}
	}
}

func TestLockCancelIsSafeWithinTheDefaultBudget(t *testing.T) {
	got := Search(t.Context(), cases.Load(t, "protocols/lock-cancel.fsa", ir.Mailbox), Options{})
	if !got.Complete || got.States != 137_188 || got.LongestQueue != 10 || got.Bound != 10 || len(got.Runs) != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestAHeldUpSendIsNoFault(t *testing.T) {
	for _, queues := range []ir.Queues{ir.Mailbox, ir.Pairwise} {
		sys := cases.Parse(t, "test", "A: B!a; B!a; B?b; B?b; end  B: A!b; A!b; A?a; A?a; end")
		sys.Queues = queues
		if got := Search(t.Context(), sys, Options{Bound: 1}); got.Complete || got.Bound != 1 || len(got.Runs) != 0 {
			t.Errorf("%s: got %+v", queues, got)
		}
	}
}

func TestTheBudgetEndsTheSameWayEachTime(t *testing.T) {
	sys := cases.Parse(t, "test", "A: rec x . {B!a; x, B!b; x}  B: rec x . {A?a; x, A?b; x}")
	got := searchWithin(t.Context(), sys, Options{}, defaultBudget/100)
	// With bound n there are 2^(n+1) - 1 configurations.
	if full := uint64(1)<<(got.Bound+1) - 1; got.Complete || got.Bound < 5 || got.States < full || got.States > 2*full+1 {
		t.Errorf("got %+v", got)
	}
	if again := searchWithin(t.Context(), sys, Options{}, defaultBudget/100); !reflect.DeepEqual(got, again) {
		t.Errorf("got %+v, then %+v", got, again)
	}
}

func TestCancellingKeepsWhatWasFound(t *testing.T) {
	sys := cases.Parse(t, "test", "A: rec x . {B!a; x, B!b; x}  B: end")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reached := 0
	got := Search(ctx, sys, Options{Bound: 1000, Progress: func(states uint64, bound int) {
		if reached = bound; states > 1000 {
			cancel()
		}
	}})
	replayAll(t, sys, got)
	if got.Complete || got.Bound < reached-1 || got.Bound > 30 || len(got.Runs[ir.PropertyID(ir.Orphan)]) != 1 {
		t.Errorf("got %+v", got)
	}
}

// Past 127, states and codes take two bytes.
func TestManyProcessesStatesAndMessages(t *testing.T) {
	const n = 200
	var text, receives strings.Builder
	text.WriteString("P0: ")
	for i := range n {
		fmt.Fprintf(&text, "P1!m%d; ", i)
		fmt.Fprintf(&receives, "P0?m%d; ", i)
	}
	fmt.Fprintf(&text, "end\nP1: %s P2!go; end\n", &receives)
	for p := 2; p < n; p++ {
		fmt.Fprintf(&text, "P%d: P%d?go; P%d!go; end\n", p, p-1, p+1)
	}
	fmt.Fprintf(&text, "P%d: end", n)
	sys := cases.Parse(t, "test", text.String())
	got := Search(t.Context(), sys, Options{Bound: n})
	replayAll(t, sys, got)
	if want := uint64((n+1)*(n+2)/2 + 2*n - 3); !got.Complete || got.LongestQueue != n || got.States != want || len(got.Runs) != 1 {
		t.Errorf("complete %v, longest queue %d, %d states, %d runs", got.Complete, got.LongestQueue, got.States, len(got.Runs))
	}
}
