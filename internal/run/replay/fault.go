package replay

import (
	"slices"

	"symsync/ir"
)

// Reaches reports whether the final configuration is in a property's target.
func (e *Execution) Reaches(id ir.PropertyID) bool {
	switch ir.Kind(min(id, ir.PropertyID(ir.Assertion))) {
	case ir.Deadlock:
		return e.deadlocked()
	case ir.Orphan:
		return len(e.Orphans()) > 0
	case ir.Reception:
		return len(e.Refused()) > 0
	}
	return e.System.Properties()[id].Target.Evaluator()(e.Final)
}

// Orphans lists the unreceived messages whose receivers are final.
func (e *Execution) Orphans() []MessageID {
	var orphans []MessageID
	for id, m := range e.Messages {
		if m.Received == Never && e.State(m.Channel.To).Rest() == ir.Final {
			orphans = append(orphans, MessageID(id))
		}
	}
	return orphans
}

// Refused lists the heads that block the first process with a reception fault, if there is one.
func (e *Execution) Refused() []MessageID {
	for p := range ir.ProcessID(len(e.Final)) {
		if e.State(p).Rest() != ir.Waiting {
			continue
		}
		if heads, someEmpty, takes := e.offered(p); !someEmpty && !takes {
			slices.Sort(heads)
			return slices.Compact(heads)
		}
	}
	return nil
}

// offered looks at the queues that a waiting process listens to: their heads, whether one is
// empty, and whether the process can receive.
func (e *Execution) offered(p ir.ProcessID) (heads []MessageID, someEmpty, takes bool) {
	for _, t := range e.State(p).Out {
		queue := e.queues[QueueOf(e.System.Queues, ir.Channel{From: t.Peer, To: p})]
		if len(queue) == 0 {
			someEmpty = true
			continue
		}
		heads = append(heads, queue[0])
		takes = takes || e.Messages[queue[0]].receipt() == t.Action
	}
	return heads, someEmpty, takes
}

func (e *Execution) deadlocked() bool {
	if e.System.Queues == ir.Mailbox && slices.ContainsFunc(e.Messages, func(m Message) bool { return m.Received == Never }) {
		return false
	}
	waits := false
	for p := range ir.ProcessID(len(e.Final)) {
		switch state := e.State(p); state.Rest() {
		case ir.Busy:
			return false
		case ir.Waiting:
			if _, someEmpty, takes := e.offered(p); takes || !someEmpty {
				return false
			}
			waits = waits || !state.End
		}
	}
	return waits
}
