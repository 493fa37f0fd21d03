package live

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
)

// A region is a part of the graph: some configurations, and some of the steps between them.
type region[S comparable] struct {
	set   S
	steps steps
}

// stepSet marks steps by their numbers.
type stepSet []bool

func (t *terms) setOf(all steps) stepSet {
	t.Meter.Spend(work.Units(50 + len(t.Fired)/8 + 2*len(all)))
	set := make(stepSet, len(t.Fired)+1)
	for _, s := range all {
		set[s.Number] = true
	}
	return set
}

func (set stepSet) has(s *network.Step) bool { return set[s.Number] }

func (t *terms) without(all, dropped steps) steps {
	if len(dropped) == 0 {
		return all
	}
	set := t.setOf(dropped)
	return t.those(all, func(s *network.Step) bool { return !set.has(s) })
}

func (a *analysis[S]) avoiding(r region[S], e event) region[S] {
	return region[S]{a.Minus(r.set, a.where(e.at)), a.without(r.steps, e.steps)}
}

// fairPart finds a part of a region in which every bottom component meets all demands. It is
// empty only if the region has no loop that does. It drops the causes of a demand wherever no path
// leads on to the answer, as Emerson and Lei do, so it never has to list the components.
func (a *analysis[S]) fairPart(r region[S], demands []demand) region[S] {
	for {
		if r = a.pruned(r, demands); len(r.steps) == 0 {
			return region[S]{}
		}
		smaller, cases := a.narrowed(r, demands)
		if smaller.set != r.set || len(smaller.steps) < len(r.steps) {
			r = smaller
			continue
		}
		if cases == nil {
			return r
		}
		for _, c := range cases {
			if r = a.fairPart(c, demands); r.set != a.none {
				break
			}
		}
		return r
	}
}

// narrowed passes over the demands once. If that removes nothing, it may give smaller regions of
// which one has any fair loop. If it gives none, the region is fair.
func (a *analysis[S]) narrowed(r region[S], demands []demand) (_ region[S], cases []region[S]) {
	along, allowed, count := a.Along(r.steps), a.setOf(r.steps), len(r.steps)
	for _, d := range demands {
		if !a.mayRaise(d, r.set, allowed) {
			continue
		}
		hope := along.Closure(network.Backward, a.answering(d.answer, r.set, allowed), r.set)
		// No step leads from the rest to hope, so a loop lies wholly in one of them.
		rest := a.Minus(r.set, hope)
		if rest == a.none {
			continue
		}
		if cause := d.causes[0]; len(d.causes) == 1 {
			r.set, rest = a.Minus(r.set, a.Common(rest, a.where(cause.at))), a.Minus(rest, a.where(cause.at))
			if raising := a.those(cause.steps, allowed.has); len(raising) > 0 {
				r.steps = a.without(r.steps, a.without(raising, a.Along(raising).Inside(hope)))
			}
			if len(r.steps) < count {
				return r, nil
			}
		}
		if cases == nil && !slices.ContainsFunc(d.causes, func(e event) bool { return !a.occurs(e, rest, allowed) }) {
			cases = []region[S]{{hope, r.steps}}
			for _, cause := range d.causes {
				cases = append(cases, a.avoiding(region[S]{rest, r.steps}, cause))
			}
		}
	}
	return r, cases
}

// answering has the members of a set at which the event can happen without leaving the set.
func (a *analysis[S]) answering(e event, set S, allowed stepSet) S {
	found := a.Common(set, a.where(e.at))
	if some := a.those(e.steps, allowed.has); len(some) > 0 {
		found = a.Union(found, a.Along(some).Next(network.Backward, set, set))
	}
	return found
}

func (a *analysis[S]) occurs(e event, set S, allowed stepSet) bool {
	return a.answering(e, set, allowed) != a.none
}

// mayOccur is occurs, if each allowed step is made somewhere in the set.
func (a *analysis[S]) mayOccur(e event, set S, allowed stepSet) bool {
	a.Meter.Spend(work.Units(20 + 2*len(e.steps)))
	return slices.ContainsFunc(e.steps, allowed.has) || a.Common(set, a.where(e.at)) != a.none
}

func (a *analysis[S]) mayRaise(d demand, set S, allowed stepSet) bool {
	return !slices.ContainsFunc(d.causes, func(e event) bool { return !a.mayOccur(e, set, allowed) })
}

// pruned removes what no fair loop has, as far as that can be seen without following paths. For a
// protocol that ends, this is everything.
func (a *analysis[S]) pruned(r region[S], demands []demand) region[S] {
	for checked := false; r.set != a.none; {
		before := r
		r.steps = a.repeatable(r.steps)
		allowed := a.setOf(r.steps)
		for i := 0; i < len(demands) && len(r.steps) > 0; i++ {
			if d := demands[i]; len(d.causes) == 1 && !a.mayOccur(d.answer, r.set, allowed) && a.mayRaise(d, r.set, allowed) {
				r.set = a.Minus(r.set, a.where(d.causes[0].at))
				for _, s := range d.causes[0].steps {
					allowed[s.Number] = false
				}
			}
		}
		switch r.steps = a.those(r.steps, allowed.has); {
		case len(r.steps) == 0:
			return region[S]{}
		case r.set != before.set:
			checked = false
		case len(r.steps) < len(before.steps):
		case checked:
			return r
		default:
			r.steps, checked = a.Along(r.steps).Inside(r.set), true
		}
	}
	return region[S]{}
}

// repeatable drops the steps that are on no loop, as far as the steps alone can show that.
func (t *terms) repeatable(all steps) steps {
	for before := -1; len(all) != before; {
		before, all = len(all), t.balanced(t.onCycles(all))
	}
	return all
}

// balanced keeps the steps that take only what some step appends, and that append to an exact queue
// only what some step takes.
func (t *terms) balanced(all steps) steps {
	appended, taken := map[class]bool{}, map[class]bool{}
	for _, s := range all {
		taken[class{s.Queue, s.Letter}] = true
		for _, put := range s.Puts {
			for _, x := range put.Word {
				t.Meter.Spend(50)
				appended[class{put.Queue, x}] = true
			}
		}
	}
	piles := func(put network.Put) bool {
		return t.Queues[put.Queue].IsExact() && slices.ContainsFunc(put.Word, func(x fold.Letter) bool { return !taken[class{put.Queue, x}] })
	}
	t.Meter.Spend(work.Units(50 * len(all)))
	return t.those(all, func(s *network.Step) bool {
		return (s.Queue == network.NoQueue || appended[class{s.Queue, s.Letter}]) && !slices.ContainsFunc(s.Puts, piles)
	})
}
