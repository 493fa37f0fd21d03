package expand

import (
	"cmp"
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/ir"
)

// complete fills in a state. It keeps anytime steps that lead nowhere from hiding a deadlock: a
// process that can only go round in them is as good as waiting, for any message that it could take
// on the way round.
func (a *automaton) complete(id ir.StateID) {
	if a.locals[id].stage == numbered {
		a.expand(id)
	}
	if a.locals[id].stage == complete {
		return
	}
	// Search in depth, up to the first way out. Each state on the path leads to that, and each
	// one that was left has all its arcs, so every state that was visited is decided.
	type node int32
	type frame struct {
		node
		moves []process.Move
	}
	const out node = 0
	states, nodes := []ir.StateID{out: -1, id}, map[ir.StateID]node{id: 1}
	var arcs []graph.Arc[node]
	for path := []frame{{1, a.locals[id].Own}}; len(path) > 0; {
		top := &path[len(path)-1]
		if len(top.moves) == 0 {
			path = path[:len(path)-1]
			continue
		}
		from, next := top.node, top.moves[0].To
		top.moves = top.moves[1:]
		a.work.Spend(100)
		if a.locals[next].stage == numbered {
			a.expand(next)
		}
		if a.locals[next].stage == complete {
			arcs = append(arcs, graph.Arc[node]{From: from, To: out})
			break
		}
		if nodes[next] == out {
			nodes[next], states = node(len(states)), append(states, next)
			path = append(path, frame{nodes[next], a.locals[next].Own})
		}
		arcs = append(arcs, graph.Arc[node]{From: from, To: nodes[next]})
	}
	for _, trap := range graph.New(len(states), arcs).Traps() {
		circle := make([]*local, len(trap))
		for i, n := range trap {
			circle[i] = a.locals[states[n]]
		}
		a.settle(circle)
	}
	for _, s := range states[1:] {
		a.locals[s].stage = complete
	}
}

// settle adds the waiting state that stands for a circle. The move to it leaves the least of the
// circle's states, so that it does not depend on where a search came in.
func (a *automaton) settle(circle []*local) {
	slices.SortFunc(circle, func(x, y *local) int { return cmp.Compare(x.at[0], y.at[0]) })
	rest := &local{kind: waiting, stage: complete, State: process.State{Rest: ir.Waiting, End: true, Between: true}}
	for _, l := range circle {
		rest.at, rest.End, rest.Defers = append(rest.at, l.at[0]), rest.End && l.End, rest.Defers || l.Defers
	}
	first := circle[0]
	move := process.Move{Action: ir.Action{Op: ir.Silent}, To: a.add(rest), Task: process.Settle, Pos: first.Own[len(first.Own)-1].Pos}
	first.Own = append(first.Own, move)
}
