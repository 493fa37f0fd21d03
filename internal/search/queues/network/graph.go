package network

import (
	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/ir"
)

// A Graph has every configuration that a finished search has met, with the steps between them.
// S is a set of them, and its zero value is the empty set.
type Graph[S comparable] interface {
	Summary() Summary
	All() S
	// Where has the members that meet a formula, whose atoms name slots.
	Where(S, *ir.Formula) S
	// Only has one configuration, which must be a member of All.
	Only(Config) S
	// Pick gives a member of a set that has one.
	Pick(S) Config
	Has(S, Config) bool
	Union(a, b S) S
	Common(a, b S) S
	Minus(a, b S) S
	// Along looks at some of the fired steps.
	Along([]*Step) Relation[S]
	// Tidy may free every set and relation that has been made, and reports whether it has.
	// All still gives its set.
	Tidy() bool
}

// Direction says whether steps are followed, or traced back.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	Backward
)

// A Relation is the part of a Graph that some of the steps make.
type Relation[S comparable] interface {
	// Next has the members of within that are one step away from a set.
	Next(d Direction, from, within S) S
	// Closure has the members of within that a path inside it links to from, which is a part of it.
	Closure(d Direction, from, within S) S
	// Inside lists the steps that lead from a member of the set to a member, in the order given.
	Inside(S) []*Step
}

// Refused has the letters of a queue that a state of its receiver has met, and cannot take.
func (n *Network) Refused(s ir.StateID, q QueueID) fold.Letters {
	return n.local(n.Queues[q].To, s).refused[q]
}

// StartAt makes the searches start from these states, with the messages in flight that add is given,
// oldest first. A wire that the network lacks, or a queue without room, is noted as for any step.
func (n *Network) StartAt(states []ir.StateID) (add func(Wire, process.Message)) {
	n.start = make(Config, n.Slots())
	for p, s := range states {
		n.start[p] = int32(s)
	}
	return func(w Wire, m process.Message) {
		q, ok := n.queueOf[w]
		if !ok {
			n.Missing = append(n.Missing, w)
		} else if v := n.Put(q, fold.Value(n.start[n.Slot(q)]), []fold.Letter{n.Queues[q].letter(m)}); v != fold.Full {
			n.start[n.Slot(q)] = int32(v)
		}
	}
}
