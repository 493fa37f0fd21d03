package bdd

import (
	"math"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
)

// Ways to look into one BDD: its support, members and size, and a copy of it.

// support lists the bits whose current or next value a function depends on, in any order.
func (m *manager) support(root node) []symbolic.Bit {
	var bits []symbolic.Bit
	seen := map[node]bool{zero: true, one: true}
	for todo := []node{root}; len(todo) > 0; todo = todo[1:] {
		if v := m.vertices[todo[0]]; !seen[todo[0]] {
			seen[todo[0]] = true
			bits, todo = append(bits, symbolic.BitOf(v.level)), append(todo, v.low, v.high)
		}
	}
	return bits
}

// point is one configuration: a value for each bit.
type point []bool

func (p point) value(b symbolic.Bit) bool { return p[b] }

// pick returns the values of some member of a non-empty set, with as many zeros as can be.
func (m *manager) pick(set node, note func(isOne circuit.Var)) {
	for set != one {
		v := m.vertices[set]
		if set = v.low; set == zero {
			note(v.level)
			set = v.high
		}
	}
}

func (m *manager) singleton(p point) node {
	n := one
	for b, value := range slices.Backward(p) {
		if value {
			n = m.branch(symbolic.Bit(b).Now(), zero, n)
		} else {
			n = m.branch(symbolic.Bit(b).Now(), n, zero)
		}
	}
	return n
}

// follow walks down from a node along the values of the variables above a level.
func (m *manager) follow(n node, limit circuit.Var, value func(circuit.Var) bool) node {
	for v := m.vertices[n]; v.level < limit; v = m.vertices[n] {
		if n = v.low; value(v.level) {
			n = v.high
		}
	}
	return n
}

// count is the number of values of the bits, which are in order, that a set allows.
// It is 0 if that is too large for a float.
func (m *manager) count(set node, bits []symbolic.Bit) float64 {
	rank := func(n node) int {
		at, _ := slices.BinarySearch(bits, symbolic.BitOf(m.level(n)+1))
		return at
	}
	counts := map[node]float64{zero: 0, one: 1}
	var from func(n node, above int) float64
	from = func(n node, above int) float64 {
		total, ok := counts[n]
		if !ok {
			total = from(m.vertices[n].low, rank(n)+1) + from(m.vertices[n].high, rank(n)+1)
			counts[n] = total
		}
		return math.Ldexp(total, rank(n)-above)
	}
	if total := from(m.project(opKeep, set, m.cube(bits)), 0); !math.IsInf(total, 0) {
		return total
	}
	return 0
}

// exported is a BDD outside any manager. Its vertices refer to earlier ones.
type exported struct {
	vertices []vertex
	root     node
}

func (m *manager) export(root node) exported {
	e, places := exported{vertices: make([]vertex, 2)}, map[node]node{zero: zero, one: one}
	var visit func(n node) node
	visit = func(n node) node {
		if _, ok := places[n]; !ok {
			v := m.vertices[n]
			v.low, v.high = visit(v.low), visit(v.high)
			places[n], e.vertices = node(len(e.vertices)), append(e.vertices, v)
		}
		return places[n]
	}
	e.root = visit(root)
	return e
}

func (m *manager) restore(e exported) node {
	nodes := []node{zero, one}
	for _, v := range e.vertices[2:] {
		nodes = append(nodes, m.branch(v.level, nodes[v.low], nodes[v.high]))
	}
	return nodes[e.root]
}
