package diagram

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/ir"
)

// Saturation keeps no distances from which to read a run. So the nodes on a configuration's way are
// closed once more, mostly from the caches, with a log of what each step added.

type explanation struct {
	*Space
	point point
	steps []*network.Step // from the last back
	// The sets that the paused search is still closing, with what it has found from each.
	unfinished map[node]node
}

// A gain is a set that was added to a branch.
type gain struct {
	edge
	source edge // the branch that a step was fired on, or this one before it was closed
	closed node // if it was closed: the part that was so already
	byStep bool
}

// runTo finds the steps that lead to a configuration which the search has met.
func (s *Space) runTo(p point) []*network.Step {
	e := &explanation{Space: s, point: p, unfinished: map[node]node{}}
	for i, set := range s.soFar() {
		e.unfinished[s.frames[i].source] = set
	}
	pause := s.pause
	s.pause = nil
	e.back(s.initial(), empty)
	s.pause = pause
	slices.Reverse(e.steps)
	return e.steps
}

// back moves the point from a set's closure into the set.
func (e *explanation) back(n, closed node) {
	if e.contains(n, e.point) {
		return
	}
	at, log := e.level(n), e.logOf(n, closed)
	for !e.contains(n, e.point) {
		g := log[slices.IndexFunc(log, func(g gain) bool { return e.has(at, g.edge) })]
		if g.byStep {
			e.undo(at, e.levels[at].steps, g.source)
		} else {
			e.back(g.source.to, g.closed)
		}
	}
}

func (e *explanation) has(at level, set edge) bool {
	return set.value == e.point[at] && e.contains(set.to, e.point)
}

// logOf closes a set until the point is in it.
func (e *explanation) logOf(n, closed node) (log []gain) {
	f := e.open(n, closed)
	defer e.release(f)
	for f.next() {
		before := f.branches[f.current]
		g := gain{edge: edge{f.current, e.unfinished[before.set]}, source: edge{f.current, before.set}, closed: before.fired}
		if e.has(f.level, g.edge) {
			return append(log, g)
		}
		e.advance(f)
		g.to = f.branches[f.current].set
		if log = append(log, g); e.has(f.level, g.edge) {
			return log
		}
		for _, added := range e.fire(f) {
			if e.include(f, added) {
				if log = append(log, gain{edge: added, source: g.edge, byStep: true}); e.has(f.level, added) {
					return log
				}
			}
		}
	}
	panic("a configuration of the diagram cannot be reached again")
}

// undo moves the point back into an edge by one step of the relation, if one leads from there to it.
func (e *explanation) undo(at level, r *relation, from edge) bool {
	try := func(value int32, then *relation) bool {
		if value != e.point[at] || !e.contains(e.image(from.to, then), e.point) {
			return false
		}
		e.point[at] = from.value
		return then == nil || slices.ContainsFunc(e.edges(from.to), func(below edge) bool { return e.undo(at-1, then, below) })
	}
	if r.level < at {
		return try(from.value, r)
	}
	for _, m := range r.moves[r.firstMove(ir.StateID(from.value)):r.firstMove(ir.StateID(from.value+1))] {
		if try(int32(m.to), m.then) {
			e.steps = append(e.steps, m.step)
			return true
		}
	}
	q := e.levels[at].queue
	for _, t := range r.takes {
		for _, taking := range e.net.Queues[q].Takings(fold.Value(from.value), t.deferred) {
			if int(taking.Letter) < len(t.letters) && t.letters[taking.Letter].made && try(int32(taking.Left), t.letters[taking.Letter].then) {
				return true
			}
		}
	}
	for _, p := range r.puts {
		if try(int32(e.net.Queues[q].Put(fold.Value(from.value), p.word)), p.then) {
			return true
		}
	}
	return r.rest != nil && try(from.value, r.rest)
}
