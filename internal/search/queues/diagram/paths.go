package diagram

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// paths is a network.Relation. A step is never undone, which a fold could do in endless ways:
// going backward, it is tried on the members of the set in which the result is sought.
type paths struct {
	*Graph
	steps         []*network.Step
	roots         []*relation // by the highest level of their steps
	lowest        level       // of those that have a root
	next, closure operand
}

// Along builds the relations of the steps.
func (g *Graph) Along(steps []*network.Step) network.Relation[Set] {
	p := &paths{Graph: g, steps: steps, roots: make([]*relation, len(g.levels)), next: g.newOperand(), closure: g.newOperand()}
	g.meter.Spend(work.Units(300 + 4*len(g.levels)))
	for at := range g.levels {
		g.levels[at].steps = nil
	}
	for _, step := range steps {
		var deferred fold.Letters
		if step.Queue != network.NoQueue {
			deferred = g.net.Deferred(step.From, step.Queue)
		}
		g.add(step, deferred)
	}
	p.lowest = level(len(g.levels))
	for at, l := range slices.Backward(g.levels) {
		if p.roots[at] = l.steps; l.steps != nil {
			p.lowest = level(at)
		}
	}
	return p
}

// directed makes an operand that differs by direction, and from all that newOperand gives.
func directed(op operand, d network.Direction) operand { return op | operand(1+d)<<30 }

// An arc is what some steps do on one level: from and to are places among the edges of two nodes.
type arc struct {
	from, to int32
	then     *relation
	step     *network.Step // if the level is that of its process
}

// arcs calls visit with each way in which the steps that touch the relation's own level lead from
// an edge of the source to one of the target.
func (g *Graph) arcs(r *relation, source, target []edge, visit func(arc)) {
	q := g.levels[r.level].queue
	for from, e := range source {
		tried := 1
		lead := func(value int32, then *relation, step *network.Step) {
			tried++
			if to, found := slices.BinarySearchFunc(target, value, func(e edge, v int32) int { return int(e.value - v) }); found {
				visit(arc{int32(from), int32(to), then, step})
			}
		}
		for _, m := range r.moves[r.firstMove(ir.StateID(e.value)):] {
			if int32(m.from) != e.value {
				break
			}
			lead(int32(m.to), m.then, m.step)
		}
		for _, t := range r.takes {
			for _, taking := range g.net.Queues[q].Takings(fold.Value(e.value), t.deferred) {
				if int(taking.Letter) < len(t.letters) && t.letters[taking.Letter].made {
					lead(int32(taking.Left), t.letters[taking.Letter].then, nil)
				}
			}
		}
		for _, p := range r.puts {
			lead(int32(g.net.Queues[q].Put(fold.Value(e.value), p.word)), p.then, nil)
		}
		g.meter.Spend(2 * edgeCost * work.Units(tried))
	}
}

// link has the members of within that one of the relation's steps links to a member of from.
func (g *Graph) link(d network.Direction, from, within node, r *relation) node {
	if r == nil || from == empty || within == empty {
		return g.Common(from, within)
	}
	op := directed(r.id, d)
	if known, ok := g.pairs.get(from, within, op); ok {
		return known
	}
	at, base, rest := g.level(from), len(g.stack), r
	if r.level == at {
		rest = r.rest
		g.pushLinks(d, from, within, r)
	}
	if rest != nil {
		g.pushByValue(from, within, func(a, b node) node { return g.link(d, a, b, rest) })
	}
	return g.remember(from, within, op, g.popUnited(at, base))
}

func (g *Graph) pushLinks(d network.Direction, from, within node, r *relation) {
	g.meter.Spend(nodeCost)
	x, y := g.edges(from), g.edges(within)
	if d == network.Forward {
		g.arcs(r, x, y, func(a arc) { g.push(y[a.to].value, g.link(d, x[a.from].to, y[a.to].to, a.then)) })
	} else {
		g.arcs(r, y, x, func(a arc) { g.push(y[a.from].value, g.link(d, x[a.to].to, y[a.from].to, a.then)) })
	}
}

