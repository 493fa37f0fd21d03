package diagram

import (
	"math"
	"slices"
	"testing"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/testkit/cases"
	"symsync/ir"
)

// The relay has enough messages for its triggers to be used, and the wheel makes the search go round.
const relay = `message M(n: 0..19), Turn
	process Source { state S { send M(any 0..19) to Relay; send M(any 0..1) to Relay } }
	process Relay { end state S { on M(n) { send M(19 - n) to Sink } } }
	process Sink { var total: 0..40 = 0; end state S { on M(n) { total += n; send Turn to Wheel } } }
	process Wheel { var at: 0..2 = 0; end state S { on Turn { at = (at + 1) % 3 } anytime when at > 0 { at = 3 - at } } }
	invariant Read: Sink.total + Wheel.at >= 0`

func exactNetwork(m *process.Model) *network.Network {
	x := m.Open(nil)
	return network.New(m, x, nil, network.Plan{
		Wires: network.Survey(m, x, nil), Whole: true, Joined: func(process.Queue) bool { return false },
		Fold: func([]network.Wire) fold.Fold { return fold.Fold{Kind: fold.Exact, N: 4} },
	})
}

func countOneByOne(n *network.Network) int {
	all, met := []network.Config{n.Initial()}, map[[7]int32]bool{[7]int32(n.Initial()): true}
	for i := 0; i < len(all); i++ {
		for p := range n.Model.Processes {
			c := all[i]
			n.Successors(c, ir.ProcessID(p), func(*network.Step) {
				if !met[[7]int32(c)] {
					met[[7]int32(c)], all = true, append(all, slices.Clone(c))
				}
			})
		}
	}
	return len(all)
}

func TestEveryOrderMeetsTheSameHoweverOftenNodesAreFreed(t *testing.T) {
	m := cases.Model(t, "relay.sym", relay)
	want, triggered, freed := countOneByOne(exactNetwork(m)), false, false
	upsideDown := orders(exactNetwork(m))
	for _, order := range upsideDown {
		slices.Reverse(order)
	}
	for i, order := range append(orders(exactNetwork(m)), upsideDown...) {
		for _, frees := range []bool{false, true} {
			s, pauses := newSpace(exactNetwork(m), order), 0
			s.pause = func() {
				if pauses++; frees && pauses%7 == 0 {
					before := s.nodes
					s.collectAt = 0
					s.tidy()
					freed = freed || s.nodes < before
				}
			}
			if got := math.Round(math.Exp(s.logCount(s.saturate(s.initial(), empty)))); got != float64(want) {
				t.Errorf("order %d, freeing %v: %v configurations, not %d", i, frees, got, want)
			}
			triggered = triggered || slices.ContainsFunc(s.levels, func(l levelInfo) bool { return l.steps != nil && l.steps.pays(len(l.steps.puts)) })
		}
	}
	if !triggered || !freed {
		t.Errorf("triggers were used: %v; nodes were freed: %v", triggered, freed)
	}
}
