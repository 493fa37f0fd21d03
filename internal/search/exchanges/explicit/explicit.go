// Package explicit searches the k-synchronous runs breadth first, state by state, with exact
// B-sets. It shares no semantics with package encode, so that each checks the other.
package explicit

import (
	"context"
	"errors"
	"math"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

var errFull = errors.New("the explicit engine has stored as many configurations as it can number")

type search struct {
	*engine.Query
	*store
	stepper
	model   *reduced.Model
	kindOf  [][]reduced.Payload // by channel and payload
	bridges []bool
	tails   bool // some goal is in the tail

	open    []goal
	reached []arrival // not yet reported
	offers  map[reduced.Offer]bool
	share   engine.Share
}

type arrival struct {
	goal   engine.Goal
	at     config
	parent index
}

// Search is an engine.Search.
func Search(_ context.Context, q *engine.Query) (engine.Summary, error) {
	s := &search{Query: q, model: q.Model, bridges: q.Model.Bridges(), offers: map[reduced.Offer]bool{}, share: engine.Share{Meter: q.Meter}}
	var kinds []int
	if q.NeedsHeads() {
		for c := range reduced.ChannelID(len(s.model.Channels)) {
			kindOf, count := s.model.Kinds(c)
			s.kindOf, kinds = append(s.kindOf, kindOf), append(kinds, count)
		}
	}
	s.store = newStore(newLayout(q, kinds), q.Meter)
	s.stepper = newStepper(q, s.layout)
	for _, id := range q.Goals {
		s.open = append(s.open, s.newGoal(id))
		s.tails = s.tails || s.open[len(s.open)-1].inTail
	}
	q.Meter.Enter("search")
	defer s.share.Set(0)
	var complete bool
	err := work.Run(func() { complete = s.run() })
	return engine.Summary{Complete: complete, Offers: s.offers, States: float64(s.last), Shapes: len(s.singles) + s.finder.Count()}, err
}

func (s *search) run() (complete bool) {
	s.seed(s.blank(), 0)
	var current index
	visit := func(next config, _ *engine.Exchange) { s.arrive(next, current) }
	for !s.report() && len(s.open) > 0 {
		if current == s.last {
			return true
		}
		if current++; !s.entry(current).retired {
			s.successors(s.at(current), visit)
		}
	}
	return false
}

// account shows the search's size.
func (s *search) account() {
	s.Meter.States.Store(uint64(s.last))
	s.share.Set(s.store.bytes() + s.finder.Bytes() + s.remembered)
	if s.last > math.MaxInt32 {
		work.Halt(errFull)
	}
}

// seed stores every choice of initial states for the processes from p on.
func (s *search) seed(c config, p ir.ProcessID) {
	if place(p) == s.processes {
		s.arrive(c, noIndex)
		return
	}
	for _, state := range s.model.Processes[p].Initial {
		c.set(s.states[p], uint64(state))
		s.seed(c, p+1)
	}
}

func (s *search) arrive(c config, parent index) {
	s.Meter.Spend(work.Units(150 + 10*len(c)))
	_, inTail := s.heldOn(c)
	added, newKey := true, true
	if !inTail || !s.hopeless(c) {
		added, newKey = s.add(c, parent)
	}
	if !added {
		return
	}
	if s.last%256 == 0 {
		s.account()
	}
	if inTail && newKey {
		offer, _ := s.offer(c)
		s.offers[offer] = true
	}
	for i := 0; i < len(s.open); i++ {
		if g := s.open[i]; g.inTail == inTail && g.met(c) {
			s.reached = append(s.reached, arrival{g.id, slices.Clone(c), parent})
			s.open = slices.Delete(s.open, i, i+1)
			i--
		}
	}
}

// hopeless reports whether the held message's receiver can never act again.
func (s *search) hopeless(c config) bool {
	if !s.Uses(engine.Pruning) {
		return false
	}
	offer, receiver := s.offer(c)
	return s.local(c, receiver).Frozen(offer.Channel) || s.bridges[offer.Channel] && !c.has(s.post.of(receiver))
}

func (s *search) report() (violated bool) {
	for _, a := range s.reached {
		if err := s.Found(a.goal, s.witness(a)); err != nil {
			work.Halt(err)
		}
		violated = violated || a.goal == engine.Violation
	}
	s.reached = s.reached[:0]
	return violated
}

// witness finds each step again from its parent, so that no step needs to be stored.
func (s *search) witness(a arrival) *engine.Witness {
	w := &engine.Witness{Final: s.vector(a.at, make([]ir.StateID, s.processes))}
	for target, parent := a.at, a.parent; parent != noIndex; target, parent = s.at(parent), s.entry(parent).parent {
		found := false
		s.successors(s.at(parent), func(next config, step *engine.Exchange) {
			if !found && slices.Equal(next, target) {
				found = true
				w.Exchanges = append(w.Exchanges, engine.Exchange{Shape: step.Shape, Payloads: slices.Clone(step.Payloads), Held: step.Held})
			}
		})
	}
	slices.Reverse(w.Exchanges)
	return w
}
