package explicit

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// Node numbers the configurations of a Graph in the order in which they were met.
type Node int32

// Edge is a step to or from a node.
type Edge struct {
	Node Node
	Step network.StepNumber
}

// Set is a set of nodes. It never changes once it is made, and nil is the only empty one.
type Set struct{ words []uint64 }

// Has reports whether a node is a member.
func (s *Set) Has(n Node) bool { return s != nil && s.words[n/64]>>(n%64)&1 == 1 }

func (s *Set) add(n Node) { s.words[n/64] |= 1 << (n % 64) }

// Members yields the nodes in rising order.
func (s *Set) Members() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i := 0; s != nil && i < len(s.words); i++ {
			for word := s.words[i]; word != 0; word &= word - 1 {
				if !yield(Node(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Graph is a network.Graph that lists every configuration and step.
type Graph struct {
	net     *network.Network
	numbers map[string]Node
	values  [][]int32   // by slot and node
	edges   [2][][]Edge // by direction and node
	all     *Set
	key     []byte
}

// NewGraph meets every configuration of a network.
func NewGraph(n *network.Network, client network.Client) *Graph {
	g := &Graph{net: n, numbers: map[string]Node{}, values: make([][]int32, n.Slots())}
	g.number(n.Initial())
	steps := 0
	for from := Node(0); int(from) < len(g.numbers); from++ {
		if from%askEvery == 0 {
			client.Wanted()
			n.Meter.States.Store(uint64(len(g.numbers)))
			n.Meter.Bytes.Store(n.Bytes() + uint64((120+6*n.Slots())*len(g.numbers)+24*steps))
		}
		c := g.config(from)
		for p := range ir.ProcessID(len(n.In)) {
			n.Successors(c, p, func(s *network.Step) {
				to := g.number(c)
				g.edges[network.Forward][from] = append(g.edges[network.Forward][from], Edge{to, s.Number})
				g.edges[network.Backward][to] = append(g.edges[network.Backward][to], Edge{from, s.Number})
				steps++
			})
		}
	}
	g.all = g.Of(func(yield func(Node) bool) {
		for node := Node(0); int(node) < len(g.numbers) && yield(node); node++ {
		}
	})
	return g
}

func (g *Graph) find(c network.Config) (Node, bool) {
	g.net.Meter.Spend(storeCost + slotCost*work.Units(len(c)))
	g.key = g.key[:0]
	for _, v := range c {
		g.key = binary.AppendUvarint(g.key, uint64(v))
	}
	node, ok := g.numbers[string(g.key)]
	return node, ok
}

func (g *Graph) number(c network.Config) Node {
	node, ok := g.find(c)
	if !ok {
		node = Node(len(g.numbers))
		g.numbers[string(g.key)] = node
		for slot, v := range c {
			g.values[slot] = append(g.values[slot], v)
		}
		for d := range g.edges {
			g.edges[d] = append(g.edges[d], nil)
		}
	}
	return node
}

func (g *Graph) config(node Node) network.Config {
	c := make(network.Config, len(g.values))
	for slot := range c {
		c[slot] = g.values[slot][node]
	}
	return c
}

// From lists the steps that a node allows.
func (g *Graph) From(node Node) []Edge { return g.edges[network.Forward][node] }

func (g *Graph) blank() *Set {
	g.net.Meter.Spend(work.Units(50 + len(g.numbers)/32))
	return &Set{make([]uint64, len(g.numbers)/64+1)}
}

func (s *Set) orNil() *Set {
	if slices.ContainsFunc(s.words, func(word uint64) bool { return word != 0 }) {
		return s
	}
	return nil
}

// Of makes a set.
func (g *Graph) Of(nodes iter.Seq[Node]) *Set {
	s := g.blank()
	for node := range nodes {
		s.add(node)
	}
	return s.orNil()
}

// Summary describes the search.
func (g *Graph) Summary() network.Summary {
	return network.Summary{Configurations: float64(len(g.numbers))}
}

// All has every configuration.
func (g *Graph) All() *Set { return g.all }

// Tidy leaves the work to Go's collector.
func (g *Graph) Tidy() bool { return false }

// Where has the members that meet a formula.
func (g *Graph) Where(set *Set, formula *ir.Formula) *Set {
	return ir.Fold(formula, func(f *ir.Formula, args []*Set) (found *Set) {
		switch f.Op {
		case ir.In:
			found = g.blank()
			for node := range set.Members() {
				g.net.Meter.Spend(3)
				if v := g.values[f.Process][node]; int(v) < len(f.States) && f.States[v] {
					found.add(node)
				}
			}
			return found.orNil()
		case ir.Not:
			return g.Minus(set, args[0])
		case ir.And:
			found = set
			for _, arg := range args {
				found = g.Common(found, arg)
			}
		default:
			for _, arg := range args {
				found = g.Union(found, arg)
			}
		}
		return found
	})
}

// Only has one configuration.
func (g *Graph) Only(c network.Config) *Set {
	node, _ := g.find(c)
	return g.Of(slices.Values([]Node{node}))
}

// Pick gives the member that was met first.
func (g *Graph) Pick(set *Set) network.Config {
	for node := range set.Members() {
		return g.config(node)
	}
	return nil
}

// Has reports whether a configuration is a member.
func (g *Graph) Has(set *Set, c network.Config) bool {
	node, ok := g.find(c)
	return ok && set.Has(node)
}

func (g *Graph) combine(a, b *Set, op func(a, b uint64) uint64) *Set {
	s := g.blank()
	for i := range s.words {
		var x, y uint64
		if a != nil {
			x = a.words[i]
		}
		if b != nil {
			y = b.words[i]
		}
		s.words[i] = op(x, y)
	}
	return s.orNil()
}

// Union has the members of either set.
func (g *Graph) Union(a, b *Set) *Set {
	return g.combine(a, b, func(a, b uint64) uint64 { return a | b })
}

// Common has the members of both sets.
func (g *Graph) Common(a, b *Set) *Set {
	return g.combine(a, b, func(a, b uint64) uint64 { return a & b })
}

// Minus has the members of a that b lacks.
func (g *Graph) Minus(a, b *Set) *Set {
	return g.combine(a, b, func(a, b uint64) uint64 { return a &^ b })
}

// paths is a network.Relation.
type paths struct {
	*Graph
	steps   []*network.Step
	allowed []bool // by network.StepNumber
}

// Along looks at some of the steps.
func (g *Graph) Along(steps []*network.Step) network.Relation[*Set] {
	g.net.Meter.Spend(work.Units(100 + len(g.net.Fired)/8 + 2*len(steps)))
	p := &paths{g, steps, make([]bool, len(g.net.Fired)+1)}
	for _, s := range steps {
		p.allowed[s.Number] = true
	}
	return p
}

func (p *paths) each(d network.Direction, node Node, within *Set, visit func(Edge)) {
	p.net.Meter.Spend(work.Units(20 + 4*len(p.edges[d][node])))
	for _, e := range p.edges[d][node] {
		if p.allowed[e.Step] && within.Has(e.Node) {
			visit(e)
		}
	}
}

func (p *paths) Next(d network.Direction, from, within *Set) *Set {
	next := p.blank()
	for node := range from.Members() {
		p.each(d, node, within, func(e Edge) { next.add(e.Node) })
	}
	return next.orNil()
}

func (p *paths) Closure(d network.Direction, from, within *Set) *Set {
	closed := p.Union(from, nil)
	for todo := slices.Collect(from.Members()); len(todo) > 0; todo = todo[1:] {
		p.each(d, todo[0], within, func(e Edge) {
			if !closed.Has(e.Node) {
				closed.add(e.Node)
				todo = append(todo, e.Node)
			}
		})
	}
	return closed
}

func (p *paths) Inside(set *Set) []*network.Step {
	used := make([]bool, len(p.allowed))
	for node := range set.Members() {
		p.each(network.Forward, node, set, func(e Edge) { used[e.Step] = true })
	}
	return slices.DeleteFunc(slices.Clone(p.steps), func(s *network.Step) bool { return !used[s.Number] })
}
