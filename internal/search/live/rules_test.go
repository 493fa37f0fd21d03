package live

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

var (
	whole  = recipe{joined: true, bound: 4, lastBound: 4}
	split  = recipe{bound: 4, lastBound: 4}
	set    = recipe{fold: fold.Fold{Kind: fold.Set}, foldAll: true}
	stars  = recipe{fold: fold.Fold{Kind: fold.Stars}, foldAll: true}
	firsts = recipe{fold: fold.Fold{Kind: fold.Firsts}, foldAll: true}
	pairs  = recipe{fold: fold.Fold{Kind: fold.Pairs}, foldAll: true}
	counts = recipe{fold: fold.Fold{Kind: fold.Counts}, foldAll: true}
)

const (
	// Noise floods Sink, which Asker asks once.
	noisy = `message Noise, Ask, Reply
		process Noisy { state S { anytime { send Noise to Sink } } }
		process Asker { state Asking { send Ask to Sink; on Reply { goto Done } } state Done {} }
		process Sink { end state S { ignore Noise; on Ask { send Reply to Asker } } }
		eventually E: Asker at Done`
	resending = `%s message Data
		process P { state S { %s anytime { %s } } }
		process Q { var got = false; end state S { on Data { got = true } } }
		eventually E: Q.got`
	lock = `message Ask, Grant, Free
		process Server { end state Idle { on Ask from Client[c] { send Grant to Client[c]; goto Busy } } state Busy { on Free { goto Idle }; defer Ask } }
		process Client[self: 1..2] { state Asking { send Ask to Server; on Grant { goto Holding } } state Holding { send Free to Server; goto Asking } }
		eventually E: forall c in 1..2: Client[c] at Asking ~> Client[c] at Holding`
	// Q takes A's message only while x holds, which its other queue turns on and off.
	blinking = `message Flip, Flop, A
		process Clock { state S { send Flip to Q; on Flop { goto S } } }
		process P { state S { send A to Q } }
		process Q { var x = false; var got = false
		  end state S { on Flip { x = !x; send Flop to Clock }; on A from P when x { got = true } } }
		eventually E: Q.got`
)

