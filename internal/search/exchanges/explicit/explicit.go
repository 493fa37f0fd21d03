// Package explicit searches the k-synchronous runs breadth first, state by state, with exact
// B-sets. It shares no semantics with package encode, so that each checks the other.
package explicit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// A few tenths of a second's work, in successors.
const frugalWork = 1_000_000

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
	work    int
}

type arrival struct {
	goal   engine.Goal
	at     config
	parent index
}

// Search is an engine.Search.
func Search(ctx context.Context, q *engine.Query) (engine.Summary, error) {
	s := &search{Query: q, model: q.Model, bridges: q.Model.Bridges(), offers: map[reduced.Offer]bool{}}
	var kinds []int
	if q.NeedsHeads() {
		for c := range reduced.ChannelID(len(s.model.Channels)) {
			kindOf, count := s.model.Kinds(c)
			s.kindOf, kinds = append(s.kindOf, kindOf), append(kinds, count)
		}
	}
	s.store = newStore(newLayout(q, kinds))
	s.stepper = newStepper(q, s.layout)
	for _, id := range q.Goals {
		s.open = append(s.open, s.newGoal(id))
		s.tails = s.tails || s.open[len(s.open)-1].inTail
	}
	q.Meter.Enter("search")
	complete, err := s.run(ctx)
	return engine.Summary{Complete: complete, Offers: s.offers, States: float64(s.last), Shapes: len(s.singles) + s.finder.Count()}, err
}

func (s *search) run(ctx context.Context) (complete bool, err error) {
	s.seed(ctx, s.blank(), 0)
	var current index
	visit := func(next config, _ *engine.Exchange) { s.arrive(next, current) }
	for {
		if violated, err := s.report(ctx); violated || err != nil || len(s.open) == 0 {
			return false, err
		}
		if current%256 == 0 || current == s.last {
			s.Meter.States.Store(uint64(s.last))
			if err := s.exhausted(ctx); err != nil || current == s.last {
				return err == nil, err
			}
		}
		if current++; !s.entry(current).retired {
			if err := s.successors(ctx, s.at(current), visit); err != nil {
				return false, err
			}
		}
	}
}

func (s *search) exhausted(ctx context.Context) error {
	switch {
	case s.Frugal && s.work > frugalWork:
		return engine.ErrBudget
	case s.last > math.MaxInt32:
		return errFull
	}
	return context.Cause(ctx)
}

// seed stores every choice of initial states for the processes from p on.
func (s *search) seed(ctx context.Context, c config, p ir.ProcessID) {
	if place(p) == s.processes {
		s.arrive(c, noIndex)
		return
	}
	for _, state := range s.model.Processes[p].Initial {
		if s.exhausted(ctx) == nil {
			c.set(s.states[p], uint64(state))
			s.seed(ctx, c, p+1)
		}
	}
}

func (s *search) arrive(c config, parent index) {
	s.work++
	_, inTail := s.heldOn(c)
	added, newKey := true, true
	if !inTail || !s.hopeless(c) {
		added, newKey = s.add(c, parent)
	}
	if !added {
		return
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

func (s *search) report(ctx context.Context) (violated bool, err error) {
	for _, a := range s.reached {
		witness, err := s.witness(ctx, a)
		if err == nil {
			err = s.Found(a.goal, witness)
		}
		if err != nil {
			return false, err
		}
		violated = violated || a.goal == engine.Violation
	}
	s.reached = s.reached[:0]
	return violated, nil
}

// witness finds each step again from its parent, so that no step needs to be stored.
func (s *search) witness(ctx context.Context, a arrival) (*engine.Witness, error) {
	w := &engine.Witness{Final: s.vector(a.at, make([]ir.StateID, s.processes))}
	for target, parent := a.at, a.parent; parent != noIndex; target, parent = s.at(parent), s.entry(parent).parent {
		found := false
		err := s.successors(ctx, s.at(parent), func(next config, step *engine.Exchange) {
			if !found && slices.Equal(next, target) {
				found = true
				w.Exchanges = append(w.Exchanges, engine.Exchange{Shape: step.Shape, Payloads: slices.Clone(step.Payloads), Held: step.Held})
			}
		})
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
	}
	slices.Reverse(w.Exchanges)
	return w, nil
}
