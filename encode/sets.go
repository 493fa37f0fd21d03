package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// Initial is the initial configurations. It leaves the bits of the tail free.
func (e *Encoding) Initial() circuit.Lit {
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
func (e *Encoding) TailStart() circuit.Lit {
	return e.eachField(func(f *field) circuit.Lit { return e.Circuit.Or(circuit.Const(f.phase != tail), e.is(e.now(f), 0)) })
}

func (e *Encoding) eachField(condition func(*field) circuit.Lit) circuit.Lit {
	all := make([]circuit.Lit, len(e.fields))
	for i, f := range e.fields {
		all[i] = condition(f)
	}
	return e.Circuit.And(all...)
}

// Among says that a process is in one of the states, which are in order.
func (e *Encoding) Among(p ir.ProcessID, states []ir.StateID) circuit.Lit {
	entries := make([]entry, len(states))
	for i, s := range states {
		entries[i] = entry{int(s), circuit.True}
	}
	return e.table(e.now(e.processes[p].state), entries)
}

// Unblocked says that a channel has no unmatched message.
func (e *Encoding) Unblocked(c reduced.ChannelID) circuit.Lit {
	return e.flag(e.channels[c].blocked).Not()
}

// byState is a table over a process's current state.
func (e *Encoding) byState(p ir.ProcessID, result func(*reduced.State) circuit.Lit) circuit.Lit {
	states := e.model.Processes[p].States
	return e.tabulate(e.now(e.processes[p].state), len(states), func(s int) circuit.Lit { return result(&states[s]) })
}

// Holding says that the held message is on the channel.
func (e *Encoding) Holding(c reduced.ChannelID) circuit.Lit {
	return e.is(e.now(e.channels[c].held), 0).Not()
}

// Hopeful says that the held message is on the channel, and that its receiver may still act.
func (e *Encoding) Hopeful(c reduced.ChannelID) circuit.Lit {
	q := e.model.Channels[c].To
	return e.Circuit.And(
		e.Holding(c),
		e.Circuit.Implies(circuit.Const(e.bridges[c]), e.flag(e.processes[q].post)),
		e.byState(q, func(s *reduced.State) circuit.Lit { return circuit.Const(!s.Frozen(c)) }))
}

// OfferBits lists, in order, the bits that say what is held on a channel and what state its receiver is in.
func (e *Encoding) OfferBits(c reduced.ChannelID) []Bit {
	bits := append(e.channels[c].held.bits(), e.StateBits(e.model.Channels[c].To)...)
	slices.Sort(bits)
	return bits
}

// Offer gives the values of OfferBits for an offer.
func (e *Encoding) Offer(o reduced.Offer) func(Bit) bool {
	held, state := e.channels[o.Channel].held, e.processes[e.model.Channels[o.Channel].To].state
	return func(b Bit) bool {
		f, value := state, int(o.State)
		if b >= held.first && int(b-held.first) < widthOf(held.size) {
			f, value = held, int(o.Payload)+1
		}
		return value>>(widthOf(f.size)-1-int(b-f.first))&1 == 1
	}
}

// InTail reports whether a goal is about the held message.
func (e *Encoding) InTail(goal engine.Goal) bool {
	if goal == engine.Violation {
		return true
	}
	kind := e.model.Properties[goal].Kind
	return kind == ir.Orphan || kind == ir.Reception && e.model.Queues == ir.Mailbox
}
