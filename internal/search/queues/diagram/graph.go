package diagram

import (
	"math"
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// Set is a set of configurations of one Graph.
type Set = node

// Graph is a finished search as a network.Graph.
type Graph struct {
	*Space
	pairs         pairCache
	common, minus operand
}

// NewGraph meets every configuration of a network.
func NewGraph(n *network.Network, client network.Client) *Graph {
	s := Explore(n, client)
	g := &Graph{Space: s, pairs: pairCache{entries: make([]pairEntry, 256)}, common: s.newOperand(), minus: s.newOperand()}
	// The search keeps the steps that it entered before it knew all that a state defers. On stars those
	// also lose deferred messages, and so lead to configurations that no path of the graph does.
	if slices.ContainsFunc(n.Queues, func(q network.Queue) bool { return q.Fold.Kind == fold.Stars && n.Model.Processes[q.To].Defers }) {
		g.all = g.Along(n.Fired).Closure(network.Forward, g.initial(), g.all)
	}
	return g
}

// Summary describes the search.
func (g *Graph) Summary() network.Summary {
	return network.Summary{Configurations: min(math.Round(math.Exp(g.logCount(g.all))), math.MaxFloat64), Nodes: uint64(max(g.peak, g.nodes))}
}

// All has every configuration.
func (g *Graph) All() Set { return g.all }

// Tidy frees nodes if there are many.
func (g *Graph) Tidy() bool {
	if len(g.arena) < g.collectAt {
		return false
	}
	g.collect(func(visit func(*node)) { visit(&g.all) })
	clear(g.pairs.entries)
	return true
}

// Where has the members that meet a formula.
func (g *Graph) Where(set Set, f *ir.Formula) Set {
	if set == empty {
		return empty
	}
	return g.where(g.newSieve(f), set, f)
}

// where applies the operands one by one if the test of them all is large.
func (g *Graph) where(v *sieve, set Set, f *ir.Formula) (found Set) {
	if set == empty {
		return empty
	}
	v.room = roomPerOperand * max(len(f.Args), 4)
	switch t := v.testOf(f); {
	case t != nil:
		return v.filter(set, t)
	case f.Op == ir.Not:
		return g.Minus(set, g.where(v, set, f.Args[0]))
	case f.Op == ir.And:
		for _, arg := range f.Args {
			set = g.where(v, set, arg)
		}
		return set
	}
	for _, arg := range f.Args {
		found = g.union(found, g.where(v, set, arg))
	}
	return found
}

// Only has one configuration.
func (g *Graph) Only(c network.Config) Set {
	n := unit
	for at := level(1); int(at) < len(g.levels); at++ {
		g.push(c[g.levels[at].slot], n)
		n = g.pop(at, len(g.stack)-1)
	}
	g.meter.Spend(nodeCost * work.Units(len(c)))
	return n
}

// Pick gives the member with the lowest values.
func (g *Graph) Pick(set Set) network.Config {
	c := make(network.Config, len(g.levelOf))
	p := g.first(set)
	for slot, at := range g.levelOf {
		c[slot] = p[at]
	}
	return c
}

// Has reports whether a configuration is a member.
func (g *Graph) Has(set Set, c network.Config) bool {
	for set != empty && set != unit {
		g.meter.Spend(4 * edgeCost)
		set = g.child(set, c[g.levels[g.level(set)].slot])
	}
	return set == unit
}

// Union has the members of either set.
func (g *Graph) Union(a, b Set) Set { return g.union(a, b) }

// Common has the members of both sets.
func (g *Graph) Common(a, b Set) Set {
	if a > b {
		a, b = b, a
	}
	if a == empty || a == b {
		return a
	}
	return g.byValue(a, b, g.common, g.Common)
}

// Minus has the members of a that b lacks.
func (g *Graph) Minus(a, b Set) Set {
	switch {
	case a == empty || a == b:
		return empty
	case b == empty:
		return a
	}
	return g.byValue(a, b, g.minus, g.Minus)
}

func (g *Graph) byValue(a, b node, op operand, combine func(a, b node) node) node {
	if known, ok := g.pairs.get(a, b, op); ok {
		return known
	}
	base := len(g.stack)
	g.pushByValue(a, b, combine)
	return g.remember(a, b, op, g.pop(g.level(a), base))
}

// pushByValue combines what stands below each value of a with what stands below it in b.
func (g *Graph) pushByValue(a, b node, combine func(a, b node) node) {
	x, y := g.edges(a), g.edges(b)
	g.meter.Spend(nodeCost + edgeCost*work.Units(len(x)+len(y)))
	for _, e := range x {
		for len(y) > 0 && y[0].value < e.value {
			y = y[1:]
		}
		other := empty
		if len(y) > 0 && y[0].value == e.value {
			other = y[0].to
		}
		g.push(e.value, combine(e.to, other))
	}
}

// A pairCache is a cache for operations on two nodes.
type pairCache struct {
	entries []pairEntry
	puts    int // since it last grew
}

type pairEntry struct {
	a, b    node
	operand operand
	result  node
}

func (c *pairCache) place(a, b node, op operand) *pairEntry {
	hash := ((uint64(a)<<32|uint64(b))*0x9e3779b97f4a7c15 + uint64(op)*0xc2b2ae3d27d4eb4f) * 0xbf58476d1ce4e5b9
	return &c.entries[hash>>32*uint64(len(c.entries))>>32]
}

func (c *pairCache) get(a, b node, op operand) (node, bool) {
	e := c.place(a, b, op)
	return e.result, e.a == a && e.b == b && e.operand == op
}

func (g *Graph) remember(a, b node, op operand, result node) node {
	c := &g.pairs
	if c.puts++; c.puts%(1<<12) == 0 {
		g.meter.Bytes.Store(g.net.Bytes() + g.bytes() + uint64(16*len(c.entries)))
	}
	if c.puts == len(c.entries)/2 && len(c.entries) < g.images.most/2 {
		old := c.entries
		c.entries, c.puts = make([]pairEntry, 2*len(old)), 0
		for _, e := range old {
			if e.a != empty {
				*c.place(e.a, e.b, e.operand) = e
			}
		}
	}
	*c.place(a, b, op) = pairEntry{a, b, op, result}
	return result
}
