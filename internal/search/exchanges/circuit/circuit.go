// Package circuit is the Boolean algebra that the encoding is written in: shared graphs of
// if-then-else gates. That one gate turns a table into a decision tree, which is already a BDD,
// and gives clauses and and-inverter graphs just as directly.
package circuit

import (
	"slices"

	"symsync/internal/work"
)

// Lit is a node or its negation.
type Lit uint32

// The constants.
const (
	False Lit = iota
	True
)

// Const returns False or True.
func Const(value bool) Lit {
	if value {
		return True
	}
	return False
}

// Not negates a literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether the literal is the negation of its node. False is a node; True is not.
func (l Lit) Negated() bool { return l&1 == 1 }

// Node is the number of the literal's node. A gate's is above its operands'.
func (l Lit) Node() int { return int(l >> 1) }

// When negates the literal unless the condition holds.
func (l Lit) When(condition bool) Lit { return l ^ Const(!condition) }

// Var is the caller's name for a variable.
type Var int32

// Gate is "If ? Then : Else". A conjunction has False for Else, and no other gate has a constant.
type Gate struct{ If, Then, Else Lit }

// Circuit holds each gate once.
type Circuit struct {
	nodes []Gate // a variable has False for If, and its name in Then
	known map[Gate]Lit
	meter *work.Meter
}

// New returns an empty circuit. Making a gate spends on the meter, and so may halt.
func New(meter *work.Meter) *Circuit {
	return &Circuit{nodes: make([]Gate, 1), known: map[Gate]Lit{}, meter: meter}
}

// Bytes is about the memory that the circuit takes.
func (c *Circuit) Bytes() int { return 50 * len(c.nodes) }

// Size is the number of nodes.
func (c *Circuit) Size() int { return len(c.nodes) }

func (c *Circuit) intern(g Gate) Lit {
	c.meter.Spend(150)
	l, ok := c.known[g]
	if !ok {
		l = Lit(2 * len(c.nodes))
		c.nodes, c.known[g] = append(c.nodes, g), l
	}
	return l
}

// Var returns a variable.
func (c *Circuit) Var(v Var) Lit { return c.intern(Gate{Then: Lit(v)}) }

// AsGate returns the gate at the literal's node, if it is one.
func (c *Circuit) AsGate(l Lit) (Gate, bool) {
	g := c.nodes[l.Node()]
	return g, g.If != False
}

func (c *Circuit) and(a, b Lit) Lit {
	switch a, b = min(a, b), max(a, b); {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	return c.intern(Gate{a, b, False})
}

// And folds from the right, which builds a BDD from the bottom up if the operands are in order.
func (c *Circuit) And(operands ...Lit) Lit {
	all := True
	for _, l := range slices.Backward(operands) {
		all = c.and(l, all)
	}
	return all
}

// Or is the dual of And.
func (c *Circuit) Or(operands ...Lit) Lit {
	none := True
	for _, l := range slices.Backward(operands) {
		none = c.and(l.Not(), none)
	}
	return none.Not()
}

// Implies returns "not a, or b".
func (c *Circuit) Implies(a, b Lit) Lit { return c.and(a, b.Not()).Not() }

// Equal returns "a exactly when b".
func (c *Circuit) Equal(a, b Lit) Lit { return c.Ite(min(a, b), max(a, b), max(a, b).Not()) }

// Ite returns "condition ? then : otherwise".
func (c *Circuit) Ite(condition, then, otherwise Lit) Lit {
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	switch {
	case condition == False || then == otherwise:
		return otherwise
	case then == True || then == condition:
		return c.Or(condition, otherwise)
	case then == False || then == condition.Not():
		return c.and(condition.Not(), otherwise)
	case otherwise == True || otherwise == condition.Not():
		return c.Implies(condition, then)
	case otherwise == False || otherwise == condition:
		return c.and(condition, then)
	case then.Negated():
		return c.intern(Gate{condition, then.Not(), otherwise.Not()}).Not()
	}
	return c.intern(Gate{condition, then, otherwise})
}

// Algebra says what a circuit means in some other domain.
type Algebra[T any] struct {
	False T
	Var   func(Var) T
	Not   func(T) T
	Ite   func(condition, then, otherwise T) T
}

// Translate returns a function that gives literals their meaning, and visits each node once.
// The circuit may grow between calls.
func Translate[T any](c *Circuit, to Algebra[T]) func(Lit) T {
	values, done := []T{to.False}, []bool{true}
	var visit func(Lit) T
	visit = func(l Lit) T {
		if missing := int(l|1) + 1 - len(done); missing > 0 {
			values, done = append(values, make([]T, missing)...), append(done, make([]bool, missing)...)
		}
		if !done[l] {
			var value T
			switch g := c.nodes[l.Node()]; {
			case l.Negated():
				value = to.Not(visit(l.Not()))
			case g.If == False:
				value = to.Var(Var(g.Then))
			default:
				value = to.Ite(visit(g.If), visit(g.Then), visit(g.Else))
			}
			values[l], done[l] = value, true
		}
		return values[l]
	}
	return visit
}

// Evaluator returns a function that gives literals their values.
func Evaluator(c *Circuit, value func(Var) bool) func(Lit) bool {
	return Translate(c, Algebra[bool]{
		Var: value,
		Not: func(a bool) bool { return !a },
		Ite: func(condition, then, otherwise bool) bool { return condition && then || !condition && otherwise },
	})
}

// Copier returns a function that copies literals to another circuit, with their variables replaced.
func Copier(from, to *Circuit, replace func(Var) Lit) func(Lit) Lit {
	return Translate(from, Algebra[Lit]{False: False, Var: replace, Not: Lit.Not, Ite: to.Ite})
}
