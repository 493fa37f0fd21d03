// Package replay works on single runs with real queues: it replays them, puts their actions in an
// order that the queues allow, finds the components of their conflict graph, and shortens them.
// It shares nothing with the engines, so that it can check them.
package replay

import (
	"symsync/internal/process"
	"symsync/ir"
)

type (
	// MessageID indexes History.Messages.
	MessageID int32
	// Index is a place in a run. It indexes History.Events and Execution.Run.
	Index int32
)

const (
	// NoMessage is the message of a silent event.
	NoMessage MessageID = -1
	// Never is when an unreceived message is received.
	Never Index = -1
)

// Event is one thing that a process does.
type Event struct {
	Process ir.ProcessID
	Op      ir.Op
	Message MessageID
}

// Message is a send, with the receive that takes it.
type Message struct {
	Channel        process.Channel
	Label          ir.LabelID
	Sent, Received Index
}

// History is what happened in a run, apart from any model. Only the order of each process's own
// events has a meaning.
type History struct {
	Processes int
	Events    []Event
	Messages  []Message
}

// add appends an event, and returns its message if it is a send. The caller gives a receive its message.
func (h *History) add(p ir.ProcessID, action ir.Action) MessageID {
	m := NoMessage
	if action.Op == ir.Send {
		m = MessageID(len(h.Messages))
		h.Messages = append(h.Messages, Message{process.Channel{From: p, To: action.Peer}, action.Label, Index(len(h.Events)), Never})
	}
	h.Events = append(h.Events, Event{p, action.Op, m})
	return m
}

// content is the message as its receiver sees it.
func (m *Message) content() process.Message {
	return process.Message{From: m.Channel.From, Label: m.Label}
}

// QueueOf names the queue that carries a channel's messages. A mailbox is named by its owner twice.
func QueueOf(queues ir.Queues, c process.Channel) process.Channel {
	if queues == ir.Mailbox {
		c.From = c.To
	}
	return c
}
