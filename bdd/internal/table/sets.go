package table

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
)

func (v Vertex) split(n Node, level circuit.Var) (low, high Node) {
	if v.Level == level {
		return v.Low, v.High
	}
	return n, n
}

// Rebuild is Branch, for a result that is often the same as an old node.
func (t *Table) Rebuild(old Node, level circuit.Var, low, high Node) Node {
	if t.At(old) == (Vertex{level, low, high}) {
		return old
	}
	return t.Branch(level, low, high)
}

// And intersects.
func (t *Table) And(a, b Node) Node {
	switch a, b = min(a, b), max(a, b); a {
	case Zero, b:
		return a
	case One:
		return b
	}
	return t.apply(opAnd, a, b)
}

// Or unites.
func (t *Table) Or(a, b Node) Node {
	if a == Zero || a == b {
		return b
	}
	if b == Zero {
		return a
	}
	return t.apply(opOr, min(a, b), max(a, b))
}

// Minus is what a has and b has not.
func (t *Table) Minus(a, b Node) Node {
	switch {
	case a == Zero || b == One || a == b:
		return Zero
	case b == Zero:
		return a
	}
	return t.apply(opMinus, a, b)
}

func (t *Table) apply(op Op, a, b Node) Node {
	if op == opOr && a == One {
		return One
	}
	key := key{a, b, tag(op, 0)}
	if l := t.cache.line(key); l.key == key {
		return l.result
	}
	t.step()
	va, vb := t.At(a), t.At(b)
	v := Vertex{Level: min(va.Level, vb.Level)}
	a0, a1 := va.split(a, v.Level)
	b0, b1 := vb.split(b, v.Level)
	switch op {
	case opOr:
		v.Low, v.High = t.Or(a0, b0), t.Or(a1, b1)
	case opAnd:
		v.Low, v.High = t.And(a0, b0), t.And(a1, b1)
	default:
		v.Low, v.High = t.Minus(a0, b0), t.Minus(a1, b1)
	}
	switch v {
	case va:
		return t.cache.put(key, a)
	case vb:
		return t.cache.put(key, b)
	}
	return t.cache.put(key, t.Branch(v.Level, v.Low, v.High))
}

// Ite returns "condition ? then : otherwise".
func (t *Table) Ite(condition, then, otherwise Node) Node {
	if v := t.At(condition); v.Low == Zero && v.High == One && v.Level < min(t.Level(then), t.Level(otherwise)) {
		return t.Branch(v.Level, otherwise, then)
	}
	return t.Or(t.And(condition, then), t.Minus(otherwise, condition))
}

// Meets reports whether two sets intersect, and makes no node.
func (t *Table) Meets(a, b Node) bool {
	if a, b = min(a, b), max(a, b); a <= One || a == b {
		return a != Zero
	}
	key := key{a, b, tag(opMeets, 0)}
	if l := t.cache.line(key); l.key == key {
		return l.result == One
	}
	t.step()
	va, vb := t.At(a), t.At(b)
	level := min(va.Level, vb.Level)
	a0, a1 := va.split(a, level)
	b0, b1 := vb.split(b, level)
	result := Zero
	if t.Meets(a0, b0) || t.Meets(a1, b1) {
		result = One
	}
	return t.cache.put(key, result) == One
}

// Fire applies a relation to a set, as an Image or a Preimage. Each even variable is a current value,
// and the one after it is the next value. Variables outside the cube of written ones stay. It
// conjoins, quantifies and renames in one pass, and stops where the relation does.
func (t *Table) Fire(op Op, set, relation, written Node) Node {
	if set == Zero || relation == Zero {
		return Zero
	}
	return t.fire(op, set, relation, written)
}

func (t *Table) fire(op Op, set, relation, written Node) Node {
	if relation == One && (written == One || set == One) {
		return set
	}
	s, r, w := t.At(set), t.At(relation), t.At(written)
	level := min(s.Level, r.Level&^1)
	for ; w.Level < level; w = t.At(written) {
		written = w.High
	}
	key := key{set, relation, tag(op, written)}
	if l := t.cache.line(key); l.key == key {
		return l.result
	}
	t.step()
	s0, s1 := s.split(set, level)
	r0, r1 := r.split(relation, level)
	var low, high Node
	if w.Level == level {
		r00, r01 := t.At(r0).split(r0, level+1)
		r10, r11 := t.At(r1).split(r1, level+1)
		if op == Preimage {
			r01, r10 = r10, r01
		}
		low = t.Or(t.Fire(op, s0, r00, w.High), t.Fire(op, s1, r10, w.High))
		high = t.Or(t.Fire(op, s0, r01, w.High), t.Fire(op, s1, r11, w.High))
	} else {
		low, high = t.Fire(op, s0, r0, written), t.Fire(op, s1, r1, written)
	}
	if s != (Vertex{level, low, high}) {
		set = t.Branch(level, low, high)
	}
	return t.cache.put(key, set)
}

// Project quantifies the variables outside a cube (Keep), or those in it (Forget).
func (t *Table) Project(op Op, set, cube Node) Node {
	if set <= One {
		return set
	}
	v := t.At(set)
	for t.Level(cube) < v.Level {
		cube = t.At(cube).High
	}
	switch {
	case cube == One && op == Keep:
		return One
	case cube == One:
		return set
	}
	key := key{set, cube, tag(op, 0)}
	if l := t.cache.line(key); l.key == key {
		return l.result
	}
	t.step()
	result := t.Project(op, v.Low, cube)
	if (t.Level(cube) == v.Level) == (op == Keep) {
		result = t.Rebuild(set, v.Level, result, t.Project(op, v.High, cube))
	} else if result != One {
		result = t.Or(result, t.Project(op, v.High, cube))
	}
	return t.cache.put(key, result)
}

// Cube is the conjunction of variables that are in order.
func (t *Table) Cube(vars []circuit.Var) Node {
	n := One
	for _, v := range slices.Backward(vars) {
		n = t.Branch(v, Zero, n)
	}
	return n
}
