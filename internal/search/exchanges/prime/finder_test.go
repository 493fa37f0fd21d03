package prime_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// ports is what each process does in an exchange.
type ports [][]reduced.Port

// words lists what a process can do from a state: at most so many sends, and then receives.
func words(states []reduced.State, from ir.StateID, sends, receives int) [][]reduced.Port {
	all := [][]reduced.Port{nil}
	for _, move := range states[from].Moves {
		var rests [][]reduced.Port
		if move.Port.Receives() && receives > 0 {
			rests = words(states, move.To, 0, receives-1)
		} else if !move.Port.Receives() && sends > 0 {
			rests = words(states, move.To, sends-1, receives)
		}
		for _, rest := range rests {
			all = append(all, append([]reduced.Port{move.Port}, rest...))
		}
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal)
}

// isPrime reports whether real queues allow the ports, as one component of two or more messages.
func isPrime(m *reduced.Model, all ports) bool {
	h := replay.History{Processes: len(all)}
	flying := map[reduced.ChannelID][]replay.MessageID{}
	for _, receiving := range []bool{false, true} {
		for _, port := range slices.Concat(all...) {
			c, at := port.Channel(), replay.Index(len(h.Events))
			p := m.Channels[c].From
			if port.Receives() {
				p = m.Channels[c].To
			}
			switch {
			case port.Receives() != receiving:
			case !receiving:
				id := replay.MessageID(len(h.Messages))
				h.Messages = append(h.Messages, replay.Message{Channel: m.Channels[c].Channel, Sent: at, Received: replay.Never})
				h.Events, flying[c] = append(h.Events, replay.Event{Process: p, Op: ir.Send, Message: id}), append(flying[c], id)
			case len(flying[c]) == 0:
				return false
			default:
				h.Messages[flying[c][0]].Received = at
				h.Events, flying[c] = append(h.Events, replay.Event{Process: p, Op: ir.Receive, Message: flying[c][0]}), flying[c][1:]
			}
		}
	}
	return len(h.Messages) > 1 && h.Graph().Components == 1 && h.Contradiction(m.Queues) == nil
}

// primes tries every choice of a word for each process.
func primes(m *reduced.Model, k int) (found []string) {
	options := make([][][]reduced.Port, len(m.Processes))
	for p, process := range m.Processes {
		for s := range ir.StateID(len(process.States)) {
			options[p] = append(options[p], words(process.States, s, k, k)...)
		}
		slices.SortFunc(options[p], slices.Compare)
		options[p] = slices.CompactFunc(options[p], slices.Equal)
	}
	var choose func(chosen ports, sends, receives int)
	choose = func(chosen ports, sends, receives int) {
		switch {
		case max(sends, receives) > k:
		case len(chosen) < len(options):
			for _, word := range options[len(chosen)] {
				n := slices.IndexFunc(word, reduced.Port.Receives)
				if n < 0 {
					n = len(word)
				}
				choose(append(chosen, word), sends+n, receives+len(word)-n)
			}
		case receives <= sends && isPrime(m, chosen):
			found = append(found, fmt.Sprint(chosen))
		}
	}
	choose(nil, 0, 0)
	slices.Sort(found)
	return found
}

// portsOf also checks what the shape says of its messages.
func portsOf(t *rapid.T, m *reduced.Model, shape *prime.Shape) ports {
	all, matched := make(ports, len(m.Processes)), map[prime.Index]bool{}
	for _, part := range shape.Parts {
		if !slices.IsSorted(part.Sends) || m.Queues == ir.Mailbox && !slices.IsSorted(part.Receives) {
			t.Fatalf("the messages are out of order: %+v", shape)
		}
		for _, a := range shape.Actions(&part) {
			all[part.Process] = append(all[part.Process], a.Port)
			matched[a.Message] = matched[a.Message] || a.Port.Receives()
		}
	}
	sent, blocked := map[reduced.ChannelID]int32{}, map[reduced.ChannelID]bool{}
	for i, got := range shape.Messages {
		c, taken := got.Channel, matched[prime.Index(i)]
		if got != (prime.Message{Channel: c, Ordinal: sent[c], Matched: taken, Head: !taken && !blocked[c]}) || taken && blocked[c] {
			t.Fatalf("message %d is wrong: %+v", i, shape)
		}
		sent[c], blocked[c] = sent[c]+1, !taken
	}
	return all
}

func TestTheFinderListsEachPrimeShapeOnce(t *testing.T) {
	const k = 4
	total := 0
	random.Check(t, 400, rapid.OneOf(random.Acyclic(random.Features{}), random.Cyclic(random.Features{})), func(t *rapid.T, sys *ir.System) {
		m, err := reduced.New(context.Background(), sys, true)
		if err != nil {
			t.Fatal(err)
		}
		finder, want := prime.NewFinder(m, k, nil), primes(m, k)
		for _, first := range []bool{true, false} {
			var got []string
			err := finder.Find(prime.EmptyAnywhere(m), func(shape *prime.Shape, fresh bool) {
				if got = append(got, fmt.Sprint(portsOf(t, m, shape))); fresh != first {
					t.Fatalf("fresh: %v, first call: %v", fresh, first)
				}
			})
			if slices.Sort(got); err != nil || !slices.Equal(got, want) || finder.Count() != len(want) {
				t.Fatalf("got  %v, %v\nwant %v", got, err, want)
			}
		}
		total += len(want)
	})
	if t.Logf("%d shapes", total); total < 400 {
		t.Error("the systems have too few shapes")
	}
}

func TestTheFinderStopsWhenTheContextEnds(t *testing.T) {
	m, err := reduced.New(t.Context(), cases.Parse(t, "model", "A: rec x . {B!a; x, B?a; x} B: rec x . {A!a; x, A?a; x}"), true)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finder := prime.NewFinder(m, 20, work.Until(ctx, work.Unlimited))
	if err := finder.Find(prime.EmptyAnywhere(m), func(*prime.Shape, bool) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after %d shapes", err, finder.Count())
	}
}
