package encode

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/circuit"
	"symsync/internal/exchange"
	"symsync/internal/ir"
	"symsync/internal/model"
)

// payloadVars lists the inputs for a message's payload. They are named by channel and ordinal, so that
// a process's path depends on its own actions alone, and serves many shapes.
func (e *Encoding) payloadVars(c model.ChannelID, ordinal int32) []circuit.Var {
	vars := make([]circuit.Var, widthOf(len(e.model.Channels[c].Labels)))
	for i := range vars {
		vars[i] = e.channels[c].payloads + circuit.Var(int(ordinal)*len(vars)+i)
	}
	return vars
}

func (e *Encoding) payload(c model.ChannelID, ordinal int32) number {
	var n number
	for _, v := range e.payloadVars(c, ordinal) {
		n = append(n, e.Circuit.Var(v))
	}
	return n
}

// Payloads reads a shape's payloads from the values of the inputs.
func (e *Encoding) Payloads(shape *exchange.Shape, value func(circuit.Lit) bool) []model.Payload {
	payloads := make([]model.Payload, len(shape.Messages))
	for i, m := range shape.Messages {
		for _, l := range e.payload(m.Channel, m.Ordinal) {
			if payloads[i] *= 2; value(l) {
				payloads[i]++
			}
		}
	}
	return payloads
}

// Walk is one process's part in a shape.
type Walk struct {
	Path circuit.Lit // over its current state, its next state and the payloads
	// Settles lists, in order, the inputs that neither a later walk nor a stage reads.
	Settles []circuit.Var
}

// Walks lists a shape's paths from the last block up. If each one's inputs are quantified as they
// settle, a ring of n processes has two payloads open at a time, and not n.
func (e *Encoding) Walks(shape *exchange.Shape) []Walk {
	parts := slices.Clone(shape.Parts)
	slices.SortFunc(parts, func(a, b exchange.Part) int {
		return cmp.Compare(e.processes[b.Process].post.first, e.processes[a.Process].post.first)
	})
	walks, met := make([]Walk, len(parts)), make([]bool, len(shape.Messages))
	for n, part := range parts {
		walks[n].Path = e.path(shape, &part)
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

// path relates a process's state, the payloads of its actions, and its next state.
func (e *Encoding) path(shape *exchange.Shape, part *exchange.Part) circuit.Lit {
	actions := shape.Actions(part)
	var key []byte
	for _, a := range actions {
		key = binary.AppendUvarint(key, uint64(a.Port))
	}
	relation, known := e.paths[string(key)]
	if known {
		return relation
	}
	states, f := e.model.Processes[part.Process].States, e.processes[part.Process].state
	layers := statesAlong(states, actions)
	// From the last action back: what must hold for the rest of the path to start in each state.
	next, rest := e.next(f), make([]entry, len(layers[len(actions)]))
	for i, s := range layers[len(actions)] {
		rest[i] = entry{int(s), e.is(next, int(s))}
	}
	var byPayload []entry
	for i, a := range slices.Backward(actions) {
		payload := e.payload(a.Port.Channel(), shape.Messages[a.Message].Ordinal)
		var earlier []entry
		for _, s := range layers[i] {
			byPayload = byPayload[:0]
			for _, move := range states[s].On(a.Port) {
				at, ok := slices.BinarySearchFunc(rest, int(move.To), func(e entry, s int) int { return e.value - s })
				switch last := len(byPayload) - 1; {
				case !ok:
				case last >= 0 && byPayload[last].value == int(move.Payload):
					byPayload[last].result = e.Circuit.Or(byPayload[last].result, rest[at].result)
				default:
					byPayload = append(byPayload, entry{int(move.Payload), rest[at].result})
				}
			}
			if len(byPayload) > 0 {
				earlier = append(earlier, entry{int(s), e.table(payload, byPayload)})
			}
		}
		rest = earlier
	}
	relation = e.table(e.now(f), rest)
	e.paths[string(key)] = relation
	return relation
}

// statesAlong lists the states that a process can be in before each action, and after the last.
func statesAlong(states []model.State, actions []exchange.Action) [][]ir.StateID {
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
