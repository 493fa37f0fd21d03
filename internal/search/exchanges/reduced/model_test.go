package reduced_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

func reduce(t rapid.TB, sys *ir.System, merge bool) *reduced.Model {
	m, err := reduced.New(context.Background(), sys, merge)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWhichStatesAreKept(t *testing.T) {
	for _, c := range []struct {
		text          string
		apart, merged int
	}{
		{"A: rec x . B!a; B!a; B!a; x B: end", 3, 1},
		{"A: B!a; B!a; B!a; end B: end", 4, 4},
		{"A: {B!a; B!c; end, B!b; B!c; end} B: end", 5, 3},
		{"A: {B?never; B!a; end, B!b; end} B: end", 2, 2},
		// Neither waiting state can move, but only the first is stuck by B's message.
		{"A: {B!a; B?x; end, B!b; C?x; end} B: A!y; end C: end", 3, 3},
	} {
		sys := cases.Parse(t, "model", c.text)
		if apart, merged := len(reduce(t, sys, false).Processes[0].States), len(reduce(t, sys, true).Processes[0].States); apart != c.apart || merged != c.merged {
			t.Errorf("%s: got %d states, and %d when merged", c.text, apart, merged)
		}
	}
}

func TestEveryReducedPathLiftsToTheSystem(t *testing.T) {
	random.Check(t, 300, random.Cyclic(random.Everything), func(t *rapid.T, sys *ir.System) {
		m := reduce(t, sys, true)
		for p := range ir.ProcessID(len(m.Processes)) {
			at := rapid.SampledFrom(m.Processes[p].Initial).Draw(t, "start")
			var actions, lifted []ir.Action
			for len(actions) < 8 && len(m.Processes[p].States[at].Moves) > 0 {
				move := rapid.SampledFrom(m.Processes[p].States[at].Moves).Draw(t, "move")
				actions, at = append(actions, m.Action(move.Port, move.Payload)), move.To
			}
			path, err := m.Path(p, actions, at)
			end := sys.Processes[p].Initial
			for _, edge := range path {
				step := sys.Processes[p].States[end].Out[edge]
				if end = step.To; step.Op != ir.Silent {
					lifted = append(lifted, step.Action)
				}
			}
			if err != nil || !slices.Equal(lifted, actions) || m.Class(p, end) != at || sys.Processes[p].States[end].Rest() != m.Processes[p].States[at].Rest {
				t.Fatalf("process %d: %v to class %d lifts to %v and state %d: %v", p, actions, at, lifted, end, err)
			}
		}
	})
}

func TestABridgeIsTheOnlyLinkBetweenItsEnds(t *testing.T) {
	random.Check(t, 300, random.Acyclic(random.Features{}), func(t *rapid.T, sys *ir.System) {
		m := reduce(t, sys, true)
		for c, bridge := range m.Bridges() {
			joined := map[ir.ProcessID]bool{m.Channels[c].From: true}
			for range m.Processes {
				for other, channel := range m.Channels {
					if other != c && (joined[channel.From] || joined[channel.To]) {
						joined[channel.From], joined[channel.To] = true, true
					}
				}
			}
			if bridge == joined[m.Channels[c].To] {
				t.Fatalf("channel %v: bridge: %v", m.Channels[c].Channel, bridge)
			}
		}
	})
}

func TestPayloadsThatTheSameStatesTakeAreOneKind(t *testing.T) {
	sys := cases.Parse(t, "model", "A: {B!a; end, B!b; end, B!c; end, B!d; end, B!e; end} B: {A?a; end, A?b; A?c; end}")
	if kinds, count := reduce(t, sys, true).Kinds(0); count != 3 || !slices.Equal(kinds, []reduced.Payload{0, 0, 1, 2, 2}) {
		t.Errorf("got %d kinds: %v", count, kinds)
	}
}
