package engine_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

// Each system gets a wrong answer if one rule is broken: see scripts/mutate.
var ruleSystems = []struct {
	name   string
	queues ir.Queues
	k      int
	model  string
}{
	{"a channel keeps its order", ir.Mailbox, 1, "A: B!a; B!b; end B: A?b; end"},
	{"only a channel's head is held", ir.Mailbox, 1, "A: B!a; B!b; end B: A?a; A?b; end"},
	{"a queue's head stays", ir.Pairwise, 1, "A: B!a; B!b; end B: A?a; A?b; end"},
	{"a caused message is not taken first", ir.Mailbox, 1, "A: C!a; B!b; end B: A?b; C!c; end C: B?c; end"},
	{"a caused message is not held", ir.Mailbox, 1, "A: C!a; B!b; end B: A?b; C!c; end C: A?a; B?c; end"},
	{"a caused message may be sent", ir.Mailbox, 1, "A: C!a; B!b; end B: A?b; C!c; end C: end"},
	{"order runs through a mailbox", ir.Mailbox, 1, "A: X!u; Z!z; end B: Z!z; X!m; end Z: A?z; B?z; end X: B?m; end"},
	{"order runs through an unmatched message", ir.Mailbox, 1, "A: X!u; Y!m; end B: Y!u; X!m; end X: B?m; end Y: A?m; end"},
	{"order runs through three mailboxes", ir.Mailbox, 1,
		"A: X!u; Y!m; end B: Y!u; Z!m; end C: Z!u; X!m; end X: C?m; end Y: A?m; end Z: B?m; end"},
	{"order runs through a merged box", ir.Mailbox, 1,
		"A: X!u; Y!m; end B: Y!u; Z!z; end C: Z!z; X!m; end X: C?m; end Y: A?m; end Z: B?z; C?z; end"},
	{"order runs through the held message", ir.Mailbox, 1, "S: R!u; Q!h; T?x; end T: S!x; Q!v; R!m; end R: T?m; Q?y; end Q: R!y; S?h; end"},
	{"unmatched messages have no order", ir.Mailbox, 1, "A: X!u; Z!v; B?x; end B: A!x; Z!v; X!m; end X: B?m; end Z: end"},
	{"a match may pass the held message", ir.Mailbox, 1,
		"S: R!u; Q!h; T?x; end T: S!x; Q!v; R!m; end R: T?m; end Q: T?v; S?h; end"},
	{"a send precedes the receives of its exchange", ir.Mailbox, 2, "A: X!u; B!a; B?b; end B: A!b; X!m; A?a; end X: B?m; end"},
	{"a match that passes the held message is not cut", ir.Mailbox, 1,
		"A: B!a; A!a; A?a; B!a; B!a; end B: C?a; A!a; B!a; A?a; A?a; B?a; A?a; end C: B!a; end"},
	// Only one order of the exchange's messages can show this, so each process is listed first once.
	{"a receive does not hold up a send of its exchange", ir.Mailbox, 3, "A: X!u; B!a; B?b; end B: A!b; X!m; A?a; end X: B?m; end"},
	{"a receive does not hold up a send, swapped", ir.Mailbox, 3, "B: A!b; X!m; A?a; end A: X!u; B!a; B?b; end X: B?m; end"},
	{"a bad cycle within k", ir.Pairwise, 4, "A: B!a; C!b; end C: A?b; B!c; B!d; end B: C?c; C?d; A?a; end"},
	{"a good cycle within k", ir.Pairwise, 4, "A: B!a; C!b; end C: A?b; D?c; end D: C!c; B!d; end B: D?d; A?a; end"},
	{"a good cycle past k", ir.Pairwise, 3, "A: B!a; C!b; end C: A?b; D?c; end D: C!c; B!d; end B: D?d; A?a; end"},
	{"an exchange counts in full", ir.Pairwise, 2, "A: B!a; C!b; C?c; end C: A!c; A?b; B?d; end B: C!d; A?a; end"},
	{"a side branch does not count", ir.Mailbox, 2, "A: B!a; B?b; C!c; end B: A!b; A?a; end C: A?c; end"},
	{"a process holds its own message", ir.Mailbox, 1, "A: A!a; A?a; end"},
}

func TestRules(t *testing.T) {
	for _, r := range ruleSystems {
		t.Run(r.name, func(t *testing.T) {
			sys := cases.Parse(t, r.name, r.model)
			sys.Queues = r.queues
			askForTheEnd(sys)
			want := byTraces(sys, r.k)
			for _, c := range checkers {
				c.check(t, sys, r.k, want)
			}
		})
	}
}

// askForTheEnd adds the goal that every process is final.
func askForTheEnd(sys *ir.System) {
	all := &ir.Formula{Op: ir.And}
	for p, process := range sys.Processes {
		final := &ir.Formula{Op: ir.In, Process: ir.ProcessID(p)}
		for _, state := range process.States {
			final.States = append(final.States, state.Rest() == ir.Final)
		}
		all.Args = append(all.Args, final)
	}
	sys.Claims = append(sys.Claims, ir.Property{Kind: ir.Reachable, Name: "End", Target: all})
}

// exchanges draws straight-line systems that perform a sequence of exchanges, perhaps with one
// late receive. Each channel keeps its order, so only a mailbox's order can keep one from its end.
var exchanges = rapid.Custom(func(t *rapid.T) *ir.System {
	// Rapid's own choices favour the ends of a range.
	below := func(n int) (value int) {
		for range 7 {
			if value *= 2; rapid.Bool().Draw(t, "bit") {
				value++
			}
		}
		return value * n / 128
	}
	n := 3 + below(3)
	scripts := make([][]ir.Action, n)
	var matched, unmatched []process.Channel
	receive := func(c process.Channel) {
		scripts[c.To] = append(scripts[c.To], ir.Action{Op: ir.Receive, Peer: c.From})
	}
	for left := 4 + below(7); left > 0; left-- {
		from := below(n)
		c := process.Channel{From: ir.ProcessID(from), To: ir.ProcessID((from + 1 + below(n-1)) % n)}
		scripts[from] = append(scripts[from], ir.Action{Op: ir.Send, Peer: c.To})
		if slices.Contains(unmatched, c) || below(3) == 0 {
			unmatched = append(unmatched, c)
		} else {
			matched = append(matched, c)
		}
		if left == 1 || below(5) < 4 {
			for _, c := range matched {
				receive(c)
			}
			matched = nil
		}
	}
	if unmatched != nil && below(3) > 0 {
		receive(unmatched[below(len(unmatched))])
	}
	sys := &ir.System{Labels: []string{"m"}}
	for p, script := range scripts {
		sys.Processes = append(sys.Processes, straight(fmt.Sprint("P", p), script))
	}
	askForTheEnd(sys)
	return sys
})

func TestEnginesAllowExactlyTheSequencesThatMailboxesDo(t *testing.T) { sweep(t, 400, exchanges) }
