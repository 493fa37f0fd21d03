package exchanges_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/ir"
)

// pump repeats a stretch far more often than the check for growth does, and expects a real run
// whose one exchange has all the copies.
func pump(t rapid.TB, sys *ir.System, e *replay.Execution, stretch []replay.MessageID) {
	t.Helper()
	const copies = 40
	m, err := reduced.New(context.Background(), sys, false)
	if err != nil {
		t.Fatal(err)
	}
	paths := make([][]process.EdgeID, e.Processes)
	for p := range ir.ProcessID(e.Processes) {
		var actions, loop []ir.Action
		flush := func() { actions, loop = append(actions, slices.Repeat(loop, copies)...), nil }
		for i, event := range e.Events {
			if event.Process != p || event.Op == ir.Silent {
				continue
			}
			action, repeats := e.Run[i].Move.Action, slices.Contains(stretch, event.Message)
			if !repeats || len(loop) > 0 && loop[0].Op != action.Op {
				flush()
			}
			if repeats {
				loop = append(loop, action)
			} else {
				actions = append(actions, action)
			}
		}
		flush()
		if paths[p], err = m.Path(p, actions, reduced.Anywhere); err != nil {
			t.Fatal(err)
		}
	}
	run, err := replay.Schedule(sys, paths, nil)
	if err != nil {
		t.Fatal(err)
	}
	long, err := m.Replay(run)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := len(long.Worst().Messages), len(e.Worst().Messages)+(copies-1)*len(stretch); got != want {
		t.Fatalf("the repeated stretch makes an exchange of %d messages, not %d", got, want)
	}
}

func TestOnlyAStretchThatRepeatsMeansNever(t *testing.T) {
	const grows = 0
	for _, c := range []struct {
		name, model       string
		mailbox, pairwise int
	}{
		{"both ends loop", "A: rec x . {B!a; x, B!z; B?b; end} B: A!b; rec y . {A?a; y, A?z; end}", grows, grows},
		{"unreceived messages loop", "A: B!a; rec x . {C!u; x, B?b; end} B: A!b; A?a; end C: end", grows, grows},
		{"loops of unequal length", "A: rec x . {B!a; B!a; x, B!z; B?b; end} B: A!b; rec y . {A?a; A?a; A?a; y, A?z; end}", grows, grows},
		{"only the receiver loops", "A: B!a; B!a; B!a; B?b; end B: A!b; rec y . A?a; y", 4, 4},
		{"the loop comes before the exchange", "A: rec x . {C!u; x, B!a; B?b; end} B: A!b; A?a; end C: end", 2, 2},
		{"the loop comes after the exchange", "A: B!a; B?b; rec x . C!u; x B: A!b; A?a; end C: end", 2, 2},
		{"a second copy would block its channel", "A: rec x . {B!a; x, B!z; end} B: C!b; A?a; A?z; C?c; end C: B!c; B?b; end", 4, 4},
		// B could take A's messages for ever, were it not for C's, which is queued before them.
		{"a mailbox cuts the loop", "A: D?go; rec x . {B!a; x, B!z; B?b; end} B: A!b; rec y . {A?a; y, A?z; end} D: B!u; A!go; end", 1, grows},
	} {
		for queues, want := range [...]int{ir.Mailbox: c.mailbox, ir.Pairwise: c.pairwise} {
			sys := cases.Parse(t, c.name, c.model)
			sys.Queues = ir.Queues(queues)
			t.Run(c.name+"/"+sys.Queues.String(), func(t *testing.T) {
				truth := oracle.Explore(sys, someRuns)
				for _, s := range provers {
					s.LastK = 30
					switch f := s.judge(t, sys, truth); {
					case want == grows && f.Stretch != nil:
						pump(t, sys, f.Exchange, f.Stretch)
					case !f.Synchronizable || f.AtLeast != want:
						t.Errorf("%v: k is at least %d, never %v, stretch %v; want %d", s, f.AtLeast, f.Never, f.Stretch, want)
					}
				}
			})
		}
	}
}
