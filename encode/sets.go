package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/ir"
)

// Initial is the initial configurations. It leaves the bits of the tail free.
func (e *encoding) Initial() circuit.Lit {
	starts := map[*field]circuit.Lit{}
	for p, process := range e.model.Processes {
		starts[e.processes[p].state] = e.Among(ir.ProcessID(p), process.Initial)
	}
	return e.eachField(func(f *field) circuit.Lit {
		if start, ok := starts[f]; ok {
			return start
		}
		return e.Circuit.Or(circuit.Const(f.phase == tail), e.is(e.now(f), 0))
	})
}

// TailStart gives the bits of the tail the values that they have before anything is held.
func (e *encoding) TailStart() circuit.Lit {
	return e.eachField(func(f *field) circuit.Lit { return e.Circuit.Or(circuit.Const(f.phase != tail), e.is(e.now(f), 0)) })
}

func (e *encoding) eachField(condition func(*field) circuit.Lit) circuit.Lit {
	all := make([]circuit.Lit, len(e.fields))
	for i, f := range e.fields {
		all[i] = condition(f)
	}
	return e.Circuit.And(all...)
}

// Among says that a process is in one of the states, which are in order.
func (e *encoding) Among(p ir.ProcessID, states []ir.StateID) circuit.Lit {
	entries := make([]entry, len(states))
	for i, s := range states {
		entries[i] = entry{int(s), circuit.True}
	}
	return e.table(e.now(e.processes[p].state), entries)
}

// Unblocked says that a channel has no unmatched message.
func (e *encoding) Unblocked(c reduced.ChannelID) circuit.Lit {
	return e.flag(e.channels[c].blocked).Not()
}

// byState is a table over a process's current state.
func (e *encoding) byState(p ir.ProcessID, result func(*reduced.State) circuit.Lit) circuit.Lit {
	states := e.model.Processes[p].States
	return e.tabulate(e.now(e.processes[p].state), len(states), func(s int) circuit.Lit { return result(&states[s]) })
}

// holding says that the held message is on the channel.
func (e *encoding) holding(c reduced.ChannelID) circuit.Lit {
	return e.is(e.now(e.channels[c].held), 0).Not()
}

// Hopeful says that the held message is on the channel, and that its receiver may still act.
func (e *encoding) Hopeful(c reduced.ChannelID) circuit.Lit {
	q := e.model.Channels[c].To
	return e.Circuit.And(
		e.holding(c),
		e.Circuit.Implies(circuit.Const(e.bridges[c]), e.flag(e.processes[q].post)),
		e.byState(q, func(s *reduced.State) circuit.Lit { return circuit.Const(!s.Frozen(c)) }))
}

// OfferBits lists, in order, the bits that say what is held on a channel and what state its receiver is in.
func (e *encoding) OfferBits(c reduced.ChannelID) []symbolic.Bit {
	bits := append(e.channels[c].held.bits(), e.StateBits(e.model.Channels[c].To)...)
	slices.Sort(bits)
	return bits
}

// Offer gives the values of OfferBits for an offer.
func (e *encoding) Offer(o reduced.Offer) func(symbolic.Bit) bool {
	held, state := e.channels[o.Channel].held, e.processes[e.model.Channels[o.Channel].To].state
	return func(b symbolic.Bit) bool {
		f, value := state, int(o.State)
		if b >= held.first && int(b-held.first) < widthOf(held.size) {
			f, value = held, int(o.Payload)+1
		}
		return value>>(widthOf(f.size)-1-int(b-f.first))&1 == 1
	}
}

// InTail reports whether a goal is about the held message.
func (e *encoding) InTail(goal engine.Goal) bool {
	if goal == engine.Violation {
		return true
	}
	kind := e.model.Properties[goal].Kind
	return kind == ir.Orphan || kind == ir.Reception && e.model.Queues == ir.Mailbox
}
