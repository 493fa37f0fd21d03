package expand

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// term is an expression's value as a function of the vector of local states, in one of three forms:
// a constant, a table over the views of one process, or a formula for each value.
// Undefined is a value like any other, and stands for a fault.
type term struct {
	constant int32
	process  ir.ProcessID
	table    []int32
	cases    []termCase // by rising value; exactly one holds
}

type termCase struct {
	value int32
	when  *ir.Formula
}

var undefined = term{constant: program.Undefined}

func (t term) isConstant() bool { return t.table == nil && t.cases == nil }

// within reports whether the term depends on no process but the table's own.
func (t term) within(table term) bool {
	return table.table != nil && (t.isConstant() || t.table != nil && t.process == table.process)
}

// at is the value in a state, of a term that has no cases.
func (t term) at(state int) int32 {
	if t.table == nil {
		return t.constant
	}
	return t.table[state]
}

// tabulate makes a term over the same process as like.
func (g *gates) tabulate(like term, value func(state int) int32) term {
	g.meter.Spend(8 + 2*len(like.table))
	table := make([]int32, len(like.table))
	for s := range table {
		table[s] = value(s)
	}
	return term{process: like.process, table: table}
}

// values lists what the term can be, in rising order.
func (g *gates) values(t term) (values []int32) {
	g.meter.Spend(4 + 8*len(t.table) + len(t.cases))
	switch {
	case t.isConstant():
		return []int32{t.constant}
	case t.table != nil:
		values = slices.Clone(t.table)
		slices.Sort(values)
		return slices.Compact(values)
	}
	for _, c := range t.cases {
		values = append(values, c.value)
	}
	return values
}

// is holds where the term has the value.
func (g *gates) is(t term, value int32) *ir.Formula {
	if t.table != nil {
		return g.in(t.process, t.table, value)
	}
	if i, ok := slices.BinarySearchFunc(t.cases, value, func(c termCase, v int32) int { return cmp.Compare(c.value, v) }); ok {
		return t.cases[i].when
	}
	if t.isConstant() && t.constant == value {
		return g.yes
	}
	return g.no
}

// gather makes a term from the ways in which each value comes about.
func (g *gates) gather(ways map[int32][]*ir.Formula) term {
	var t term
	for _, value := range slices.Sorted(maps.Keys(ways)) {
		g.meter.Spend(entryCost)
		if when := g.or(ways[value]...); when != g.no {
			t.cases = append(t.cases, termCase{value, when})
		}
	}
	if len(t.cases) == 1 {
		return term{constant: t.cases[0].value}
	}
	return t
}

// transform applies a function to a term, where that is defined.
func (g *gates) transform(t term, f func(int32) int32) term {
	strict := func(value int32) int32 {
		if value == program.Undefined {
			return value
		}
		return f(value)
	}
	switch {
	case t.isConstant():
		return term{constant: strict(t.constant)}
	case t.table != nil:
		return g.tabulate(t, func(s int) int32 { return strict(t.table[s]) })
	}
	ways := map[int32][]*ir.Formula{}
	for _, c := range t.cases {
		value := strict(c.value)
		ways[value] = append(ways[value], c.when)
	}
	return g.gather(ways)
}

// choose is the term that equals branch(v) wherever the selector is v.
func (g *gates) choose(selector term, branch func(int32) term) term {
	if selector.isConstant() && selector.constant != program.Undefined {
		return branch(selector.constant)
	}
	values := g.values(selector)
	branches, local := make([]term, len(values)), true
	for i, value := range values {
		if branches[i] = undefined; value != program.Undefined {
			branches[i] = branch(value)
		}
		local = local && branches[i].within(selector)
	}
	if len(values) == 1 {
		return branches[0]
	}
	if local {
		return g.tabulate(selector, func(s int) int32 {
			i, _ := slices.BinarySearch(values, selector.table[s])
			return branches[i].at(s)
		})
	}
	ways := map[int32][]*ir.Formula{}
	for i, value := range values {
		selected := g.is(selector, value)
		for _, result := range g.values(branches[i]) {
			ways[result] = append(ways[result], g.and(selected, g.is(branches[i], result)))
		}
	}
	return g.gather(ways)
}

// apply computes an operator. Across processes it costs the product of the numbers of values, so
// a running sum over n processes has about n² nodes.
func (g *gates) apply(op program.Op, a, b term) term {
	if a.table != nil && b.table != nil && a.process == b.process {
		return g.tabulate(a, func(s int) int32 {
			if a.table[s] == program.Undefined || b.table[s] == program.Undefined {
				return program.Undefined
			}
			return op.Apply(a.table[s], b.table[s])
		})
	}
	return g.choose(b, func(y int32) term { return g.transform(a, func(x int32) int32 { return op.Apply(x, y) }) })
}

func (g *gates) negate(t term) term { return g.transform(t, func(x int32) int32 { return 1 - x }) }

// all is the conjunction of the terms, read from left to right: a fault counts only if all before it hold.
func (g *gates) all(terms iter.Seq[term]) term {
	var open []term
	for t := range terms {
		if last := len(open) - 1; last >= 0 && t.within(open[last]) {
			before := open[last]
			open[last] = g.tabulate(before, func(s int) int32 {
				if before.table[s] != 1 {
					return before.table[s]
				}
				return t.at(s)
			})
		} else if !t.isConstant() || t.constant != 1 {
			open = append(open, t)
		}
		if t.isConstant() && t.constant != 1 {
			break
		}
	}
	if len(open) == 1 {
		return open[0]
	}
	holds, faults := make([]*ir.Formula, len(open)), g.no
	for i, t := range slices.Backward(open) {
		holds[i] = g.is(t, 1)
		faults = g.or(g.is(t, program.Undefined), g.and(holds[i], faults))
	}
	all := g.and(holds...)
	return g.gather(map[int32][]*ir.Formula{1: {all}, 0: {g.and(g.not(all), g.not(faults))}, program.Undefined: {faults}})
}
