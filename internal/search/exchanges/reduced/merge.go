package reduced

import (
	"context"
	"encoding/binary"
	"slices"

	"symsync/ir"
)

// classes numbers the live states so that bisimilar ones share a number, if merge is set.
// Such states rest alike, satisfy the same properties and offer the same actions into the same
// classes, so putting one for another changes no trace and no fault.
func classes(ctx context.Context, p *Process, live []bool, observed [][]bool, merge bool) []ir.StateID {
	var states []ir.StateID
	part := partition{class: make([]ir.StateID, len(live)), sizes: []int{0}}
	for s, ok := range live {
		if ok {
			states = append(states, ir.StateID(s))
			part.sizes[0]++
		}
	}
	part.split(states, func(key []byte, s ir.StateID) []byte {
		if !merge {
			return appendInt(key, s)
		}
		state := &p.States[s]
		key = append(key, byte(state.Rest), bit(state.End), bit(state.ListensIdly))
		for _, set := range observed {
			key = append(key, bit(set[s]))
		}
		for _, c := range state.Listens {
			key = appendInt(key, c)
		}
		return key
	})
	part.stabilize(ctx, p, states)
	return part.inSourceOrder(live)
}

type partition struct {
	class []ir.StateID
	sizes []int
}

// stabilize splits classes until their members move alike. It looks again only at the states
// before one that changed class, which keeps a long chain linear.
func (part *partition) stabilize(ctx context.Context, p *Process, dirty []ir.StateID) {
	before := make([][]ir.StateID, len(p.States))
	for _, s := range dirty {
		for _, move := range p.States[s].Moves {
			before[move.To] = append(before[move.To], s)
		}
	}
	var moves []Move
	signature := func(key []byte, s ir.StateID) []byte {
		moves = appendRenamed(moves[:0], p.States[s].Moves, part.class)
		for _, move := range moves {
			key = appendInt(appendInt(appendInt(key, move.Port), move.Payload), move.To)
		}
		return key
	}
	for len(dirty) > 0 && ctx.Err() == nil {
		dirty = slices.DeleteFunc(dirty, func(s ir.StateID) bool { return part.sizes[part.class[s]] == 1 })
		moved := part.split(dirty, signature)
		dirty = dirty[:0]
		for _, s := range moved {
			dirty = append(dirty, before[s]...)
		}
		slices.Sort(dirty)
		dirty = slices.Compact(dirty)
	}
}

// split parts the given states from the rest of their classes, and from each other by signature.
// It returns those whose number changed. A class with no rest leaves its number to its largest part.
func (part *partition) split(states []ir.StateID, signature func([]byte, ir.StateID) []byte) (moved []ir.StateID) {
	var groups [][]ir.StateID
	var key []byte
	index := map[string]int{}
	for _, s := range states {
		key = signature(appendInt(key[:0], part.class[s]), s)
		i, ok := index[string(key)]
		if !ok {
			i, index[string(key)] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	slices.SortStableFunc(groups, func(a, b []ir.StateID) int { return len(a) - len(b) })
	for _, group := range groups {
		old := part.class[group[0]]
		if part.sizes[old] == len(group) {
			continue
		}
		part.sizes[old] -= len(group)
		for _, s := range group {
			part.class[s] = ir.StateID(len(part.sizes))
		}
		part.sizes = append(part.sizes, len(group))
		moved = append(moved, group...)
	}
	return moved
}

func (part *partition) inSourceOrder(live []bool) []ir.StateID {
	number := slices.Repeat([]ir.StateID{none}, len(part.sizes))
	classOf := slices.Repeat([]ir.StateID{none}, len(live))
	var next ir.StateID
	for s, class := range part.class {
		if !live[s] {
			continue
		}
		if number[class] == none {
			number[class] = next
			next++
		}
		classOf[s] = number[class]
	}
	return classOf
}

// quotient keeps the first state of each class.
func quotient(p *Process, classOf []ir.StateID) (initial []ir.StateID, states []State) {
	for s, class := range classOf {
		if int(class) == len(states) {
			state := p.States[s]
			state.Moves = appendRenamed(nil, state.Moves, classOf)
			states = append(states, state)
		}
	}
	for _, s := range p.Initial {
		initial = append(initial, classOf[s])
	}
	slices.Sort(initial)
	return slices.Compact(initial), states
}

func appendRenamed(to, moves []Move, classOf []ir.StateID) []Move {
	for _, move := range moves {
		to = append(to, Move{move.Port, move.Payload, classOf[move.To]})
	}
	return sortMoves(to)
}

func appendInt[T ~int32](key []byte, n T) []byte { return binary.AppendUvarint(key, uint64(n)) }

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
