package bmc

import (
	"slices"

	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
)

// clauser turns a growing circuit into clauses. A gate that is used once gets no variable if it
// can be folded into its user: the embedded solver pays for every variable at every conflict.
type clauser struct {
	circuit *circuit.Circuit
	add     func(...sat.Lit)
	names   []sat.Lit // by node; 0 until it has a variable
	uses    []uint8   // by node, up to 2
	vars    sat.Lit
}

// expect counts the uses of the gates under literals that are about to be encoded.
func (c *clauser) expect(roots ...circuit.Lit) {
	if missing := c.circuit.Size() - len(c.names); missing > 0 {
		c.names, c.uses = append(c.names, make([]sat.Lit, missing)...), append(c.uses, make([]uint8, missing)...)
	}
	for _, l := range roots {
		c.uses[l.Node()] = min(c.uses[l.Node()]+1, 2)
		if g, ok := c.circuit.AsGate(l); ok && c.uses[l.Node()] == 1 {
			c.expect(g.If, g.Then, g.Else)
		}
	}
}

// private returns the gate at a literal if nothing else needs its value.
func (c *clauser) private(l circuit.Lit) (circuit.Gate, bool) {
	g, ok := c.circuit.AsGate(l)
	return g, ok && c.uses[l.Node()] == 1 && c.names[l.Node()] == 0
}

// foldable reports whether a literal can be asserted without a variable of its own. A disjunction
// of two variables can, however often it is used.
func (c *clauser) foldable(l circuit.Lit) bool {
	if _, ok := c.private(l); ok {
		return true
	}
	g, ok := c.circuit.AsGate(l)
	return ok && l.Negated() && g.Else == circuit.False && !c.isGate(g.If) && !c.isGate(g.Then)
}

func (c *clauser) isGate(l circuit.Lit) bool {
	_, ok := c.circuit.AsGate(l)
	return ok
}

// conjuncts appends the operands of a conjunction, looking into those that are private to it.
func (c *clauser) conjuncts(to []circuit.Lit, of circuit.Gate) []circuit.Lit {
	for _, l := range [...]circuit.Lit{of.If, of.Then} {
		if g, ok := c.private(l); ok && g.Else == circuit.False && !l.Negated() {
			to = c.conjuncts(to, g)
		} else {
			to = append(to, l)
		}
	}
	return to
}

// assert adds clauses that say that the literals hold.
func (c *clauser) assert(lits ...circuit.Lit) {
	c.expect(lits...)
	for _, l := range lits {
		c.assertUnless(nil, l)
	}
}

// Folding repeats a clause's other literals in each of its parts, so it stops at this many.
const maxFolded = 6

func (c *clauser) assertUnless(others []sat.Lit, l circuit.Lit) {
	others = slices.Clip(others)
	switch g, _ := c.circuit.AsGate(l); {
	case l == circuit.True:
	case l == circuit.False:
		c.add(others...)
	case !c.foldable(l) || len(others) > maxFolded:
		c.add(append(others, c.name(l))...)
	case g.Else != circuit.False:
		c.assertUnless(append(others, -c.name(g.If)), g.Then.When(!l.Negated()))
		c.assertUnless(append(others, c.name(g.If)), g.Else.When(!l.Negated()))
	case !l.Negated():
		for _, conjunct := range c.conjuncts(nil, g) {
			c.assertUnless(others, conjunct)
		}
	default:
		last := circuit.False
		for _, conjunct := range c.conjuncts(nil, g) {
			if c.foldable(conjunct.Not()) && last == circuit.False {
				last = conjunct.Not()
			} else {
				others = append(others, -c.name(conjunct))
			}
		}
		c.assertUnless(others, last)
	}
}

// literal returns a literal of the solver's that is equivalent.
func (c *clauser) literal(l circuit.Lit) sat.Lit {
	c.expect(l)
	return c.name(l)
}

func (c *clauser) fresh() sat.Lit {
	c.vars++
	return c.vars
}

func (c *clauser) name(l circuit.Lit) sat.Lit {
	if l.Negated() {
		return -c.name(l.Not())
	}
	if known := c.names[l.Node()]; known != 0 {
		return known
	}
	v := c.fresh()
	c.names[l.Node()] = v
	switch g, isGate := c.circuit.AsGate(l); {
	case l == circuit.False:
		c.add(-v)
	case !isGate:
	case g.Else == circuit.False:
		all := []sat.Lit{v}
		for _, conjunct := range c.conjuncts(nil, g) {
			c.add(-v, c.name(conjunct))
			all = append(all, -c.name(conjunct))
		}
		c.add(all...)
	default:
		condition, then, otherwise := c.name(g.If), c.name(g.Then), c.name(g.Else)
		c.add(-v, -condition, then)
		c.add(-v, condition, otherwise)
		c.add(-v, then, otherwise)
		c.add(v, -condition, -then)
		c.add(v, condition, -otherwise)
		c.add(v, -then, -otherwise)
	}
	return v
}

// evaluator gives the value of any literal under a model. An input that no clause needs is false.
func (c *clauser) evaluator(model sat.Model) func(circuit.Lit) bool {
	return circuit.Evaluator(c.circuit, func(v circuit.Var) bool {
		node := c.circuit.Var(v).Node()
		return node < len(c.names) && c.names[node] != 0 && model.Holds(c.names[node])
	})
}
