package bounded

import (
	"context"
	"slices"

	"symsync/internal/run/replay"
	"symsync/ir"
)

// A search is breadth-first for as long as its bound stays the same.
type search struct {
	view
	ctx      context.Context
	progress func(states uint64, bound int)
	store    *store
	bound    int
	next     nodeID   // the first configuration that has not been expanded
	heldUp   []nodeID // those where the bound held up a send
	buffer   []byte

	spent, budget, nextReport work

	wanted       []target // not reached yet
	stopsEarly   bool     // when none is wanted
	reached      map[ir.PropertyID]nodeID
	longestQueue int
	coverage     ir.Coverage
}

type target struct {
	id    ir.PropertyID
	holds func([]ir.StateID) bool // nil for a built-in fault
	cost  work
}

func newSearch(ctx context.Context, net *network, bound int, budget work) *search {
	s := &search{
		view: newView(net), ctx: ctx, store: newStore(), bound: bound, budget: budget,
		reached: map[ir.PropertyID]nodeID{}, coverage: make(ir.Coverage, len(net.sys.Parts)),
	}
	for id, property := range net.sys.Properties() {
		t := target{id: ir.PropertyID(id)}
		if property.Target != nil {
			t.holds = property.Target.Evaluator()
			ir.Fold(property.Target, func(f *ir.Formula, _ []struct{}) struct{} {
				t.cost += transitionCost + work(len(f.Args))
				return struct{}{}
			})
		}
		s.wanted = append(s.wanted, t)
	}
	s.store.add(net.initial(), 0, step{})
	return s
}

// wantOnly makes the search stop once it has reached the same targets as the runs.
func (s *search) wantOnly(runs map[ir.PropertyID]replay.Run) {
	s.wanted = slices.DeleteFunc(s.wanted, func(t target) bool { return runs[t.id] == nil })
	s.stopsEarly = true
}

func (s *search) runs() map[ir.PropertyID]replay.Run {
	runs := map[ir.PropertyID]replay.Run{}
	for id, node := range s.reached {
		runs[id] = s.store.runTo(node)
	}
	return runs
}

// exhaust expands all that the bound allows, and reports whether it got to the end.
func (s *search) exhaust() bool {
	for ; s.next < s.store.len(); s.next++ {
		if !s.open(s.next) {
			return false
		}
		s.inspect(s.next)
		s.expand(s.next, false)
	}
	return true
}

// raise lets one more message into each queue, and reports whether it took all the sends that this frees.
func (s *search) raise() bool {
	s.bound++
	heldUp := s.heldUp
	s.heldUp = nil
	for _, id := range heldUp {
		if !s.open(id) {
			return false
		}
		s.expand(id, true)
	}
	return true
}

// open brings a configuration into view, unless the search has to stop.
func (s *search) open(id nodeID) bool {
	if s.spent >= s.nextReport {
		if s.ctx.Err() != nil {
			return false
		}
		if s.progress != nil {
			s.progress(uint64(s.store.len()), s.bound)
		}
		s.nextReport = s.spent + reportEvery
	}
	if s.spent > s.budget || s.store.len() > mostNodes || s.stopsEarly && len(s.wanted) == 0 {
		return false
	}
	s.unpack(s.store.packed(id))
	s.spent += byteCost*work(len(s.packed)) + transitionCost*work(len(s.states)+len(s.queues))
	return true
}

func (s *search) inspect(id nodeID) {
	for i := range s.queues {
		s.longestQueue = max(s.longestQueue, s.queues[i].length)
	}
	faults := s.faults()
	s.wanted = slices.DeleteFunc(s.wanted, func(t target) bool {
		s.spent += t.cost
		hit := t.holds == nil && faults[t.id] || t.holds != nil && t.holds(s.states)
		if hit {
			s.reached[t.id] = id
		}
		return hit
	})
}

// expand stores the successors of the configuration in view, or only those that the last bound held up.
func (s *search) expand(id nodeID, onlyFreed bool) {
	heldUp := false
	for p := range ir.ProcessID(len(s.states)) {
		l := s.local(p)
		s.coverage.Mark(l.Covers)
		s.spent += transitionCost * work(len(l.moves))
		for i, m := range l.moves {
			switch {
			case onlyFreed && (m.op != ir.Send || s.queues[m.queue].length != s.bound-1):
				continue
			case m.op == ir.Receive && s.queues[m.queue].head != m.code:
				continue
			case m.op == ir.Send && s.queues[m.queue].length == s.bound:
				heldUp = true
				continue
			}
			s.coverage.Mark(l.Out[i].Covers)
			s.buffer = s.after(s.buffer[:0], p, m)
			s.store.add(s.buffer, id, step{p, &l.Out[i]})
			s.spent += storeCost + byteCost*work(len(s.buffer))
		}
	}
	if heldUp {
		s.heldUp = append(s.heldUp, id)
	}
}
