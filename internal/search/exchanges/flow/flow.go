// Package flow finds how many sends, or receives, a process can do in a row, in linear time.
//
// Bouajjani, Enea, Ji and Qadeer count a run of sends only if a receive follows. Here every run
// counts, because sends that nothing follows can still make an exchange as large as they are many.
package flow

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/ir"
)

// Edge names a transition of a process.
type Edge struct {
	From ir.StateID
	Edge process.EdgeID
}

func (e Edge) in(p *ir.Process) *ir.Transition { return &p.States[e.From].Out[e.Edge] }

// Longest gives the most actions of one kind that a path from the initial state has in a row.
// Silent steps neither count nor break a run. If there is no most, it gives a loop of such
// actions and silent steps.
func Longest(p *ir.Process, op ir.Op) (longest int, loop []Edge) {
	var arcs []graph.Arc[ir.StateID]
	var edges []Edge
	for _, s := range reachable(p) {
		for i, t := range p.States[s].Out {
			if t.Op == op || t.Op == ir.Silent {
				arcs, edges = append(arcs, graph.Arc[ir.StateID]{From: s, To: t.To}), append(edges, Edge{s, process.EdgeID(i)})
			}
		}
	}
	component, count := graph.New(len(p.States), arcs).Components()
	leaving := make([][]Edge, count)
	for _, e := range edges {
		leaving[component[e.From]] = append(leaving[component[e.From]], e)
	}
	// Successors come first, so the longest run from each of them is known in time.
	runFrom := make([]int, count)
	for c, out := range leaving {
		for _, e := range out {
			t := e.in(p)
			run := runFrom[component[t.To]]
			if t.Op == op {
				if component[t.To] == component[e.From] {
					return 0, loopThrough(p, out, e)
				}
				run++
			}
			runFrom[c] = max(runFrom[c], run)
		}
		longest = max(longest, runFrom[c])
	}
	return longest, nil
}

func reachable(p *ir.Process) []ir.StateID {
	states, seen := []ir.StateID{p.Initial}, make([]bool, len(p.States))
	seen[p.Initial] = true
	for i := 0; i < len(states); i++ {
		for _, t := range p.States[states[i]].Out {
			if !seen[t.To] {
				seen[t.To], states = true, append(states, t.To)
			}
		}
	}
	return states
}

// loopThrough gives a shortest loop through an edge that lies on one, from its lowest state.
func loopThrough(p *ir.Process, edges []Edge, through Edge) []Edge {
	const none ir.StateID = -1
	into := make([][]Edge, len(p.States))
	for _, e := range edges {
		into[e.in(p).To] = append(into[e.in(p).To], e)
	}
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
	for e := through; len(loop) == 0 || e != through; e = onward[e.in(p).To] {
		if loop = append(loop, e); e.From < loop[lowest].From {
			lowest = len(loop) - 1
		}
	}
	return slices.Concat(loop[lowest:], loop[:lowest])
}
