package encode

import (
	"cmp"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
)

// payloadVars lists the inputs for a message's payload. They are named by channel and ordinal, so that
// a process's path depends on its own actions alone, and serves many shapes.
func (e *encoding) payloadVars(c reduced.ChannelID, ordinal int32) []circuit.Var {
	vars := make([]circuit.Var, widthOf(len(e.model.Channels[c].Labels)))
	for i := range vars {
		vars[i] = e.channels[c].payloads + circuit.Var(int(ordinal)*len(vars)+i)
	}
	return vars
}

func (e *encoding) payload(c reduced.ChannelID, ordinal int32) number {
	var n number
	for _, v := range e.payloadVars(c, ordinal) {
		n = append(n, e.Circuit.Var(v))
	}
	return n
}

// Payloads reads a shape's payloads from the values of the inputs.
func (e *encoding) Payloads(shape *prime.Shape, value func(circuit.Lit) bool) []reduced.Payload {
	payloads := make([]reduced.Payload, len(shape.Messages))
	for i, m := range shape.Messages {
		for _, l := range e.payload(m.Channel, m.Ordinal) {
			if payloads[i] *= 2; value(l) {
				payloads[i]++
			}
		}
	}
	return payloads
}

// Walks lists a shape's paths from the last block up. If each one's inputs are quantified as they
// settle, a ring of n processes has two payloads open at a time, and not n.
func (e *encoding) Walks(shape *prime.Shape) []symbolic.Walk {
	parts := slices.Clone(shape.Parts)
	slices.SortFunc(parts, func(a, b prime.Part) int {
		return cmp.Compare(e.processes[b.Process].post.first, e.processes[a.Process].post.first)
	})
	walks, met := make([]symbolic.Walk, len(parts)), make([]bool, len(shape.Messages))
	for n, part := range parts {
		walks[n].Path = e.path(shape, &part).relation
		for _, a := range shape.Actions(&part) {
			if m := shape.Messages[a.Message]; met[a.Message] || !m.Matched && !m.Head {
				walks[n].Settles = append(walks[n].Settles, e.payloadVars(m.Channel, m.Ordinal)...)
			}
			met[a.Message] = true
		}
		slices.Sort(walks[n].Settles)
	}
	return walks
}

// Enables says that a shape's processes can pass their ports, and that its matched channels are open.
func (e *encoding) Enables(shape *prime.Shape) circuit.Lit {
	var all []circuit.Lit
	for _, part := range shape.Parts {
		all = append(all, e.Among(part.Process, e.path(shape, &part).starts))
	}
	for _, m := range shape.Messages {
		if m.Matched && m.Ordinal == 0 {
			all = append(all, e.Unblocked(m.Channel))
		}
	}
	return e.Circuit.And(all...)
}
