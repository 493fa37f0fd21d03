package expand

import (
	"iter"
	"maps"
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// encoder turns invariants and goals into formulas, operator by operator.
// It must agree with program.Machine, which explains the states that they find.
type encoder struct {
	gates
	observers []observer // by process
	columns   map[column][]int32
	wide      wideValues
	bound     map[*program.Var]int32
	mentioned map[ir.ProcessID]bool // by the claim in hand
	program   *program.Program
}

// observer is what is kept of a process to tell its variables from a state's number.
type observer struct {
	family *family
	locals []local
}

// column names a table over a process's states: of some slots, or of the state's index.
type column struct {
	process     ir.ProcessID
	slot, width int
}

const stateColumn = -1

func newEncoder(b *builder) *encoder {
	e := &encoder{gates: newGates(b.meter), columns: map[column][]int32{}, program: b.program, bound: map[*program.Var]int32{}}
	for _, p := range b.processes {
		e.observers = append(e.observers, observer{p.family, p.locals})
	}
	return e
}

// look fills the slots from a state. All snapshots of one state agree on what is watched.
func (o observer) look(id ir.StateID, slots []int32) program.StateIndex {
	if len(o.locals[id].at) == 0 {
		return program.Starting
	}
	at := o.locals[id].at[0]
	o.family.unpack(at, slots)
	return o.family.instr(at).State
}

func (e *encoder) property(claim program.Claim) ir.Property {
	e.mentioned = map[ir.ProcessID]bool{}
	value := e.term(claim.Cond)
	target, noValue := e.is(value, 1), e.is(value, program.Undefined)
	if claim.Kind == ir.Invariant {
		target = e.not(target)
	}
	// Before its first values are chosen a process has no state to ask about.
	conditions := []*ir.Formula{target}
	for _, p := range slices.Sorted(maps.Keys(e.mentioned)) {
		conditions = append(conditions, e.not(e.is(e.column(p, stateColumn, program.Bool), int32(program.Starting))))
	}
	observers, file := e.observers, e.program.File
	explain := func(states []ir.StateID) string {
		m := program.Machine{Remote: func(member program.Member) ([]int32, program.StateIndex) {
			p, slots := member.Family.Process(member.Index), make([]int32, member.Family.Width)
			state := observers[p].look(states[p], slots)
			if state == program.Starting {
				return nil, state
			}
			return slots, state
		}}
		return m.Explain(file, claim.Cond)
	}
	return ir.Property{Kind: claim.Kind, Name: claim.Name, Pos: claim.Pos, Target: e.and(conditions...), NoValue: noValue, Explain: explain}
}

// flaw says why a goal has a value in no state at all, if that is so. An invariant's run says it.
func (e *encoder) flaw(property ir.Property) string {
	if property.Kind != ir.Reachable || property.NoValue != e.yes {
		return ""
	}
	// A process's first state may come before its values are chosen.
	last := make([]ir.StateID, len(e.observers))
	for p, o := range e.observers {
		last[p] = ir.StateID(len(o.locals) - 1)
	}
	return property.Explain(last)
}

func (e *encoder) column(p ir.ProcessID, slot int, t *program.Type) term {
	width := t.Size()
	e.mentioned[p] = true
	key, o := column{p, slot, width}, e.observers[p]
	if e.columns[key] == nil {
		e.meter.Spend(len(o.locals) * (4 + o.family.Width))
		table, slots := make([]int32, len(o.locals)), make([]int32, o.family.Width)
		first := e.wide.number(t.First())
		for s := range table {
			if state := o.look(ir.StateID(s), slots); slot == stateColumn {
				table[s] = int32(state)
			} else if table[s] = first; state != program.Starting {
				table[s] = e.wide.number(slots[slot : slot+width])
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
			return e.apply(program.Equal, e.column(x.Family.Process(index), stateColumn, program.Bool), term{constant: x.Value})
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
		return e.quantifier(x)
	case program.Same:
		return e.same(e.term(x.Args[0]), e.term(x.Args[1]))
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
		return term{constant: e.wide.number(x.Var.Table[offset : offset+x.Width()])}
	}
	return e.column(p, x.Var.Slot+offset, x.Type)
}

func (e *encoder) junction(or bool, terms iter.Seq[term]) term {
	if !or {
		return e.all(terms)
	}
	return e.negate(e.all(func(yield func(term) bool) {
		terms(func(t term) bool { return yield(e.negate(t)) })
	}))
}

func (e *encoder) quantify(x *program.Expr, values iter.Seq[int32]) term {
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
	var sum term
	for t := range rounds {
		sum = e.apply(program.Add, sum, t)
	}
	return sum
}
