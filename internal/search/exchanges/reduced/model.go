// Package reduced turns a system into the form that the engines search: no silent steps, no
// transitions that can never fire, and one state for each class of bisimilar ones.
// It also lifts what the engines find back to the original system.
package reduced

import (
	"cmp"
	"slices"
	"sort"

	"symsync/internal/process"
	"symsync/ir"
)

// ChannelID indexes Model.Channels.
type ChannelID int32

// Port is one end of a channel: what an action is, but for its payload.
type Port int32

// SendPort is the sender's end.
func (c ChannelID) SendPort() Port { return Port(2 * c) }

// ReceivePort is the receiver's end.
func (c ChannelID) ReceivePort() Port { return Port(2*c + 1) }

// Channel is the channel that the port belongs to.
func (p Port) Channel() ChannelID { return ChannelID(p / 2) }

// Receives tells the receiver's end from the sender's.
func (p Port) Receives() bool { return p%2 == 1 }

// Payload indexes Channel.Labels.
type Payload int32

// Model is a reduced system. Its state numbers are its own.
type Model struct {
	Queues     ir.Queues
	Processes  []Process
	Channels   []Channel     // only those on which something can be sent
	Properties []ir.Property // as in the system, with targets over the reduced states

	system  *ir.System
	classOf [][]ir.StateID // by process and original state; none if it is unreachable
	wires   map[wire]address

	tables   *process.Model // the system, for Replay
	explorer process.Explorer
}

const none ir.StateID = -1

// A wire is one label on one channel, in the system's terms; an address is the same in the model's.
type (
	wire struct {
		process.Channel
		label ir.LabelID
	}
	address struct {
		channel ChannelID
		payload Payload
	}
)

// Channel is an ordered pair of processes, with the labels that are sent between them.
type Channel struct {
	process.Channel
	Labels []ir.LabelID
}

// Process is an automaton without silent steps.
type Process struct {
	Initial []ir.StateID
	States  []State
	In      []ChannelID
}

// State is a local state.
type State struct {
	Rest  ir.Rest
	End   bool
	Moves []Move // sorted
	// With pairwise queues a waiting state listens to these channels, even if it can take
	// nothing that they carry, and perhaps also to a queue that stays empty for ever.
	Listens     []ChannelID
	ListensIdly bool
}

// Move is a transition.
type Move struct {
	Port    Port
	Payload Payload
	To      ir.StateID
}

func compareMoves(a, b Move) int {
	return cmp.Or(cmp.Compare(a.Port, b.Port), cmp.Compare(a.Payload, b.Payload), cmp.Compare(a.To, b.To))
}

func sortMoves(moves []Move) []Move {
	slices.SortFunc(moves, compareMoves)
	return slices.Compact(moves)
}

// On returns the moves through a port.
func (s *State) On(port Port) []Move {
	return s.between(Move{Port: port}, Move{Port: port + 1})
}

// With returns the moves through a port that carry the payload.
func (s *State) With(port Port, payload Payload) []Move {
	return s.between(Move{Port: port, Payload: payload}, Move{Port: port, Payload: payload + 1})
}

func (s *State) between(low, high Move) []Move {
	atLeast := func(bound Move) int {
		return sort.Search(len(s.Moves), func(i int) bool {
			m := &s.Moves[i]
			return m.Port > bound.Port || m.Port == bound.Port && m.Payload >= bound.Payload
		})
	}
	return s.Moves[atLeast(low):atLeast(high)]
}

// Takes reports whether the state can receive the payload from the channel.
func (s *State) Takes(c ChannelID, payload Payload) bool {
	return len(s.With(c.ReceivePort(), payload)) > 0
}

// Shared reports whether p has a mailbox that several processes send to. Only such a mailbox
// needs a row of B: with one sender, that sender's own order already implies the queue's.
func (m *Model) Shared(p ir.ProcessID) bool {
	return m.Queues == ir.Mailbox && len(m.Processes[p].In) > 1
}
