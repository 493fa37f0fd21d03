package bdd

import (
	"slices"

	"symsync/bdd/internal/table"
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
		s.tidy()
		if !s.Uses(engine.Pruning) || s.glance(c) {
			channels = append(channels, c)
		}
	}
	batches := slices.Collect(slices.Chunk(channels, (len(channels)-1)/maxTails+1))
	scout := s.sendScout(batches)
	defer scout.recall()
	for i, batch := range batches {
		if scout.cleared(i, s.Meter, &s.summary) {
			continue
		}
		s.tidy()
		t := s.route(batch).explore(s.tailSaturator())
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

func (w *workspace) headless(set node) node {
	return w.Project(table.Forget, set, w.cube(w.HeadBits()))
}

// startOf prepares base configurations for a message to be held.
func (w *workspace) startOf(base node) node { return w.And(w.headless(base), w.tailStart) }

// route is the way through a tail. Its nodes are all kept, so it serves in a copy of the table too.
type route struct {
	start      node
	holds      []*group
	hopeful    node   // the part of the entry that needs a search
	violations []node // the search ends at any of these
}

func (w *workspace) route(channels []reduced.ChannelID) *route {
	if w.start == zero {
		w.start = w.Keep(w.startOf(w.base))
	}
	r := &route{start: w.start, hopeful: one}
	var families []*family
	var hopeful []circuit.Lit
	for _, c := range channels {
		families, hopeful = append(families, w.holdFamilies(c)...), append(hopeful, w.Hopeful(c))
		if slices.Contains(w.query.Goals, engine.Violation) {
			r.violations = append(r.violations, w.set(w.TailGoal(engine.Violation, c)))
		}
	}
	if w.query.Uses(engine.Pruning) {
		r.hopeful = w.set(w.Circuit.Or(hopeful...))
	}
	r.holds = w.together(families)
	return r
}

func (r *route) enter(t *table.Table) *tail {
	entry := fireAll(t, table.Image, r.start, r.holds)
	return &tail{r.holds, entry, entry}
}

// explore searches a tail, but no further than a violation if the query asks for one.
func (r *route) explore(s *saturator) *tail {
	t := r.enter(s.Table)
	s.stack = append(s.stack[:0], t.entry)
	t.reached = s.Or(t.entry, s.closeUntil(s.And(t.entry, r.hopeful), 0, r.violations))
	return t
}

func (w *workspace) tailSaturator() *saturator {
	if w.saturator == nil {
		w.saturator = w.newSaturator(w.byTop(w.tailFamilies()), w.query.Uses(engine.Saturation))
	}
	return w.saturator
}

// lookout finds which messages on a channel meet which states. It serves any goroutine.
type lookout struct {
	*workspace
	channel reduced.ChannelID
	view    node
}

func (w *workspace) lookout(c reduced.ChannelID) *lookout {
	return &lookout{w, c, w.cube(w.OfferBits(c))}
}

// offers notes the offers that a set makes, and returns it as seen through their bits.
func (l *lookout) offers(t *table.Table, set node, into map[reduced.Offer]bool) node {
	made := t.Project(table.Keep, set, l.view)
	for offer := range l.query.Model.Acceptable(l.channel) {
		value := l.Offer(offer)
		if t.Follow(made, l.firstInput(), func(v circuit.Var) bool { return value(symbolic.BitOf(v)) }) == one {
			into[offer] = true
		}
	}
	return made
}

// checkOffers reports the faults that a message held on the channel shows.
func (s *search) checkOffers(c reduced.ChannelID, set node, whole func() *tail) {
	made := s.lookout(c).offers(s.Table, set, s.summary.Offers)
	for _, goal := range s.open {
		if goal != engine.Violation && s.InTail(goal) {
			s.checkTail(goal, c, made, whole)
		}
	}
}

// checkTail looks at a view first, which is small and may have more in it than the whole tail.
func (s *search) checkTail(goal engine.Goal, c reduced.ChannelID, view node, whole func() *tail) {
	target := s.set(s.TailGoal(goal, c))
	if !s.Meets(view, target) {
		return
	}
	if t := whole(); s.Meets(t.reached, target) {
		s.Meter.Enter("witness")
		steps, end := s.tailWitness(t, target)
		s.report(goal, steps, end)
		s.Meter.Enter("tails")
	}
}
