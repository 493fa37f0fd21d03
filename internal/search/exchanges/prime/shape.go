// Package prime lists the shapes of prime exchanges: who sends to whom, who receives, and in
// which order, without the payloads.
package prime

import (
	"slices"

	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// Index is a message's place in Shape.Messages.
type Index int32

// None is the index of no message.
const None Index = -1

// Shape is a prime exchange without its payloads.
type Shape struct {
	// Messages are in an order that agrees with every sender's. With mailboxes it also agrees
	// with every receiver's; with pairwise queues there may be no such order.
	Messages []Message
	Parts    []Part // by process number
}

// Message is one message of a shape.
type Message struct {
	Channel reduced.ChannelID
	Ordinal int32 // how many come before it on its channel
	Matched bool
	Head    bool // it is its channel's first unmatched message, and so may be held
}

// Part is what one process does in an exchange.
type Part struct {
	Process  ir.ProcessID
	Sends    []Index
	Receives []Index
}

// Action is one end of a message.
type Action struct {
	Message Index
	Port    reduced.Port
}

// Actions lists what a part does, in order.
func (s *Shape) Actions(part *Part) []Action {
	actions := make([]Action, 0, len(part.Sends)+len(part.Receives))
	for _, i := range part.Sends {
		actions = append(actions, Action{i, s.Messages[i].Channel.SendPort()})
	}
	for _, i := range part.Receives {
		actions = append(actions, Action{i, s.Messages[i].Channel.ReceivePort()})
	}
	return actions
}

// Heads lists the messages that may be held.
func (s *Shape) Heads() []Index {
	var heads []Index
	for i, message := range s.Messages {
		if message.Head {
			heads = append(heads, Index(i))
		}
	}
	return heads
}

// Single returns the shape of one message on a channel.
func Single(m *reduced.Model, c reduced.ChannelID, matched bool) *Shape {
	channel, only := m.Channels[c], []Index{0}
	shape := &Shape{
		Messages: []Message{{Channel: c, Matched: matched, Head: !matched}},
		Parts:    []Part{{Process: channel.From, Sends: only}},
	}
	switch {
	case !matched:
	case channel.From == channel.To:
		shape.Parts[0].Receives = only
	default:
		shape.Parts = append(shape.Parts, Part{Process: channel.To, Receives: only})
		sortParts(shape.Parts)
	}
	return shape
}

// Singles lists all shapes of one message.
func Singles(m *reduced.Model) []*Shape {
	var shapes []*Shape
	for c := range reduced.ChannelID(len(m.Channels)) {
		shapes = append(shapes, Single(m, c, true), Single(m, c, false))
	}
	return shapes
}

func sortParts(parts []Part) {
	slices.SortFunc(parts, func(a, b Part) int { return int(a.Process - b.Process) })
}
