package encode

import (
	"encoding/binary"
	"slices"

	"symsync/internal/circuit"
	"symsync/internal/exchange"
	"symsync/internal/ir"
	"symsync/internal/model"
)

// payload is the inputs for a message's payload. They are named by channel and ordinal, so that
// a process's path depends on its own actions alone, and serves many shapes.
func (e *Encoding) payload(c model.ChannelID, ordinal int32) number {
	n := make(number, widthOf(len(e.model.Channels[c].Labels)))
	for i := range n {
		n[i] = e.Circuit.Var(e.channels[c].payloads + circuit.Var(int(ordinal)*len(n)+i))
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
