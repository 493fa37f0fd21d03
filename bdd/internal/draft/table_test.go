package draft

import (
	"math/rand/v2"
	"slices"
	"testing"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
)

// twin is one function, as rudd and as the table have worked it out.
type twin struct {
	draft Draft
	node  table.Node
}

// rebuilt copies a draft without keeping anything, so that collections have nodes to free.
func (b *Builder) rebuilt(d Draft) table.Node {
	clear(b.copies[2:])
	return b.copy(d)
}

func (b *Builder) exist(d Draft, vars []circuit.Var) Draft { return b.AndExist(d, One, b.Cube(vars)) }

// moved renames each variable v to v + by, given that the function has none of those.
func (b *Builder) moved(d Draft, vars []circuit.Var, by circuit.Var) Draft {
	for _, v := range vars {
		d = b.AndExist(d, b.Ite(b.Var(v), b.Var(v+by), b.Not(b.Var(v+by))), b.Var(v))
	}
	return d
}

// draw picks some variables, of all or of the current ones, and also gives the others.
func draw(r *rand.Rand, stride circuit.Var) (some, others []circuit.Var) {
	for v := circuit.Var(0); v < testVars; v += stride {
		if r.IntN(2) == 0 {
			some = append(some, v)
		} else {
			others = append(others, v)
		}
	}
	return some, others
}

func nexts(vars []circuit.Var) (next []circuit.Var) {
	for _, v := range vars {
		next = append(next, v+1)
	}
	return next
}

// operate applies a random operation on both sides.
func (b *Builder) operate(r *rand.Rand, x, y, z twin) (string, twin) {
	t := b.table
	some, others := draw(r, 1)
	switch r.IntN(8) {
	case 0:
		return "and", twin{b.And(x.draft, y.draft), t.And(x.node, y.node)}
	case 1:
		return "or", twin{b.Or(x.draft, y.draft), t.Or(x.node, y.node)}
	case 2:
		return "minus", twin{b.And(x.draft, b.Not(y.draft)), t.Minus(x.node, y.node)}
	case 3:
		return "ite", twin{b.Ite(x.draft, y.draft, z.draft), t.Ite(x.node, y.node, z.node)}
	case 4:
		return "forget", twin{b.exist(x.draft, some), t.Project(table.Forget, x.node, t.Cube(some))}
	case 5:
		return "keep", twin{b.exist(x.draft, others), t.Project(table.Keep, x.node, t.Cube(some))}
	}
	written, stay := draw(r, 2)
	next := nexts(written)
	set, relation := b.exist(x.draft, slices.Concat(next, nexts(stay))), b.exist(y.draft, nexts(stay))
	fire := func(op table.Op) table.Node { return t.Fire(op, b.rebuilt(set), b.rebuilt(relation), t.Cube(written)) }
	if r.IntN(2) == 0 {
		return "image", twin{b.moved(b.AndExist(set, relation, b.Cube(written)), next, -1), fire(table.Image)}
	}
	return "preimage", twin{b.AndExist(b.moved(set, written, 1), relation, b.Cube(next)), fire(table.Preimage)}
}

// Results feed later operations, and collections and copies of the table come in between.
func TestTheTableAgreesWithRudd(t *testing.T) {
	b, r := newBuilder(nil), rand.New(rand.NewPCG(4, 0))
	pool, all := make([]twin, 12), []circuit.Var{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	pick := func() twin { return pool[r.IntN(len(pool))] }
	freed, proper := 0, 0
	for round := range 1500 {
		if round%5 == 0 {
			d := b.draftOf(randomTruth(r, 2<<r.IntN(7)), 0, 0)
			pool[r.IntN(len(pool))] = twin{d, b.rebuilt(d)}
		}
		x, y := pick(), pick()
		name, result := b.operate(r, x, y, pick())
		if b.rebuilt(result.draft) != result.node {
			t.Fatalf("round %d: %s differs", round, name)
		}
		if b.table.Meets(x.node, y.node) != (b.And(x.draft, y.draft) != Zero) {
			t.Fatalf("round %d: meets differs", round)
		}
		if got, want := b.table.Count(result.node, all), b.lib.Satcount(b.handle(0, result.draft)); got != float64(want.Int64()) {
			t.Fatalf("round %d: counted %v, want %v", round, got, want)
		}
		if result.draft > One {
			pool[r.IntN(len(pool))] = result
			proper++
		}
		switch r.IntN(20) {
		case 0:
			b.table = b.table.Clone(nil)
		case 1, 2, 3:
			var roots []table.Node
			for _, kept := range pool {
				roots = append(roots, kept.node)
			}
			freed += b.table.Size()
			b.table.Collect(roots)
			freed -= b.table.Size()
		}
	}
	if proper < 500 || freed < 5*b.table.Peak() {
		t.Errorf("only %d results were not constant, and %d nodes were freed in a table of %d", proper, freed, b.table.Peak())
	}
}