func (p *paths) Next(d network.Direction, from, within Set) Set {
	if from == empty || within == empty || p.level(from) < p.lowest {
		return empty
	}
	op := directed(p.next, d)
	if known, ok := p.pairs.get(from, within, op); ok {
		return known
	}
	at, base := p.level(from), len(p.stack)
	if r := p.roots[at]; r != nil {
		p.pushLinks(d, from, within, r)
	}
	p.pushByValue(from, within, func(a, b node) node { return p.Next(d, a, b) })
	return p.remember(from, within, op, p.popUnited(at, base))
}

// Closure is saturation inside a given set: each branch is closed before this level's steps are fired on it.
func (p *paths) Closure(d network.Direction, from, within Set) Set {
	if from == empty || from == within || p.level(from) < p.lowest {
		return from
	}
	op := directed(p.closure, d)
	if known, ok := p.pairs.get(from, within, op); ok {
		return known
	}
	at, base := p.level(from), len(p.stack)
	if r := p.roots[at]; r == nil {
		p.pushByValue(from, within, func(a, b node) node { return p.Closure(d, a, b) })
	} else {
		p.pushClosed(d, from, within, r)
	}
	closed := p.pop(at, base)
	p.remember(closed, within, op, closed)
	return p.remember(from, within, op, closed)
}

func (p *paths) pushClosed(d network.Direction, from, within node, r *relation) {
	limits := p.edges(within)
	p.meter.Spend(2*nodeCost + 4*edgeCost*work.Units(len(limits)))
	var arcs []arc
	p.arcs(r, limits, limits, func(a arc) {
		if d == network.Backward {
			a.from, a.to = a.to, a.from
		}
		arcs = append(arcs, a)
	})
	slices.SortStableFunc(arcs, func(a, b arc) int { return int(a.from - b.from) })
	branches := make([]branch, len(limits))
	var todo []int32
	for i, limit := range limits {
		if set := p.child(from, limit.value); set != empty {
			branches[i], todo = branch{set: set, queued: true}, append(todo, int32(i))
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		i := todo[0]
		set := p.Closure(d, branches[i].set, limits[i].to)
		branches[i] = branch{set: set}
		first, _ := slices.BinarySearchFunc(arcs, i, func(a arc, i int32) int { return int(a.from - i) })
		for _, a := range arcs[first:] {
			if a.from != i {
				break
			}
			p.meter.Spend(2 * edgeCost)
			b := &branches[a.to]
			if b.set == limits[a.to].to {
				continue
			}
			if united := p.union(b.set, p.link(d, set, limits[a.to].to, a.then)); united != b.set {
				if b.set = united; !b.queued {
					b.queued, todo = true, append(todo, a.to)
				}
			}
		}
	}
	for i, limit := range limits {
		p.push(limit.value, branches[i].set)
	}
}

func (p *paths) Inside(set Set) []*network.Step {
	used, visited := map[*network.Step]bool{}, map[pairEntry]bool{}
	var follow func(source, target node, r *relation)
	follow = func(source, target node, r *relation) {
		key := pairEntry{a: source, b: target, operand: r.id}
		if target == empty || visited[key] {
			return
		}
		visited[key] = true
		p.meter.Spend(2 * nodeCost)
		x, y, rest := p.edges(source), p.edges(target), r
		if r.level == p.level(source) {
			rest = r.rest
			p.arcs(r, x, y, func(a arc) {
				if a.step == nil {
					follow(x[a.from].to, y[a.to].to, a.then)
				} else if !used[a.step] && p.link(network.Forward, x[a.from].to, y[a.to].to, a.then) != empty {
					used[a.step] = true
				}
			})
		}
		for i := 0; rest != nil && i < len(x); i++ {
			follow(x[i].to, p.child(target, x[i].value), rest)
		}
	}
	var descend func(n node)
	descend = func(n node) {
		if n == empty || p.level(n) < p.lowest || visited[pairEntry{a: n}] {
			return
		}
		visited[pairEntry{a: n}] = true
		p.meter.Spend(nodeCost + edgeCost*work.Units(len(p.edges(n))))
		if r := p.roots[p.level(n)]; r != nil {
			follow(n, n, r)
		}
		for _, e := range p.edges(n) {
			descend(e.to)
		}
	}
	descend(set)
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *network.Step) bool { return !used[s] })
}
