package expand

import (
	"iter"
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/work"
	"symsync/ir"
)

// Formula works on one state for each view, and then lets each test stand for all states of its views.
func (x *explorer) Formula(c process.Condition) *ir.Formula {
	test := x.conditions[c]
	if test.expr == nil {
		return x.failures(test.fails)
	}
	for _, p := range test.processes {
		for s := range ir.StateID(x.Met(p)) {
			x.View(c, p, s)
		}
	}
	x.consider(test)
	x.encoding = true
	e := &encoder{gates: newGates(x.meter), x: x, condition: c, columns: map[column][]int32{}, bound: map[*program.Var]int32{}}
	target := e.is(e.term(test.expr), test.value)
	if test.negated {
		target = e.not(target)
	}
	// Before its first values are chosen a process has no state to ask about.
	conditions := []*ir.Formula{target}
	for _, p := range test.processes {
		conditions = append(conditions, e.is(e.column(p, startedColumn, 1), 1))
	}
	target = e.and(conditions...)
	for _, in := range e.made {
		views := x.viewsOf(c, in.Process).of[:x.Met(in.Process)]
		marks := make([]bool, len(views))
		for s, view := range views {
			marks[s] = in.States[view-1]
		}
		in.States = marks
		x.meter.Spend(len(marks) / 2)
	}
	return target
}

func (x *explorer) failures(id ir.PropertyID) *ir.Formula {
	some := &ir.Formula{Op: ir.Or}
	for p := range ir.ProcessID(len(x.automata)) {
		a := x.automaton(p)
		x.work.Spend(work.Units(10 + 2*len(a.failed)))
		var in *ir.Formula
		for _, s := range a.failed {
			if a.locals[s].Fails != id {
				continue
			}
			if in == nil {
				in = &ir.Formula{Op: ir.In, Process: p, States: make([]bool, len(a.locals))}
				some.Args = append(some.Args, in)
			}
			in.States[s] = true
		}
	}
	return some
}

// encoder turns a claim's expression into a formula, operator by operator.
// It must agree with program.Machine, which explains the states that the formula finds.
type encoder struct {
	gates
	x         *explorer
	condition process.Condition
	columns   map[column][]int32
	wide      wideValues
	bound     map[*program.Var]int32
}

// column names a table over a process's views: of some slots, or of one of these.
type column struct {
	process     ir.ProcessID
	slot, width int
}

const (
	stateColumn   = -1
	startedColumn = -2
)

func (e *encoder) column(p ir.ProcessID, slot, width int) term {
	key := column{p, slot, width}
	if e.columns[key] == nil {
		samples := e.x.viewsOf(e.condition, p).samples
		e.meter.Spend(entryCost + len(samples))
		table := make([]int32, len(samples))
		for view, l := range samples {
			switch {
			case slot == stateColumn:
				table[view] = int32(l.seen.state)
			case slot == startedColumn:
				table[view] = program.Truth(l.kind != starting)
			case l.kind == starting: // any value will do, and one that occurs adds no case
				table[view] = e.wide.number(samples[(view+1)%len(samples)].seen.slots[slot:][:width])
			default:
				table[view] = e.wide.number(l.seen.slots[slot:][:width])
			}
		}
		e.columns[key] = table
	}
	return term{process: p, table: e.columns[key]}
}