// Each case turns on one rule of fairness, or one fact of real queues.
func TestRules(t *testing.T) {
	for _, c := range []struct {
		name, text string
		queues     ir.Queues
		kind       ir.Kind
		want       answer
		recipes    []recipe
	}{
		{"a fair handler runs", `process P { var x = false; var y = false; state S { anytime { x = !x }; anytime { y = true } } }
			eventually E: P.y`, ir.Mailbox, ir.Eventually, holds, []recipe{whole}},
		{"an unfair handler need not", `process P { var x = false; var y = false; state S { anytime { x = !x }; unfair anytime { y = true } } }
			eventually E: P.y`, ir.Mailbox, ir.Eventually, violated, []recipe{whole}},
		{"nor one that closes now and then", `process P { var x = false; var y = false; state S { anytime { x = !x }; anytime when x { y = true } } }
			eventually E: P.y`, ir.Mailbox, ir.Eventually, violated, []recipe{whole}},
		{"a send does not close a handler", `message M
			process P { var y = false; state S { send M to P; on M { goto S }; anytime { y = true } } }
			eventually E: P.y`, ir.Mailbox, ir.Eventually, holds, []recipe{whole}},
		{"a choice is not fair", `process P { var x = false; var y = false; state S { anytime { choose { x = !x } or { y = true } } } }
			eventually E: P.y`, ir.Mailbox, ir.Eventually, violated, []recipe{whole}},
		{"first values come first", `process P { var x = any bool; state S { anytime { goto T } } state T {} }
			process Q { var y = any bool; state S {} }
			eventually E: P at S && Q at S`, ir.Mailbox, ir.Eventually, holds, []recipe{whole}},
		{"first values do not come with a send", `message M(n: 1..2)
			process P { const x = any bool; state S { send M(1) to R; assert x || !x } }
			process Q { state S { send M(2) to R } }
			process R { var first: 0..2 = 0; end state S { on M(n) { if first == 0 { first = n } } } }
			eventually E: R.first == 1`, ir.Mailbox, ir.Eventually, violated, []recipe{whole}},

		{"a resent message arrives", fmt.Sprintf(resending, "lossy", "", "send Data to Q"), ir.Mailbox, ir.Eventually, holds, []recipe{set, stars, firsts, pairs}},
		{"also out of a bag", fmt.Sprintf(resending, "lossy", "", "send Data to Q"), ir.Unordered, ir.Eventually, holds, []recipe{set, counts}},
		{"unless a choice drops it", fmt.Sprintf(resending, "", "", "choose { send Data to Q } or { }"), ir.Mailbox, ir.Eventually, violated, []recipe{whole, stars}},
		{"or it need not be resent", fmt.Sprintf(resending, "lossy", "unfair", "send Data to Q"), ir.Mailbox, ir.Eventually, violated, []recipe{whole, stars}},
		{"a flood does not starve a mailbox", noisy, ir.Mailbox, ir.Eventually, holds, []recipe{firsts, pairs}},
		{"but may starve a bag", noisy, ir.Unordered, ir.Eventually, violated, []recipe{whole}},
		{"even a folded one", noisy, ir.Unordered, ir.Eventually, violated, []recipe{counts}},
		{"where the answer is still possible", noisy, ir.Unordered, ir.Stuck, holds, []recipe{counts}},
		{"a fold that forgets proves nothing", noisy, ir.Mailbox, ir.Eventually, unknown, []recipe{set}},
		{"but what it holds can be read", fmt.Sprintf(resending, "lossy", "unfair", "send Data to Q"), ir.Mailbox, ir.Unread, holds, []recipe{set, stars}},
		{"though it was sent only once", `message M
			process P { state S { send M to Q } }
			process Q { end state S { ignore M } }`, ir.Mailbox, ir.Unread, holds, []recipe{set, stars}},
		{"a deferred message keeps its place", lock, ir.Mailbox, ir.Eventually, holds, []recipe{whole, split}},
		{"unless the state that takes it need never come", `message Tick, Tock, M
			process P { state S { send M to Q } }
			process Clock { state S { send Tick to Q; on Tock { goto S } } }
			process Q { var got = false
			  end state A { defer M; on Tick { send Tock to Clock }; unfair anytime { goto B } }
			  end state B { on M { got = true }; on Tick { send Tock to Clock; goto A } } }
			eventually E: Q.got`, ir.Mailbox, ir.Eventually, violated, []recipe{whole, split}},
		{"a deferred message has no place among pairwise queues", lock, ir.Pairwise, ir.Eventually, violated, []recipe{whole}},
		{"a queue that is ready only now and then need not be served", blinking, ir.Pairwise, ir.Eventually, violated, []recipe{whole, pairs}},
		{"but can be", blinking, ir.Pairwise, ir.Unread, holds, []recipe{whole, pairs}},
		{"an old message is not taken for ever", `message M, Go
			process P { state S { send M to Q; anytime { goto T } } state T { anytime { send Go to Q } } }
			process Q { var odd = false; state S { on M { odd = !odd }; on Go { goto Done } } end state Done { ignore M, Go } }
			eventually E: Q at Done`, ir.Mailbox, ir.Eventually, holds, []recipe{set, stars}},
		{"a loop may leave more in a queue each time", `message M
			process P { state S { anytime { send M to Q } } }
			process Q { var got = false; end state S { defer M } }
			eventually E: Q.got`, ir.Mailbox, ir.Eventually, violated, []recipe{set, pairs}},

		{"a full queue is no dead end", `message M, Go
			process P { state S { for i in 1..6 { send M to Q }; send Go to R } }
			process Q { state S { on Go { goto T }; defer M } end state T { ignore M } }
			process R { state S { on Go { send Go to Q; goto T } } state T {} }`, ir.Mailbox, ir.Stuck, unknown, []recipe{whole}},
		{"a fold can show that nothing comes", `message Noise, Go
			process Noisy { state S { anytime { send Noise to Sink } } }
			process Sink { end state S { ignore Noise } }
			process P { state S { on Go {} } }`, ir.Mailbox, ir.Stuck, violated, []recipe{set, pairs}},
		{"or that a message is put off for ever", `message Noise, M
			process P { state S { send M to Q; anytime { send Noise to Q } } }
			process Q { end state S { ignore Noise; defer M } }`, ir.Mailbox, ir.Unread, violated, []recipe{set, stars, pairs}},
		{"a message is put off even if it is first sent late", `message X, W, Y, Go, Ack
			process P { state One { send X to Q; on Ack { goto Two } } state Two { send W to Q; on Ack { goto Three } }
			  end state Three { send Y to Q; send X to Q; send Go to Q; ignore Ack } }
			process Q { state S { defer Y; on X { send Ack to P }; on W { send Ack to P }; on Go { goto T } }
			  state T { on Y { goto Done }; defer X, W, Go } end state Done { ignore X, W, Y, Go } }`, ir.Mailbox, ir.Stuck, unknown, []recipe{stars}},
		{"a choice can always go the right way", `message Noise, Go
			process P { state S { unfair anytime { choose { send Noise to Q } or { send Go to Q } } } }
			process Q { end state S { ignore Noise; on Go { send Go to R } } }
			process R { state S { on Go {} } }`, ir.Mailbox, ir.Stuck, holds, []recipe{set, pairs}},
	} {
		m := compile(t, c.text, c.queues)
		id := ir.PropertyID(slices.IndexFunc(m.Properties, func(p process.Property) bool { return p.Kind == c.kind }))
		for _, r := range c.recipes {
			for engine, run := range []Engine{OnDiagrams, ByComponents} {
				if _, answers, err := follow(m, r, run, work.Second); err != nil || answers == nil {
					t.Errorf("%s, with %+v: %v", c.name, r, err)
				} else if got := answers[id]; got != c.want {
					t.Errorf("%s, with %+v and engine %d: is %v violated? %v, want %v", c.name, r, engine, c.kind, got, c.want)
				}
			}
		}
	}
}

