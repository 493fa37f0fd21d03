package bdd

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
)

// Each channel gets a tail of its own, so that a violation ends the search early, until there
// would be more tails than this. Then neighbours share one: in a ring every tail runs all the
// way round, and separate ones would take quadratic time.
const maxTails = 8

// tail is the configurations in which a message is held on one of some channels.
type tail struct {
	holds   []*group
	entry   node // just after the held message's exchange
	reached node
}

func (s *search) exploreTails() {
	s.Meter.Enter("tails")
	s.base = s.headless(s.base)
	s.later = s.afterUnmatched()
	var channels []reduced.ChannelID
	for _, c := range s.ChannelOrder {
		if !s.Uses(engine.Pruning) || s.glance(c) {
			channels = append(channels, c)
		}
	}
	batches := slices.Collect(slices.Chunk(channels, (len(channels)-1)/maxTails+1))
	scout := s.sendScout(batches)
	defer scout.recall()
	for i, batch := range batches {
		if scout.cleared(i, &s.summary) {
			continue
		}
		if s.spent() {
			s.summary.Nodes = max(s.summary.Nodes, s.size())
			s.share.Set(0)
			s.workspace = s.fork()(s.Meter)
		}
		t := s.explore(batch)
		whole := func() *tail { return t }
		for _, c := range batch {
			s.checkOffers(c, t.reached, whole)
		}
		for _, c := range batch {
			if slices.Contains(s.open, engine.Violation) {
				s.checkTail(engine.Violation, c, t.reached, whole)
			}
		}
	}
}

func (w *workspace) headless(set node) node { return w.project(opForget, set, w.cube(w.HeadBits())) }

// startOf prepares base configurations for a message to be held.
func (w *workspace) startOf(base node) node { return w.and(w.headless(base), w.tailStart) }

func (w *workspace) enter(channels ...reduced.ChannelID) *tail {
	var families []*family
	for _, c := range channels {
		families = append(families, w.holdFamilies(c)...)
	}
	t := &tail{holds: w.together(families)}
	t.entry = w.fireAll(opImage, w.startOf(w.base), t.holds)
	t.reached = t.entry
	return t
}

// explore searches a tail, but no further than a violation if the query asks for one.
func (w *workspace) explore(channels []reduced.ChannelID) *tail {
	if w.saturator == nil {
		w.saturator = w.newSaturator(w.byTop(w.tailFamilies()), w.query.Uses(engine.Saturation))
	}
	t := w.enter(channels...)
	var violations []node
	for _, c := range channels {
		if slices.Contains(w.query.Goals, engine.Violation) {
			violations = append(violations, w.set(w.TailGoal(engine.Violation, c)))
		}
	}
	start := t.entry
	if w.query.Uses(engine.Pruning) {
		start = zero
		for _, c := range channels {
			start = w.or(start, w.and(t.entry, w.set(w.Hopeful(c))))
		}
	}
	t.reached = w.or(t.entry, w.saturator.closeUntil(start, 0, violations))
	return t
}

// offers notes which messages on a channel meet which states, and returns that projection.
func (w *workspace) offers(c reduced.ChannelID, set node, into map[reduced.Offer]bool) node {
	made := w.project(opKeep, set, w.cube(w.OfferBits(c)))
	for offer := range w.query.Model.Acceptable(c) {
		value := w.Offer(offer)
		if w.follow(made, w.firstInput(), func(v circuit.Var) bool { return value(symbolic.BitOf(v)) }) == one {
			into[offer] = true
		}
	}
	return made
}

// checkOffers reports the faults that a message held on the channel shows.
func (s *search) checkOffers(c reduced.ChannelID, set node, whole func() *tail) {
	made := s.offers(c, set, s.summary.Offers)
	for _, goal := range s.open {
		if goal != engine.Violation && s.InTail(goal) {
			s.checkTail(goal, c, made, whole)
		}
	}
}

// checkTail looks at a view first, which is small and may have more in it than the whole tail.
func (s *search) checkTail(goal engine.Goal, c reduced.ChannelID, view node, whole func() *tail) {
	target := s.set(s.TailGoal(goal, c))
	if !s.meets(view, target) {
		return
	}
	if t := whole(); s.meets(t.reached, target) {
		s.Meter.Enter("witness")
		steps, end := s.tailWitness(t, target)
		s.report(goal, steps, end)
		s.Meter.Enter("tails")
	}
}
