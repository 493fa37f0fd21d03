package explicit

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// goal is a target that has not been reached yet.
type goal struct {
	id     engine.Goal
	inTail bool
	met    func(c config) bool
}

func (s *search) newGoal(id engine.Goal) goal {
	if id == engine.Violation {
		return goal{id, true, func(c config) bool {
			offer, receiver := s.offer(c)
			return s.closes(c, receiver) && s.local(c, receiver).Takes(offer.Channel, offer.Payload)
		}}
	}
	switch property := s.model.Properties[id]; {
	case property.Kind == ir.Deadlock:
		return goal{id, false, s.deadlocked}
	case property.Kind == ir.Orphan:
		return goal{id, true, func(c config) bool {
			_, receiver := s.offer(c)
			return s.local(c, receiver).Rest == ir.Final
		}}
	case property.Kind == ir.Reception && s.model.Queues == ir.Mailbox:
		return goal{id, true, func(c config) bool {
			offer, receiver := s.offer(c)
			state := s.local(c, receiver)
			return state.Rest == ir.Waiting && !state.Takes(offer.Channel, offer.Payload)
		}}
	case property.Kind == ir.Reception:
		return goal{id, false, func(c config) bool {
			for p := range ir.ProcessID(s.processes) {
				if _, refuses := s.facing(c, s.local(c, p)); refuses {
					return true
				}
			}
			return false
		}}
	default:
		evaluate, states := process.Evaluator(property.Target), make([]ir.StateID, s.processes)
		return goal{id, false, func(c config) bool { return evaluate(s.vector(c, states)) }}
	}
}

func (s *search) deadlocked(c config) bool {
	stuck := false
	for p := range ir.ProcessID(s.processes) {
		state := s.local(c, p)
		if state.Rest == ir.Busy {
			return false
		}
		if s.model.Queues == ir.Pairwise {
			if takes, refuses := s.facing(c, state); takes || refuses {
				return false
			}
		} else if slices.ContainsFunc(s.model.Processes[p].In, func(in reduced.ChannelID) bool { return s.isBlocked(c, in) }) {
			return false
		}
		stuck = stuck || state.Rest == ir.Waiting && !state.End
	}
	return stuck
}

// facing reports whether a waiting state takes the head of some pairwise queue, and whether
// every queue that it listens to has a head that it cannot take.
func (s *search) facing(c config, state *reduced.State) (takes, refuses bool) {
	refuses = state.Rest == ir.Waiting && !state.ListensIdly
	for _, channel := range state.Listens {
		head := c.get(s.heads[channel])
		if head == 0 {
			refuses = false
		} else if state.Takes(channel, reduced.Payload(slices.Index(s.kindOf[channel], reduced.Payload(head-1)))) {
			return true, false
		}
	}
	return false, refuses
}

// offer describes the held message of a tail configuration.
func (s *search) offer(c config) (reduced.Offer, ir.ProcessID) {
	channel, _ := s.heldOn(c)
	receiver := s.model.Channels[channel].To
	return reduced.Offer{Channel: channel, Payload: reduced.Payload(c.get(s.payload)), State: s.state(c, receiver)}, receiver
}

func (s *search) local(c config, p ir.ProcessID) *reduced.State {
	return &s.model.Processes[p].States[s.state(c, p)]
}

func (s *search) vector(c config, states []ir.StateID) []ir.StateID {
	for p := range states {
		states[p] = s.state(c, ir.ProcessID(p))
	}
	return states
}
