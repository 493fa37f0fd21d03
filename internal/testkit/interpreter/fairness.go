package interpreter

import "slices"

// escapes reports whether, from one of some configurations, a fair run never meets a goal.
func (w *world) escapes(isSource func(n int) bool, goal []Truth) bool {
	var from []int
	for n := range w.all {
		if isSource(n) && goal[n] != Yes {
			from = append(from, n)
		}
	}
	within := reach(len(w.all), from, func(n int) (next []int) {
		for _, s := range w.all[n].steps {
			if goal[s.next] != Yes {
				next = append(next, s.next)
			}
		}
		return next
	})
	var edges []edge
	for n, c := range w.all[:w.expanded] {
		if !within[n] {
			continue
		}
		if !slices.ContainsFunc(c.steps, func(s step) bool { return !s.unfair }) {
			return true // the run may end here
		}
		for i, s := range c.steps {
			if within[s.next] {
				edges = append(edges, edge{n, &c.steps[i]})
			}
		}
	}
	return w.fairLoop(edges)
}

type edge struct {
	from int
	*step
}

// fairLoop reports whether some of the edges make a fair loop. A loop through all of a component
// meets every demand that any loop in it meets. So if that loop is unfair, the edges that raise its
// unmet demands are in no fair loop, and what is left without them is searched in turn.
func (w *world) fairLoop(edges []edge) bool {
	for _, component := range components(edges) {
		before := len(component)
		if rest := w.withoutUnmet(component); len(rest) == before || w.fairLoop(rest) {
			return true
		}
	}
	return false
}

// A demand is a task, or else a queue, that must be served.
type demand struct {
	task
	queue int
}

func (w *world) demand(s step) demand {
	if s.verb == takes {
		return demand{queue: w.queue(s.message)}
	}
	return demand{task: s.task}
}

// withoutUnmet drops the edges that raise a demand that a loop through all the edges does not meet.
func (w *world) withoutUnmet(loop []edge) []edge {
	for p := range w.processes {
		moves, met := false, map[demand]bool{}
		var open []demand // whenever the process is between handlers
		seen := false
		for _, e := range loop {
			if moves = moves || e.process == p; e.process == p && (e.verb == runs || e.verb == takes) {
				met[w.demand(*e.step)] = true
			}
			if c := w.all[e.from]; c.locals[p].between() {
				var here []demand
				for _, s := range c.steps {
					if s.process == p && !s.unfair && (!seen || slices.Contains(open, w.demand(s))) {
						here = append(here, w.demand(s))
					}
				}
				open, seen = here, true
			}
		}
		if !moves && len(w.all[loop[0].from].locals[p].outbox) > 0 {
			return nil
		}
		if slices.ContainsFunc(open, func(d demand) bool { return !met[d] }) {
			return slices.DeleteFunc(loop, func(e edge) bool { return w.all[e.from].locals[p].between() })
		}
	}
	arrives := map[message]bool{}
	for _, e := range loop {
		arrives[e.message] = arrives[e.message] || e.verb == sends
	}
	return slices.DeleteFunc(loop, func(e edge) bool { return e.verb == loses && !arrives[e.message] })
}

// components groups the edges that lie on loops by their strongly connected component. It is
// Kosaraju's algorithm.
func components(edges []edge) (groups [][]edge) {
	after, before := map[int][]int{}, map[int][]int{}
	for _, e := range edges {
		after[e.from], before[e.next] = append(after[e.from], e.next), append(before[e.next], e.from)
	}
	var visit func(n int, next map[int][]int, roots map[int]int, root int)
	var finished []int
	visit = func(n int, next map[int][]int, roots map[int]int, root int) {
		if _, seen := roots[n]; !seen {
			roots[n] = root
			for _, m := range next[n] {
				visit(m, next, roots, root)
			}
			finished = append(finished, n)
		}
	}
	seen, roots := map[int]int{}, map[int]int{}
	for _, e := range edges {
		visit(e.from, after, seen, 0)
	}
	for _, n := range slices.Backward(finished) {
		visit(n, before, roots, n)
	}
	places := map[int]int{}
	for _, e := range edges {
		if root := roots[e.from]; root == roots[e.next] {
			if _, ok := places[root]; !ok {
				places[root], groups = len(groups), append(groups, nil)
			}
			groups[places[root]] = append(groups[places[root]], e)
		}
	}
	return groups
}
