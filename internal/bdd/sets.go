package bdd

import (
	"math"
	"slices"

	"symsync/internal/circuit"
	"symsync/internal/encode"
)

// The operations on sets of configurations. They make their nodes in rudd, but recurse here:
// rudd's own cannot be stopped, and each of their results would have to be copied afterwards.

func (m *manager) level(n node) circuit.Var { return m.vertices[n].level }

func (m *manager) split(n node, level circuit.Var) (low, high node) {
	if v := &m.vertices[n]; v.level == level {
		return v.low, v.high
	}
	return n, n
}

// rebuild is branch, for a result that is often one of its operands.
func (m *manager) rebuild(level circuit.Var, low, high, a, b node) node {
	switch (vertex{level, low, high}) {
	case m.vertices[a]:
		return a
	case m.vertices[b]:
		return b
	}
	return m.branch(level, low, high)
}

func (m *manager) and(a, b node) node   { return m.apply(opAnd, a, b) }
func (m *manager) or(a, b node) node    { return m.apply(opOr, a, b) }
func (m *manager) minus(a, b node) node { return m.apply(opMinus, a, b) }

func (m *manager) apply(op operation, a, b node) node {
	if op != opMinus {
		a, b = min(a, b), max(a, b)
	}
	switch {
	case op == opMinus && (a == zero || b == one || a == b):
		return zero
	case op == opMinus && b == zero, op == opAnd && a == zero, op == opOr && a == one, a == b:
		return a
	case op != opMinus && a <= one:
		return b
	}
	key := key{a, b, tag(op, 0)}
	if result, ok := m.cache.get(key); ok {
		return result
	}
	m.spend(1)
	level := min(m.level(a), m.level(b))
	a0, a1 := m.split(a, level)
	b0, b1 := m.split(b, level)
	return m.cache.put(key, m.rebuild(level, m.apply(op, a0, b0), m.apply(op, a1, b1), a, b))
}

// meets reports whether two sets intersect, and makes no node.
func (m *manager) meets(a, b node) bool {
	if a, b = min(a, b), max(a, b); a <= one || a == b {
		return a != zero
	}
	key := key{a, b, tag(opMeets, 0)}
	result, ok := m.cache.get(key)
	if !ok {
		m.spend(1)
		level := min(m.level(a), m.level(b))
		a0, a1 := m.split(a, level)
		b0, b1 := m.split(b, level)
		if result = zero; m.meets(a0, b0) || m.meets(a1, b1) {
			result = one
		}
		m.cache.put(key, result)
	}
	return result == one
}

// image applies a relation over the current and next bits, forwards (opImage) or backwards
// (opPreimage). Bits outside the cube of written ones stay. It conjoins, quantifies and renames
// in one pass, and stops where the relation does.
func (m *manager) image(op operation, set, relation, written node) node {
	switch {
	case set == zero || relation == zero:
		return zero
	case relation == one && (written == one || set == one):
		return set
	}
	level := min(m.level(set), m.level(relation)&^1)
	for m.level(written) < level {
		written = m.vertices[written].high
	}
	key := key{set, relation, tag(op, written)}
	if result, ok := m.cache.get(key); ok {
		return result
	}
	m.spend(1)
	s0, s1 := m.split(set, level)
	r0, r1 := m.split(relation, level)
	var low, high node
	if w := m.vertices[written]; w.level == level {
		r00, r01 := m.split(r0, level+1)
		r10, r11 := m.split(r1, level+1)
		if op == opPreimage {
			r01, r10 = r10, r01
		}
		low = m.or(m.image(op, s0, r00, w.high), m.image(op, s1, r10, w.high))
		high = m.or(m.image(op, s0, r01, w.high), m.image(op, s1, r11, w.high))
	} else {
		low, high = m.image(op, s0, r0, written), m.image(op, s1, r1, written)
	}
	return m.cache.put(key, m.rebuild(level, low, high, set, set))
}

// project quantifies the variables outside a cube (opKeep), or those in it (opForget).
func (m *manager) project(op operation, set, cube node) node {
	if set <= one {
		return set
	}
	v := m.vertices[set]
	for m.level(cube) < v.level {
		cube = m.vertices[cube].high
	}
	switch {
	case cube == one && op == opKeep:
		return one
	case cube == one:
		return set
	}
	key := key{set, cube, tag(op, 0)}
	if result, ok := m.cache.get(key); ok {
		return result
	}
	m.spend(1)
	low, high := m.project(op, v.low, cube), m.project(op, v.high, cube)
	if (m.level(cube) == v.level) == (op == opKeep) {
		return m.cache.put(key, m.rebuild(v.level, low, high, set, set))
	}
	return m.cache.put(key, m.or(low, high))
}

// cube is the conjunction of the current variables of bits that are in order.
func (m *manager) cube(bits []encode.Bit) node {
	vars := make([]circuit.Var, len(bits))
	for i, b := range bits {
		vars[i] = b.Now()
	}
	return m.cubeOfVars(vars)
}

func (m *manager) cubeOfVars(vars []circuit.Var) node {
	n := one
	for _, v := range slices.Backward(vars) {
		n = m.branch(v, zero, n)
	}
	return n
}

// support lists the bits whose current or next value a function depends on, in any order.
func (m *manager) support(root node) []encode.Bit {
	var bits []encode.Bit
	seen := map[node]bool{zero: true, one: true}
	for todo := []node{root}; len(todo) > 0; todo = todo[1:] {
		if v := m.vertices[todo[0]]; !seen[todo[0]] {
			seen[todo[0]] = true
			bits, todo = append(bits, encode.BitOf(v.level)), append(todo, v.low, v.high)
		}
	}
	return bits
}

// point is one configuration: a value for each bit.
type point []bool

func (p point) value(b encode.Bit) bool { return p[b] }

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
			n = m.branch(encode.Bit(b).Now(), zero, n)
		} else {
			n = m.branch(encode.Bit(b).Now(), n, zero)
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
func (m *manager) count(set node, bits []encode.Bit) float64 {
	rank := func(n node) int {
		at, _ := slices.BinarySearch(bits, encode.BitOf(m.level(n)+1))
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
