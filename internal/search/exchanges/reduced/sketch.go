package reduced

import (
	"context"
	"slices"

	"symsync/ir"
)

// Sketch is a model that keeps only what k depends on: who sends to whom, and in which order. Its
// states need not agree on any property, and payloads that their receiver treats alike are one.
// Each of its runs is one of the model's but for the payloads, and the other way round.
type Sketch struct {
	*Model
	of        *Model
	stateOf   [][]ir.StateID // by process and the model's state
	payloadOf [][]Payload    // by channel and the model's payload
}

// Sketch merges states and payloads in turn, since each lets more of the other be merged.
func (m *Model) Sketch(ctx context.Context) (*Sketch, error) {
	s := &Sketch{Model: &Model{Queues: m.Queues, Processes: slices.Clone(m.Processes), Channels: slices.Clone(m.Channels)}, of: m}
	for p, process := range m.Processes {
		states := make([]State, len(process.States))
		for i, state := range process.States {
			states[i].Moves = slices.Clone(state.Moves)
		}
		s.Processes[p].States, s.stateOf = states, append(s.stateOf, identity[ir.StateID](len(states)))
	}
	for _, c := range m.Channels {
		s.payloadOf = append(s.payloadOf, identity[Payload](len(c.Labels)))
	}
	// A process is looked at again only after a change to its payloads, which keeps a long chain linear.
	for todo := identity[ir.ProcessID](len(m.Processes)); len(todo) > 0 && ctx.Err() == nil; todo = todo[1:] {
		s.mergeStates(ctx, todo[0])
		for _, c := range s.Processes[todo[0]].In {
			if sender := s.Channels[c].From; s.mergePayloads(c) && !slices.Contains(todo[1:], sender) {
				todo = append(todo, sender)
			}
		}
	}
	return s, context.Cause(ctx)
}

func identity[T ~int32 | ~uint32 | ~int](n int) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = T(i)
	}
	return all
}

func rename[T ~int32](all, to []T) {
	for i, old := range all {
		all[i] = to[old]
	}
}

func (s *Sketch) mergeStates(ctx context.Context, id ir.ProcessID) {
	p := &s.Processes[id]
	class := classes(ctx, p, slices.Repeat([]bool{true}, len(p.States)), nil, true)
	p.Initial, p.States = quotient(p, class)
	rename(s.stateOf[id], class)
}

// mergePayloads reports whether there were two that lead the receiver from each state to the same ones.
func (s *Sketch) mergePayloads(id ChannelID) bool {
	c := &s.Channels[id]
	effects := make([][]byte, len(c.Labels))
	for from, state := range s.Processes[c.To].States {
		for _, move := range state.On(id.ReceivePort()) {
			effects[move.Payload] = appendInt(appendInt(effects[move.Payload], ir.StateID(from)), move.To)
		}
	}
	var labels []ir.LabelID
	class, known := make([]Payload, len(effects)), map[string]Payload{}
	for i, effect := range effects {
		if _, ok := known[string(effect)]; !ok {
			known[string(effect)], labels = Payload(len(labels)), append(labels, c.Labels[i])
		}
		class[i] = known[string(effect)]
	}
	if len(labels) == len(c.Labels) {
		return false
	}
	c.Labels = labels
	rename(s.payloadOf[id], class)
	for _, p := range slices.Compact([]ir.ProcessID{c.From, c.To}) {
		for i := range s.Processes[p].States {
			state := &s.Processes[p].States[i]
			for n, move := range state.Moves {
				if move.Port.Channel() == id {
					state.Moves[n].Payload = class[move.Payload]
				}
			}
			state.Moves = sortMoves(state.Moves)
		}
	}
	return true
}

// Offer is the sketch's name for one of the model's offers.
func (s *Sketch) Offer(o Offer) Offer {
	return Offer{o.Channel, s.payloadOf[o.Channel][o.Payload], s.stateOf[s.Channels[o.Channel].To][o.State]}
}

// An Actor follows one process's part in a run of the sketch, in the states of the model.
type Actor struct {
	State ir.StateID

	sketch  *Sketch
	process ir.ProcessID
	script  []Move   // what is left to do; To is not used
	viable  [][]bool // before each of those moves and at the end: the sketch's states that can do the rest
}

// Cast returns an actor for moves that lead from one of the sketch's initial states to the given one.
func (s *Sketch) Cast(p ir.ProcessID, script []Move, end ir.StateID) *Actor {
	states := s.Processes[p].States
	viable := make([][]bool, len(script)+1)
	viable[len(script)] = make([]bool, len(states))
	viable[len(script)][end] = true
	for i, line := range slices.Backward(script) {
		viable[i] = make([]bool, len(states))
		for from := range states {
			viable[i][from] = slices.ContainsFunc(states[from].With(line.Port, line.Payload), func(m Move) bool { return viable[i+1][m.To] })
		}
	}
	initial := s.of.Processes[p].Initial
	return &Actor{initial[slices.IndexFunc(initial, func(at ir.StateID) bool { return viable[0][s.stateOf[p][at]] })], s, p, script, viable}
}

// Act makes the next move. A receive takes the model's payload that is given, and a send returns its own.
func (a *Actor) Act(given Payload) Payload {
	line, s := a.script[0], a.sketch
	a.script, a.viable = a.script[1:], a.viable[1:]
	for _, m := range s.of.Processes[a.process].States[a.State].On(line.Port) {
		fits := s.payloadOf[m.Port.Channel()][m.Payload] == line.Payload && (!m.Port.Receives() || m.Payload == given)
		if fits && a.viable[0][s.stateOf[a.process][m.To]] {
			a.State = m.To
			return m.Payload
		}
	}
	panic("a run of the sketch is none of the model's")
}
