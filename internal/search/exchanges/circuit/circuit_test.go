package circuit

import (
	"math/rand/v2"
	"testing"
)

// A truth table over four variables has one bit for each assignment.
var variables = [...]uint16{0xaaaa, 0xcccc, 0xf0f0, 0xff00}

func tableOf(c *Circuit, l Lit, name func(Var) Var) (table uint16) {
	for assignment := range 16 {
		if Evaluator(c, func(v Var) bool { return variables[name(v)]>>assignment&1 == 1 })(l) {
			table |= 1 << assignment
		}
	}
	return table
}

func TestGatesAgainstTruthTables(t *testing.T) {
	for seed := range uint64(300) {
		r, c, other := rand.New(rand.NewPCG(seed, 0)), New(nil), New(nil)
		// One copier serves while the circuit grows.
		copied := Copier(c, other, func(v Var) Lit { return other.Var(3 - v) })
		lits, tables := []Lit{False}, []uint16{0}
		for v, table := range variables {
			lits, tables = append(lits, c.Var(Var(v))), append(tables, table)
		}
		operand := func() (Lit, uint16) {
			i := r.IntN(len(lits))
			if r.IntN(2) == 0 {
				return lits[i].Not(), ^tables[i]
			}
			return lits[i], tables[i]
		}
		for range 12 {
			x, a := operand()
			y, b := operand()
			z, d := operand()
			op := r.IntN(5)
			got := [...]Lit{c.And(x, y, z), c.Or(x, y, z), c.Implies(x, y), c.Equal(x, y), c.Ite(x, y, z)}[op]
			want := [...]uint16{a & b & d, a | b | d, ^a | b, ^(a ^ b), a&b | ^a&d}[op]
			if tableOf(c, got, func(v Var) Var { return v }) != want || tableOf(other, copied(got), func(v Var) Var { return 3 - v }) != want {
				t.Fatalf("seed %d: operation %d is wrong on %016b, %016b, %016b", seed, op, a, b, d)
			}
			if g, ok := c.AsGate(got); ok && (g.If <= True || g.Then <= True || g.Else == True || max(g.If, g.Then, g.Else).Node() >= got.Node()) {
				t.Fatalf("seed %d: node %d is %+v", seed, got.Node(), g)
			}
			lits, tables = append(lits, got), append(tables, want)
		}
	}
}

func TestEqualGatesAreShared(t *testing.T) {
	c := New(nil)
	x, y, z := c.Var(0), c.Var(1), c.Var(2)
	for i, pair := range [][2]Lit{
		{x, c.Var(0)}, {c.And(x, y), c.And(y, x)}, {c.Or(x, y), c.And(x.Not(), y.Not()).Not()}, {c.And(), True}, {c.Or(), False},
		{c.Equal(x, y), c.Equal(y, x)}, {c.Ite(x, y, z), c.Ite(x.Not(), z, y)}, {c.Ite(x, y, z).Not(), c.Ite(x, y.Not(), z.Not())},
	} {
		if pair[0] != pair[1] {
			t.Errorf("pair %d: got %v", i, pair)
		}
	}
}
