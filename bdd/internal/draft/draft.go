// Package draft builds relations with the library rudd, and copies the finished ones to a table.
//
// It is the only package that calls rudd, which is safe under these rules:
//
//   - Its collector frees live nodes: a node's count stops rising at 1,023 handles, but their
//     finalizers still lower it. So each result's finalizer is cleared at once. Results then live
//     as long as the builder, and a node's number serves as its handle.
//   - Makeset, and And and Or of many operands, make hidden handles. They are not used.
//   - OPdiff is wrong, and Exist over no variables sets the error. Neither is used.
//   - After an error, operations go wrong in silence. So every result is checked.
//   - With the default fixed caches, and its cap on growth, large jobs do not end.
package draft

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/dalzilio/rudd"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/work"
)

// Draft is a BDD that only rudd can look into.
type Draft int32

// The constants.
const (
	Zero Draft = iota
	One
)

// Builder holds drafts. It serves one goroutine. Its operations spend on a meter, and so may halt.
type Builder struct {
	lib      *rudd.BDD
	operands [3]int
	meter    *work.Meter
	table    *table.Table
	copies   []table.Node // by draft; Zero until it is copied
}

// New returns a builder for the variables below vars, which copies to the table.
func New(vars circuit.Var, to *table.Table, meter *work.Meter) *Builder {
	lib, err := rudd.New(int(vars), rudd.Nodesize(2*int(vars)+2000), rudd.Cachesize(500), rudd.Cacheratio(25), rudd.Maxnodeincrease(0))
	if err != nil {
		work.Halt(fmt.Errorf("the system needs %d BDD variables, which is too many", vars))
	}
	return &Builder{lib: lib, meter: meter, table: to, copies: []table.Node{table.Zero, table.One}}
}

// Size is about the number of rudd's nodes.
func (b *Builder) Size() int { return len(b.copies) }

// Bytes is about the memory that they take.
func (b *Builder) Bytes() int { return 150 * b.Size() }

// handle lends a draft to rudd as its n-th operand.
func (b *Builder) handle(n int, of Draft) rudd.Node {
	b.operands[n] = int(of)
	return &b.operands[n]
}

// adopt takes over a result of rudd's.
func (b *Builder) adopt(result rudd.Node) Draft {
	if result == nil || b.lib.Errored() {
		panic("rudd: " + b.lib.Error())
	}
	d := Draft(*result)
	if d > One {
		runtime.SetFinalizer((*int)(result), nil)
	}
	made := max(0, int(d)+1-len(b.copies))
	b.copies = append(b.copies, make([]table.Node, made)...)
	b.meter.Spend(work.Units(600 + 900*made))
	return d
}

// Var returns a variable.
func (b *Builder) Var(v circuit.Var) Draft { return b.adopt(b.lib.Ithvar(int(v))) }

// Not negates.
func (b *Builder) Not(d Draft) Draft { return b.adopt(b.lib.Not(b.handle(0, d))) }

// Ite returns "condition ? then : otherwise".
func (b *Builder) Ite(condition, then, otherwise Draft) Draft {
	return b.adopt(b.lib.Ite(b.handle(0, condition), b.handle(1, then), b.handle(2, otherwise)))
}

// And intersects.
func (b *Builder) And(x, y Draft) Draft {
	return b.adopt(b.lib.Apply(b.handle(0, x), b.handle(1, y), rudd.OPand))
}

// Or unites.
func (b *Builder) Or(x, y Draft) Draft {
	return b.adopt(b.lib.Apply(b.handle(0, x), b.handle(1, y), rudd.OPor))
}

// Cube is the conjunction of variables that are in order.
func (b *Builder) Cube(vars []circuit.Var) Draft {
	cube := One
	for _, v := range slices.Backward(vars) {
		cube = b.And(b.Var(v), cube)
	}
	return cube
}

// AndExist intersects, and quantifies the variables of a cube.
func (b *Builder) AndExist(x, y, cube Draft) Draft {
	if cube == One {
		return b.And(x, y)
	}
	return b.adopt(b.lib.AppEx(b.handle(0, x), b.handle(1, y), rudd.OPand, b.handle(2, cube)))
}

// Translator gives the drafts of a circuit's literals.
func (b *Builder) Translator(c *circuit.Circuit) func(circuit.Lit) Draft {
	return circuit.Translate(c, circuit.Algebra[Draft]{False: Zero, Var: b.Var, Not: b.Not, Ite: b.Ite})
}

// Finish copies a draft to the table, which keeps it.
func (b *Builder) Finish(d Draft) table.Node { return b.table.Keep(b.copy(d)) }

func (b *Builder) copy(d Draft) table.Node {
	if d != Zero && b.copies[d] == table.Zero {
		level := circuit.Var(b.lib.Label(b.handle(0, d)))
		low := b.copy(b.adopt(b.lib.Low(b.handle(0, d))))
		high := b.copy(b.adopt(b.lib.High(b.handle(0, d))))
		b.copies[d] = b.table.Branch(level, low, high)
	}
	return b.copies[d]
}