func (e *encoder) term(x *program.Expr) term {
	e.meter.Spend(8)
	switch x.Op {
	case program.Const:
		return term{constant: x.Value}
	case program.Bound:
		return term{constant: e.bound[x.Var]}
	case program.Load:
		if x.Family == nil {
			return e.load(x, 0, x.Var.Type, x.Args, int(x.Value))
		}
		return e.choose(e.term(x.Member), func(index int32) term {
			return e.load(x, x.Family.Process(index), x.Var.Type, x.Args, int(x.Value))
		})
	case program.At:
		return e.choose(e.term(x.Member), func(index int32) term {
			return e.apply(program.Equal, e.column(x.Family.Process(index), stateColumn, 1), term{constant: x.Value})
		})
	case program.Check:
		return e.transform(e.term(x.Args[0]), func(value int32) int32 {
			if !x.Type.Has(value) {
				return program.Undefined
			}
			return value
		})
	case program.Not:
		return e.negate(e.term(x.Args[0]))
	case program.And, program.Or:
		return e.junction(x.Op == program.Or, func(yield func(term) bool) {
			for _, arg := range x.Args {
				if !yield(e.term(arg)) {
					return
				}
			}
		})
	case program.Select:
		return e.choose(e.term(x.Args[0]), func(cond int32) term { return e.term(x.Args[2-cond]) })
	case program.Forall, program.Exists, program.Sum:
		return e.quantifier(x, nil)
	case program.Same:
		return e.same(e.term(x.Args[0]), e.term(x.Args[1]))
	case program.Equal, program.Unequal, program.Less, program.AtMost, program.Greater, program.AtLeast:
		if a, b := x.Args[0], x.Args[1]; a.Op == program.Sum && b.Op == program.Const {
			return e.apply(x.Op, e.quantifier(a, b), e.term(b))
		} else if a.Op == program.Const && b.Op == program.Sum {
			return e.apply(x.Op, e.term(a), e.quantifier(b, a))
		}
	}
	if x.Op.OnValues() {
		return e.compute(x)
	}
	return e.apply(x.Op, e.term(x.Args[0]), e.term(x.Args[1]))
}

// load follows the remaining indexes into a part of the variable, which is of type t and starts at the offset.
func (e *encoder) load(x *program.Expr, p ir.ProcessID, t *program.Type, indexes []*program.Expr, offset int) term {
	switch {
	case len(indexes) > 0:
		return e.choose(e.term(indexes[0]), func(i int32) term {
			return e.load(x, p, t.Element, indexes[1:], offset+int(i-t.Index.Low)*t.Element.Size())
		})
	case x.Var.Table != nil:
		return term{constant: e.wide.number(x.Var.Table[offset:][:x.Width()])}
	}
	return e.column(p, x.Var.Slot+offset, x.Width())
}

func (e *encoder) junction(or bool, terms iter.Seq[term]) term {
	if !or {
		return e.all(terms)
	}
	return e.negate(e.all(func(yield func(term) bool) {
		terms(func(t term) bool { return yield(e.negate(t)) })
	}))
}

// quantify unfolds a quantifier over some values. If a sum is only compared with a constant, that is the pivot.
func (e *encoder) quantify(x, pivot *program.Expr, values iter.Seq[int32]) term {
	rounds := func(yield func(term) bool) {
		for e.bound[x.Var] = range values {
			if !yield(e.term(x.Body())) {
				return
			}
		}
	}
	if x.Op != program.Sum {
		return e.junction(x.Op == program.Exists, rounds)
	}
	return e.sum(slices.Collect(rounds), pivot)
}

// sum adds the terms. With a pivot, it merges the running totals that are sure to end on the same
// side of it, so that "at most one of n" takes about n nodes, and not n².
func (e *encoder) sum(terms []term, pivot *program.Expr) term {
	// What the terms from each one on can add, at least and at most.
	least, most := make([]int64, len(terms)+1), make([]int64, len(terms)+1)
	for i, t := range slices.Backward(terms) {
		values := append(slices.DeleteFunc(e.values(t), func(v int32) bool { return v == program.Undefined }), 0)
		least[i], most[i] = least[i+1]+int64(slices.Min(values)), most[i+1]+int64(slices.Max(values))
	}
	const safe = 1 << 28 // no total overflows, merged or not
	merges := pivot != nil && max(-least[0], most[0], int64(pivot.Value), -int64(pivot.Value)) < safe
	var sum term
	for i, t := range terms {
		if sum = e.apply(program.Add, sum, t); merges {
			low, high := pivot.Value-int32(most[i+1])-1, pivot.Value-int32(least[i+1])+1
			sum = e.transform(sum, func(total int32) int32 { return min(max(total, low), high) })
		}
	}
	return sum
}
