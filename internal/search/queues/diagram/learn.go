package diagram

import (
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// A process is asked about a message only once its state and that message occur together. Most
// pairs never do, and asking about all would list the process after all.

// meeting is a state that defers something, with a message that it has been asked about.
type meeting struct {
	state    ir.StateID
	queue    network.QueueID
	letter   fold.Letter
	deferred fold.Letters
}

// learn enters the steps that the members of a closed edge allow, if this level is the higher of
// their process and the queue that they take from.
func (s *Space) learn(at level, e edge) {
	l := &s.levels[at]
	l.met = append(l.met, make([]operand, max(0, int(e.value)+1-len(l.met)))...)
	if l.met[e.value] == 0 {
		if l.met[e.value] = s.newOperand(); l.queue == network.NoQueue {
			s.addAll(s.meter.Spent(), s.net.Own(l.process, ir.StateID(e.value)), "")
		}
	}
	if l.queue == network.NoQueue && !s.net.State(l.process, ir.StateID(e.value)).Between || l.queue != network.NoQueue && fold.Value(e.value) == fold.Empty {
		return
	}
	for _, partner := range l.partners {
		values := s.project(e.to, partner, s.levels[partner].projection)
		if _, done := s.images.get(values, l.met[e.value]); done {
			continue
		}
		s.images.put(values, l.met[e.value], empty)
		s.meter.Spend(nodeCost + 2*edgeCost*work.Units(len(s.edges(values))))
		for _, other := range s.edges(values) {
			if l.queue == network.NoQueue {
				s.meet(ir.StateID(e.value), s.levels[partner].queue, fold.Value(other.value))
			} else {
				s.meet(ir.StateID(other.value), l.queue, fold.Value(e.value))
			}
		}
	}
}

func (s *Space) meet(state ir.StateID, q network.QueueID, v fold.Value) {
	deferred := s.net.Deferred(state, q)
	for _, taking := range s.net.Queues[q].Takings(v, deferred) {
		if s.isNew(meeting{state, q, taking.Letter, deferred}) {
			s.addAll(s.meter.Spent(), s.net.Takes(state, q, taking.Letter), deferred)
		}
	}
}

func (s *Space) addAll(askedAt work.Units, steps []*network.Step, deferred fold.Letters) {
	s.learning += s.meter.Spent() - askedAt
	for _, step := range steps {
		s.add(step, deferred)
	}
}

// isNew is true the first time that it is asked about a meeting.
func (s *Space) isNew(m meeting) bool {
	if m.deferred != "" {
		known := s.meetings[m]
		s.meetings[m] = true
		return !known
	}
	letters := &s.asked[m.queue]
	if int(m.letter) >= len(*letters) {
		*letters = append(*letters, make([][]uint64, int(m.letter)+1-len(*letters))...)
	}
	states, word, bit := &(*letters)[m.letter], int(m.state/64), uint64(1)<<(m.state%64)
	if word >= len(*states) {
		*states = append(*states, make([]uint64, word+1-len(*states))...)
	}
	known := (*states)[word]&bit != 0
	(*states)[word] |= bit
	return !known
}
