package reduced

import (
	"fmt"
	"iter"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/ir"
)

// Anywhere is a target for Path that any state meets.
const Anywhere = none

// System is the system that the model was made from.
func (m *Model) System() *ir.System { return m.system }

// Replay runs steps of the system with real queues.
func (m *Model) Replay(run replay.Run) (*replay.Execution, error) {
	if m.tables == nil {
		m.tables = process.FromTables(m.system)
		m.explorer = m.tables.Open(nil)
	}
	return replay.Replay(m.tables, m.explorer, run)
}

// Class is the reduced state that stands for an original one.
func (m *Model) Class(p ir.ProcessID, s ir.StateID) ir.StateID { return m.classOf[p][s] }

// Action is the system's name for a payload passing a port.
func (m *Model) Action(port Port, payload Payload) ir.Action {
	c := &m.Channels[port.Channel()]
	if port.Receives() {
		return ir.Action{Op: ir.Receive, Peer: c.From, Label: c.Labels[payload]}
	}
	return ir.Action{Op: ir.Send, Peer: c.To, Label: c.Labels[payload]}
}

// Path finds a path of the original process, silent steps included, that performs the
// actions and ends in the class target.
func (m *Model) Path(p ir.ProcessID, actions []ir.Action, target ir.StateID) ([]process.EdgeID, error) {
	type place struct {
		done  int
		state ir.StateID
	}
	type visit struct {
		place
		parent int
		edge   process.EdgeID
	}
	automaton := &m.system.Processes[p]
	visits := []visit{{place: place{0, automaton.Initial}}}
	seen := map[place]bool{visits[0].place: true}
	for i := 0; i < len(visits); i++ {
		at := visits[i].place
		if at.done == len(actions) && (target == Anywhere || m.classOf[p][at.state] == target) {
			var path []process.EdgeID
			for ; i > 0; i = visits[i].parent {
				path = append(path, visits[i].edge)
			}
			slices.Reverse(path)
			return path, nil
		}
		for edge, t := range automaton.States[at.state].Out {
			next := place{at.done, t.To}
			if t.Op != ir.Silent {
				if at.done == len(actions) || t.Action != actions[at.done] {
					continue
				}
				next.done++
			}
			if !seen[next] {
				seen[next] = true
				visits = append(visits, visit{next, i, process.EdgeID(edge)})
			}
		}
	}
	return nil, fmt.Errorf("process %s has no path for its %d actions", automaton.Name, len(actions))
}

// Offer is a message at the head of its queue, with the state that its receiver is in.
type Offer struct {
	Channel ChannelID
	Payload Payload
	State   ir.StateID
}

// Acceptable lists the offers on a channel that its receiver can take.
func (m *Model) Acceptable(c ChannelID) iter.Seq[Offer] {
	return func(yield func(Offer) bool) {
		for s, state := range m.Processes[m.Channels[c].To].States {
			for _, move := range state.On(c.ReceivePort()) {
				if !yield(Offer{c, move.Payload, ir.StateID(s)}) {
					return
				}
			}
		}
	}
}

// Coverage marks the parts of the source that runs may reach, given a test that passes every
// offer which some run makes and the receiver can take.
func (m *Model) Coverage(made func(Offer) bool) process.Coverage {
	covered := make(process.Coverage, len(m.system.Parts))
	for p := range ir.ProcessID(len(m.Processes)) {
		process := &m.system.Processes[p]
		seen := make([]bool, len(process.States))
		seen[process.Initial] = true
		for todo := []ir.StateID{process.Initial}; len(todo) > 0; todo = todo[1:] {
			state := &process.States[todo[0]]
			covered.Mark(state.Covers)
			for _, t := range state.Out {
				if t.Op == ir.Receive {
					at, sent := m.wires[wireOf(p, t.Action)]
					if !sent || !made(Offer{at.channel, at.payload, m.classOf[p][todo[0]]}) {
						continue
					}
				}
				covered.Mark(t.Covers)
				if !seen[t.To] {
					seen[t.To] = true
					todo = append(todo, t.To)
				}
			}
		}
	}
	return covered
}
