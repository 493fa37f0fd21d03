package encode

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// path is the ways in which a process can take its part in a shape.
type path struct {
	relation circuit.Lit // over its state, the payloads of its actions, and its next state
	starts   []ir.StateID
}

func (e *encoding) path(shape *prime.Shape, part *prime.Part) path {
	var key []byte
	for _, a := range shape.Actions(part) {
		key = binary.AppendUvarint(key, uint64(a.Port))
	}
	p, known := e.paths[string(key)]
	if !known {
		// A table over current and next bits in turn is a BDD as it stands. Tables of tables have
		// to be reordered, which makes more nodes, but are the smaller circuit.
		if e.byPairs {
			p, known = e.tablePath(shape, part, true)
		}
		if !known {
			p, _ = e.tablePath(shape, part, false)
		}
		e.paths[string(key)] = p
	}
	return p
}

// ending is what must hold for the rest of a path to lead from one state to another.
type ending struct {
	from, to ir.StateID
	when     circuit.Lit
}

// A path through a state with n ways in and n ways out has n² pairs of ends.
const pairsPerMove = 4

// tablePath works from the last action back. If byPairs, it keeps the end states apart, and gives
// up once the pairs far outnumber the moves.
func (e *encoding) tablePath(shape *prime.Shape, part *prime.Part, byPairs bool) (path, bool) {
	actions := shape.Actions(part)
	states, f := e.model.Processes[part.Process].States, e.processes[part.Process].state
	layers, now, next := statesAlong(states, actions), e.now(f), e.next(f)
	var rest []ending
	for _, s := range layers[len(actions)] {
		if byPairs {
			rest = append(rest, ending{s, s, circuit.True})
		} else {
			rest = append(rest, ending{s, 0, e.is(next, int(s))})
		}
	}
	moves := 0
	for i, a := range slices.Backward(actions) {
		e.meter.Spend(work.Units(150 * len(layers[i])))
		payload := e.payload(a.Port.Channel(), shape.Messages[a.Message].Ordinal)
		for _, s := range layers[i] {
			moves += len(states[s].On(a.Port))
		}
		var earlier []ending
		for _, s := range layers[i] {
			if earlier = e.prepend(earlier, s, states[s].On(a.Port), payload, rest); len(earlier) > pairsPerMove*moves {
				return path{}, false
			}
		}
		rest = earlier
	}
	starts := make([]ir.StateID, len(rest))
	for i, r := range rest {
		starts[i] = r.from
	}
	if byPairs {
		return path{e.byBothEnds(now, next, rest), slices.Compact(starts)}, true
	}
	entries := make([]entry, len(rest))
	for i, r := range rest {
		entries[i] = entry{int(r.from), r.when}
	}
	return path{e.table(now, entries), starts}, true
}

// byBothEnds is a table over current and next bits in turn.
func (e *encoding) byBothEnds(now, next number, endings []ending) circuit.Lit {
	var index number
	for i := range now {
		index = append(index, now[i], next[i])
	}
	entries := make([]entry, len(endings))
	for i, r := range endings {
		entries[i] = entry{2*spaced(r.from) + spaced(r.to), r.when}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	return e.table(index, entries)
}

// prepend appends the endings that start with one of a state's moves, and go on with the rest.
func (e *encoding) prepend(all []ending, from ir.StateID, moves []reduced.Move, payload number, rest []ending) []ending {
	type way struct {
		to ir.StateID
		entry
	}
	var ways []way
	for _, move := range moves {
		at, _ := slices.BinarySearchFunc(rest, move.To, func(r ending, s ir.StateID) int { return cmp.Compare(r.from, s) })
		for ; at < len(rest) && rest[at].from == move.To; at++ {
			ways = append(ways, way{rest[at].to, entry{int(move.Payload), rest[at].when}})
		}
	}
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.to, b.to) })
	var byPayload []entry
	for i, w := range ways {
		if last := len(byPayload) - 1; last >= 0 && byPayload[last].value == w.value {
			byPayload[last].result = e.Circuit.Or(byPayload[last].result, w.result)
		} else {
			byPayload = append(byPayload, w.entry)
		}
		if i+1 == len(ways) || ways[i+1].to != w.to {
			all, byPayload = append(all, ending{from, w.to, e.table(payload, byPayload)}), byPayload[:0]
		}
	}
	return all
}

// spaced puts a 0 before each bit of a state's number.
func spaced(s ir.StateID) (n int) {
	for i := 0; s>>i > 0; i++ {
		n |= int(s>>i&1) << (2 * i)
	}
	return n
}

// statesAlong lists the states that a process can be in before each action, and after the last.
func statesAlong(states []reduced.State, actions []prime.Action) [][]ir.StateID {
	layers := make([][]ir.StateID, len(actions)+1)
	for s := range ir.StateID(len(states)) {
		layers[0] = append(layers[0], s)
	}
	for i, a := range actions {
		for _, s := range layers[i] {
			for _, move := range states[s].On(a.Port) {
				layers[i+1] = append(layers[i+1], move.To)
			}
		}
		slices.Sort(layers[i+1])
		layers[i+1] = slices.Compact(layers[i+1])
	}
	return layers
}
