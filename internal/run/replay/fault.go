package replay

import (
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// Reaches reports whether the final configuration is in the target of a safety property or a goal.
func (e *Execution) Reaches(id ir.PropertyID) bool {
	switch property := &e.Model.Properties[id]; property.Kind {
	case ir.Deadlock:
		return e.deadlocked()
	case ir.Orphan:
		return len(e.Orphans()) > 0
	case ir.Reception:
		return len(e.Refused()) > 0
	case ir.Assertion:
		return len(e.Failed(id)) > 0
	case ir.Invariant, ir.Reachable:
		return e.Explorer.Meets(property.Target, e.Final)
	}
	return false
}

// Failed lists the processes that have stopped on an assertion.
func (e *Execution) Failed(id ir.PropertyID) []ir.ProcessID {
	var failed []ir.ProcessID
	for p := range ir.ProcessID(e.Processes) {
		if e.State(p).Fails == id {
			failed = append(failed, p)
		}
	}
	return failed
}

// Orphans lists the unreceived messages whose receivers are final.
func (e *Execution) Orphans() []MessageID {
	var orphans []MessageID
	for id, m := range e.Messages {
		if m.Received == Never && e.State(m.Channel.To).Rest == ir.Final {
			orphans = append(orphans, MessageID(id))
		}
	}
	return orphans
}

// Deferred lists the unreceived messages that their receivers put off in their last states.
func (e *Execution) Deferred() []MessageID {
	var deferred []MessageID
	for id, m := range e.Messages {
		if m.Received == Never && e.State(m.Channel.To).Defers && e.reaction(e.Final[m.Channel.To], MessageID(id)).Deferred {
			deferred = append(deferred, MessageID(id))
		}
	}
	return deferred
}

// Refused lists the messages that block the first process with a reception fault, if there is one.
func (e *Execution) Refused() []MessageID {
	for p := range ir.ProcessID(e.Processes) {
		if refused := e.refusedBy(p); len(refused) > 0 {
			return refused
		}
	}
	return nil
}

func (e *Execution) refusedBy(p ir.ProcessID) []MessageID {
	if len(e.inboxes[p]) == 0 || e.State(p).Rest != ir.Waiting {
		return nil
	}
	var refused []MessageID
	for _, id := range e.listens(p) {
		offers := e.offers(process.Queue{To: p, Lane: id})
		i := slices.IndexFunc(offers, func(m MessageID) bool { return !e.takes(m) })
		if i < 0 {
			return nil
		}
		refused = append(refused, offers[i])
	}
	slices.Sort(refused)
	return refused
}

// listens lists the queues that a waiting process reads.
func (e *Execution) listens(p ir.ProcessID) []ir.Lane {
	if process.HasLanes(e.Model.Queues) {
		return e.Explorer.Listens(p, e.Final[p])
	}
	return []ir.Lane{0}
}

// offers lists the messages that the owner of a queue may meet next: the oldest that it does not
// defer, or all of those if the queue keeps no order.
func (e *Execution) offers(q process.Queue) []MessageID {
	var offers []MessageID
	for _, m := range e.lane(q).messages {
		if e.reaction(e.Final[q.To], m).Deferred {
			continue
		}
		if e.split && slices.ContainsFunc(offers, func(o MessageID) bool { return e.Messages[o].Channel == e.Messages[m].Channel }) {
			continue
		}
		if offers = append(offers, m); e.Model.Queues != ir.Unordered && !e.split {
			break
		}
	}
	return offers
}

func (e *Execution) takes(m MessageID) bool { return len(e.moves(e.Messages[m].Channel.To, m)) > 0 }

func (e *Execution) deadlocked() bool {
	waits := false
	for p := range ir.ProcessID(e.Processes) {
		state := e.State(p)
		switch {
		case state.Rest == ir.Busy:
			return false
		case !process.HasLanes(e.Model.Queues):
			if len(e.offers(process.Queue{To: p})) > 0 {
				return false
			}
		case state.Rest == ir.Waiting:
			if len(e.refusedBy(p)) > 0 || slices.ContainsFunc(e.listens(p), func(id ir.Lane) bool {
				return slices.ContainsFunc(e.offers(process.Queue{To: p, Lane: id}), e.takes)
			}) {
				return false
			}
		}
		waits = waits || state.Rest == ir.Waiting && !state.End
	}
	return waits
}
