package encode

import (
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// BaseGoal is the target of a goal that is not InTail, as terms of which any one will do.
func (e *encoding) BaseGoal(goal engine.Goal) []circuit.Lit {
	property := e.model.Properties[goal]
	switch property.Kind {
	case ir.Deadlock:
		return []circuit.Lit{e.deadlock()}
	case ir.Reception:
		terms := make([]circuit.Lit, len(e.processes))
		for p := range terms {
			terms[p] = e.byState(ir.ProcessID(p), e.refuses)
		}
		return terms
	}
	return []circuit.Lit{ir.Fold(property.Target, e.formula)}
}

func (e *encoding) formula(f *ir.Formula, args []circuit.Lit) circuit.Lit {
	switch f.Op {
	case ir.In:
		return e.tabulate(e.now(e.processes[f.Process].state), len(f.States), func(s int) circuit.Lit { return circuit.Const(f.States[s]) })
	case ir.Not:
		return args[0].Not()
	case ir.And:
		return e.Circuit.And(args...)
	}
	return e.Circuit.Or(args...)
}

func (e *encoding) deadlock() circuit.Lit {
	c := e.Circuit
	var all, waiting []circuit.Lit
	for p := range ir.ProcessID(len(e.processes)) {
		waiting = append(waiting, e.byState(p, func(s *reduced.State) circuit.Lit { return circuit.Const(s.Rest == ir.Waiting && !s.End) }))
		all = append(all, e.byState(p, func(s *reduced.State) circuit.Lit {
			stuck := circuit.Const(s.Rest != ir.Busy)
			if e.model.Queues == ir.Pairwise {
				stuck = c.And(stuck, e.refuses(s).Not())
				for _, in := range s.Listens {
					stuck = c.And(stuck, e.headIs(in, s, true).Not())
				}
			}
			return stuck
		}))
		for _, in := range e.model.Processes[p].In {
			if e.model.Queues == ir.Mailbox {
				all = append(all, e.Unblocked(in))
			}
		}
	}
	return c.And(append(all, c.Or(waiting...))...)
}

// refuses says that every pairwise queue that a waiting state listens to has a head that it cannot take.
func (e *encoding) refuses(s *reduced.State) circuit.Lit {
	all := []circuit.Lit{circuit.Const(s.Rest == ir.Waiting && !s.ListensIdly)}
	for _, in := range s.Listens {
		all = append(all, e.headIs(in, s, false))
	}
	return e.Circuit.And(all...)
}

// headIs says that a queue has a head, and whether the waiting state takes it.
func (e *encoding) headIs(c reduced.ChannelID, s *reduced.State, taken bool) circuit.Lit {
	fields := &e.channels[c]
	takes := make([]bool, fields.head.size)
	for _, move := range s.On(c.ReceivePort()) {
		takes[fields.kindOf[move.Payload]+1] = true
	}
	return e.tabulate(e.now(fields.head), len(takes), func(head int) circuit.Lit { return circuit.Const(head > 0 && takes[head] == taken) })
}

// TailGoal is the part of a goal's target in which the message is held on the channel.
func (e *encoding) TailGoal(goal engine.Goal, c reduced.ChannelID) circuit.Lit {
	q, held := e.model.Channels[c].To, e.now(e.channels[c].held)
	holding := e.holding(c)
	takes := func(s *reduced.State) circuit.Lit {
		var entries []entry
		for _, move := range s.On(c.ReceivePort()) {
			entries = append(entries, entry{int(move.Payload) + 1, circuit.True})
		}
		return e.table(held, entries)
	}
	switch {
	case goal == engine.Violation:
		return e.Circuit.And(e.byState(q, takes), e.closes(c))
	case e.model.Properties[goal].Kind == ir.Orphan:
		return e.Circuit.And(holding, e.byState(q, func(s *reduced.State) circuit.Lit { return circuit.Const(s.Rest == ir.Final) }))
	}
	return e.Circuit.And(holding, e.byState(q, func(s *reduced.State) circuit.Lit {
		return e.Circuit.And(circuit.Const(s.Rest == ir.Waiting), takes(s).Not())
	}))
}
