package bdd

import (
	"slices"
	"sort"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// Saturation keeps no history, so a witness needs a search of its own. That is breadth first,
// for a shortest run, until it has done this much work. It then chains, which is far cheaper.
const breadthWork = 5_000_000

// sweep is a search that remembers where each of its sets came from.
type sweep struct {
	*space
	op       table.Op // Image or Preimage
	families []*family
	groups   []*group // all rules in one while it goes breadth first, and then by their tops
	chains   bool
	within   node
	start    node

	layers   []layer
	frontier node // what the last round added
	spent    int
}

type layer struct {
	by            *group
	from, reached node
}

func (s *space) newSweep(op table.Op, families []*family, start, within node) *sweep {
	return &sweep{space: s, op: op, families: families, groups: s.together(families), within: within, start: start, frontier: start}
}

// reached is what the first n layers hold.
func (w *sweep) reached(n int) node {
	if n == 0 {
		return w.start
	}
	return w.layers[n-1].reached
}

// first is the least number of layers that meet a set, or one more than there are.
func (w *sweep) first(set node) int {
	return sort.Search(len(w.layers)+1, func(n int) bool { return w.Meets(w.reached(n), set) })
}

// find returns the nearest part of a target that is known to be reachable.
func (w *sweep) find(target node) node {
	for !w.Meets(w.reached(len(w.layers)), target) {
		if !w.chains && w.spent > breadthWork {
			w.chains, w.groups = true, w.byTop(w.families)
		}
		before, done := w.reached(len(w.layers)), w.Steps()
		all := before
		for _, g := range w.groups {
			from := w.frontier
			if w.chains {
				from = all
			}
			if wider := w.Or(all, w.And(g.fire(w.Table, w.op, from), w.within)); wider != all {
				all, w.layers = wider, append(w.layers, layer{g, from, wider})
			}
		}
		if all == before {
			panic("a reached goal has no witness")
		}
		w.frontier, w.spent = w.Minus(all, before), w.spent+w.Steps()-done
	}
	return w.And(w.reached(w.first(target)), target)
}

// retrace leads from a reached point to the start, and returns the exchanges in that order.
func (w *sweep) retrace(at point) ([]engine.Exchange, point) {
	var steps []engine.Exchange
	for {
		here := w.singleton(at)
		n := w.first(here)
		if n == 0 {
			return steps, at
		}
		l := w.layers[n-1]
		if w.op == table.Image {
			before := w.member(w.And(l.by.fire(w.Table, table.Preimage, here), l.from))
			steps, at = append(steps, w.exchange(l.by, before, at)), before
		} else {
			after := w.member(w.And(l.by.fire(w.Table, table.Image, here), l.from))
			steps, at = append(steps, w.exchange(l.by, at, after)), after
		}
	}
}

func (s *space) member(set node) point {
	if set == zero {
		panic("a witness breaks off")
	}
	p := make(point, len(s.BlockOf))
	s.Pick(set, func(v circuit.Var) { p[symbolic.BitOf(v)] = true })
	return p
}

// exchange finds the rule, and the payloads, by which a group leads from one point to another.
func (s *space) exchange(g *group, before, after point) engine.Exchange {
	var rules []symbolic.Rule
	for _, f := range g.families {
		rules = append(rules, f.rules...)
	}
	for _, r := range rules {
		if payloads := s.payloads(r, before, after); payloads != zero {
			chosen := map[circuit.Lit]bool{}
			s.Pick(payloads, func(v circuit.Var) { chosen[s.Circuit.Var(v)] = true })
			return engine.Exchange{Shape: r.Shape, Held: r.Held, Payloads: s.Payloads(r.Shape, func(l circuit.Lit) bool { return chosen[l] })}
		}
	}
	panic("a step of a witness has no rule")
}

// payloads is the set of inputs with which a rule takes the step.
func (s *space) payloads(r symbolic.Rule, before, after point) node {
	first := r.Stages[0]
	if len(r.Stages) == 1 {
		for b := range symbolic.Bit(len(before)) {
			if before[b] != after[b] && !slices.Contains(first.Writes, b) {
				return zero
			}
		}
	}
	value := func(v circuit.Var) bool {
		if b := symbolic.BitOf(v); v == b.Now() {
			return before[b]
		}
		return after[symbolic.BitOf(v)]
	}
	payloads, conjuncts := one, slices.Clone(first.Conjuncts)
	for _, w := range s.Walks(r.Shape) {
		conjuncts = append(conjuncts, w.Path)
	}
	for _, conjunct := range conjuncts {
		if payloads = s.And(payloads, s.Follow(s.set(conjunct), s.firstInput(), value)); payloads == zero {
			break
		}
	}
	return payloads
}

// baseWitness is a run to a target in the base, and the point that it ends in.
func (s *search) baseWitness(target node) ([]engine.Exchange, point) {
	if s.forward == nil {
		s.forward = s.newSweep(table.Image, s.baseFamilies(), s.set(s.Initial()), one)
	}
	end := s.member(s.forward.find(target))
	steps, _ := s.forward.retrace(end)
	slices.Reverse(steps)
	return steps, end
}

// tailWitness searches back from the target to the tail's entry, then forward through the base.
func (s *search) tailWitness(t *tail, target node) ([]engine.Exchange, point) {
	var families []*family
	if !s.Meets(t.entry, target) {
		families = s.tailFamilies()
	}
	back := s.newSweep(table.Preimage, families, s.And(t.reached, target), t.reached)
	entry := back.find(t.entry)
	before := fireAll(s.Table, table.Preimage, entry, t.holds)
	steps, last := s.baseWitness(s.Project(table.Forget, s.And(before, s.startOf(s.base)), s.cube(s.TailBits())))
	from := s.startOf(s.Project(table.Forget, s.singleton(last), s.cube(s.TailBits())))
	for _, g := range t.holds {
		if after := s.And(g.fire(s.Table, table.Image, from), entry); after != zero {
			first := s.member(after)
			origin := s.member(s.And(g.fire(s.Table, table.Preimage, s.singleton(first)), from))
			rest, end := back.retrace(first)
			return slices.Concat(steps, []engine.Exchange{s.exchange(g, origin, first)}, rest), end
		}
	}
	panic("a witness does not enter its tail")
}

func (s *search) report(goal engine.Goal, steps []engine.Exchange, end point) {
	w := &engine.Witness{Exchanges: steps, Final: s.States(end.value)}
	if err := s.Found(goal, w); err != nil || goal == engine.Violation {
		work.Halt(err)
	}
	s.open = slices.DeleteFunc(slices.Clone(s.open), func(g engine.Goal) bool { return g == goal })
}
