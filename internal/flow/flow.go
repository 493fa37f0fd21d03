// Package flow finds how many sends, or receives, a process can do in a row, in linear time.
//
// Bouajjani, Enea, Ji and Qadeer count a run of sends only if a receive follows. Here every run
// counts, because sends that nothing follows can still make an exchange as large as they are many.
package flow

import (
	"slices"

	"symsync/internal/ir"
)

// Edge names a transition of a process.
type Edge struct {
	From ir.StateID
	Edge ir.EdgeID
}

// Longest gives the most actions of one kind that a path from the initial state has in a row.
// Silent steps neither count nor break a run. If there is no most, it gives a loop of such
// actions and silent steps.
func Longest(p *ir.Process, op ir.Op) (longest int, loop []Edge) {
	reachable := finishOrder(p, []ir.StateID{p.Initial}, func(*ir.Transition) bool { return true })
	continues := func(t *ir.Transition) bool { return t.Op == op || t.Op == ir.Silent }
	into := make([][]Edge, len(p.States))
	for _, s := range reachable {
		for i := range p.States[s].Out {
			if t := &p.States[s].Out[i]; continues(t) {
				into[t.To] = append(into[t.To], Edge{s, ir.EdgeID(i)})
			}
		}
	}
	// Kosaraju's method meets the strongly connected components with predecessors first, so the
	// longest run into each is known by then. A component is named by its first state.
	component := slices.Repeat([]ir.StateID{none}, len(p.States))
	runInto := make([]int, len(p.States))
	for _, first := range slices.Backward(finishOrder(p, reachable, continues)) {
		if component[first] != none {
			continue
		}
		component[first] = first
		for todo := []ir.StateID{first}; len(todo) > 0; todo = todo[1:] {
			for _, e := range into[todo[0]] {
				if component[e.From] == none {
					component[e.From] = first
					todo = append(todo, e.From)
				}
				run := runInto[component[e.From]]
				if p.States[e.From].Out[e.Edge].Op == op {
					if component[e.From] == first {
						return 0, loopThrough(p, into, e)
					}
					run++
				}
				runInto[first] = max(runInto[first], run)
			}
		}
		longest = max(longest, runInto[first])
	}
	return longest, nil
}

const none ir.StateID = -1

// finishOrder lists states as a depth-first search leaves them. It keeps its own stack, since a
// path may be a million states long.
func finishOrder(p *ir.Process, roots []ir.StateID, follow func(*ir.Transition) bool) (order []ir.StateID) {
	seen := make([]bool, len(p.States))
	var stack []Edge
	enter := func(s ir.StateID) {
		if !seen[s] {
			seen[s], stack = true, append(stack, Edge{From: s})
		}
	}
	for _, root := range roots {
		for enter(root); len(stack) > 0; {
			top := &stack[len(stack)-1]
			out := p.States[top.From].Out
			if int(top.Edge) == len(out) {
				order, stack = append(order, top.From), stack[:len(stack)-1]
				continue
			}
			t := &out[top.Edge]
			if top.Edge++; follow(t) {
				enter(t.To)
			}
		}
	}
	return order
}

// loopThrough gives a shortest loop through an edge that lies on one, from its lowest state.
func loopThrough(p *ir.Process, into [][]Edge, through Edge) []Edge {
	onward := slices.Repeat([]Edge{{From: none}}, len(p.States))
	onward[through.From] = through
	for todo := []ir.StateID{through.From}; len(todo) > 0; todo = todo[1:] {
		for _, e := range into[todo[0]] {
			if onward[e.From].From == none {
				onward[e.From] = e
				todo = append(todo, e.From)
			}
		}
	}
	var loop []Edge
	lowest := 0
	for e := through; len(loop) == 0 || e != through; e = onward[p.States[e.From].Out[e.Edge].To] {
		if loop = append(loop, e); e.From < loop[lowest].From {
			lowest = len(loop) - 1
		}
	}
	return slices.Concat(loop[lowest:], loop[:lowest])
}