func TestWalksFindRunsThatEnd(t *testing.T) {
	m := compile(t, `lossy message Vote
		process Voter[self: 1..40] { const yes = any bool; state S { if yes { send Vote to Counter } } }
		process Counter { var n: 0..40 = 0; state S { on Vote { n += 1; if n == 40 { goto Done } } } state Done {} }
		eventually E: Counter at Done`, ir.Mailbox)
	a := &attempt{meter: work.Until(context.Background(), work.Second), model: m}
	a.isWanted = func(id ir.PropertyID) bool { return m.Properties[id].Kind != ir.Unread }
	if err := work.Run(func() { _ = a.walk() }); err != nil || len(a.reports) != 2 {
		t.Fatal(err, a.reports)
	}
	for _, r := range a.reports {
		if Shows(r.Run, r.ID) == nil {
			t.Errorf("the run does not break %v", m.Properties[r.ID].Kind)
		}
	}
}

// A replayed loop is the last guard against a fault of the demands, so it must refuse unfair ones itself.
func TestReplayKnowsWhatIsFair(t *testing.T) {
	m := compile(t, `lossy message M
		process P { state S { anytime { send M to Q } } }
		process Q { var x = false; end state S { on M {}; anytime { x = !x } } }`, ir.Mailbox)
	for loop, fair := range map[string]bool{
		"send take flip flip": true, "send lose take flip flip": true,
		"lose flip flip": false, "send flip flip": false, "send take": false, "flip flip": false,
	} {
		x := m.Open(nil)
		states := []ir.StateID{x.Initial(0), x.Initial(1)}
		var run replay.Run
		for _, word := range strings.Fields(loop) {
			step := replay.Step{Move: &x.State(0, states[0]).Own[0]}
			switch word {
			case "lose":
				step.Move = &x.State(0, states[0]).Own[1]
			case "flip":
				step = replay.Step{Process: 1, Move: &x.State(1, states[1]).Own[0]}
			case "take":
				step = replay.Step{Process: 1, Move: &x.Take(1, states[1], process.Message{Label: step.Move.Label}).Moves[0]}
			}
			run, states[step.Process] = append(run, step), step.Move.To
		}
		if e, err := replay.ReplayLoop(m, x, nil, run); err != nil || e.IsFair() != fair {
			t.Errorf("%s: %v; want fair = %v", loop, err, fair)
		}
	}
}

// What one run shows by itself is reported without any search, so it must be certain.
func TestWhatARunShowsByItself(t *testing.T) {
	const text = `message Odd, Go
		process P { state S { send Odd to Q; send Go to Q } }
		process Q { state S { on Go { goto T } } end state T { ignore Odd } }
		eventually E: Q at T`
	for _, c := range []struct {
		queues ir.Queues
		sends  int
		shown  []ir.Kind
	}{
		{ir.Mailbox, 0, nil},
		{ir.Mailbox, 1, []ir.Kind{ir.Stuck, ir.Unread}}, // P has yet to send, so the run may not end
		{ir.Mailbox, 2, []ir.Kind{ir.Eventually, ir.Stuck, ir.Unread}},
		{ir.Unordered, 1, nil},
		{ir.Unordered, 2, nil},
	} {
		m := compile(t, text, c.queues)
		x := m.Open(nil)
		var run replay.Run
		for s := x.Initial(0); len(run) < c.sends; s = run[len(run)-1].Move.To {
			run = append(run, replay.Step{Move: &x.State(0, s).Own[0]})
		}
		e, err := replay.Replay(m, x, run)
		if err != nil {
			t.Fatal(err)
		}
		for id, p := range m.Properties {
			if Covers(p.Kind) && (Shows(e, ir.PropertyID(id)) != nil) != slices.Contains(c.shown, p.Kind) {
				t.Errorf("with %v queues, %d sends should show just %v, but %v differs", c.queues, c.sends, c.shown, p.Kind)
			}
		}
	}
}
