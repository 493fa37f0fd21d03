package bdd

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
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
func (m *manager) cube(bits []symbolic.Bit) node {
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
