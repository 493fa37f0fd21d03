package expand

import (
	"encoding/binary"
	"maps"
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// wideValues numbers the values of several slots as they turn up, so that a term can have one.
// A value of one slot is its own number.
type wideValues struct {
	numbers map[string]int32
	slots   [][]int32
	key     []byte
}

func (w *wideValues) number(slots []int32) int32 {
	if len(slots) == 1 || slots[0] == program.Undefined {
		return slots[0]
	}
	w.key = w.key[:0]
	for _, slot := range slots {
		w.key = binary.AppendVarint(w.key, int64(slot))
	}
	n, ok := w.numbers[string(w.key)]
	if !ok {
		if w.numbers == nil {
			w.numbers = map[string]int32{}
		}
		n = int32(len(w.slots))
		w.numbers[string(w.key)], w.slots = n, append(w.slots, slices.Clone(slots))
	}
	return n
}

func (w *wideValues) value(number int32, width int) []int32 {
	if width == 1 {
		return []int32{number}
	}
	return w.slots[number]
}

// compute applies an operator to each combination of its operands' values. Operands that depend on
// one process count as one, so only the combinations that occur in its states are tried.
func (e *encoder) compute(x *program.Expr) term {
	type group struct {
		operands []int
		tuple    term // the number of their numbers
	}
	terms := make([]term, len(x.Args))
	var groups []*group
	byProcess := map[ir.ProcessID]*group{}
	for i, arg := range x.Args {
		terms[i] = e.term(arg)
		if g := byProcess[terms[i].process]; g != nil && terms[i].table != nil {
			g.operands = append(g.operands, i)
			continue
		}
		if groups = append(groups, &group{[]int{i}, terms[i]}); terms[i].table != nil {
			byProcess[terms[i].process] = groups[len(groups)-1]
		}
	}
	for _, g := range groups {
		if numbers := make([]int32, len(g.operands)); len(numbers) > 1 {
			g.tuple = e.tabulate(g.tuple, func(s int) int32 {
				e.meter.Spend(4 * len(numbers))
				for i, operand := range g.operands {
					if numbers[i] = terms[operand].table[s]; numbers[i] == program.Undefined {
						return program.Undefined
					}
				}
				return e.wide.number(numbers)
			})
		}
	}
	m, args := program.Machine{Meter: e.meter}, make([][]int32, len(x.Args))
	var combine func(left []*group) term
	combine = func(left []*group) term {
		if len(left) == 0 {
			e.meter.Spend(8 + x.Width())
			if value := m.Compute(x, slices.Clone(args)); m.Fault == nil {
				return term{constant: e.wide.number(value)}
			}
			return undefined
		}
		g := left[0]
		return e.choose(g.tuple, func(tuple int32) term {
			for i, number := range e.wide.value(tuple, len(g.operands)) {
				args[g.operands[i]] = e.wide.value(number, x.Args[g.operands[i]].Width())
			}
			return combine(left[1:])
		})
	}
	return combine(groups)
}

// same compares two terms. Across processes it costs the sum of their numbers of values, and not the product.
func (g *gates) same(a, b term) term {
	if a.isConstant() || b.within(a) || a.within(b) {
		return g.apply(program.Equal, a, b)
	}
	left, right := g.cases(a), g.cases(b)
	var ways []*ir.Formula
	for _, value := range slices.Sorted(maps.Keys(left)) {
		if right[value] != nil && value != program.Undefined {
			ways = append(ways, g.and(left[value], right[value]))
		}
	}
	equal, fault := g.or(ways...), g.or(g.is(a, program.Undefined), g.is(b, program.Undefined))
	return g.gather(map[int32][]*ir.Formula{1: {equal}, 0: {g.and(g.not(equal), g.not(fault))}, program.Undefined: {fault}})
}

func (g *gates) cases(t term) map[int32]*ir.Formula {
	cases := map[int32]*ir.Formula{}
	for _, value := range g.values(t) {
		cases[value] = g.is(t, value)
	}
	return cases
}

// quantifier unfolds a quantifier for each value of its bounds, or of its set or list.
func (e *encoder) quantifier(x, pivot *program.Expr) term {
	return e.choose(e.term(x.Args[0]), func(first int32) term {
		if len(x.Args) == 2 {
			t := x.Args[0].Type
			members := e.wide.value(first, t.Size())
			return e.quantify(x, pivot, func(yield func(int32) bool) {
				for i := 0; i < int(members[0]) && yield(e.wide.number(t.At(members, i))); i++ {
				}
			})
		}
		return e.choose(e.term(x.Args[1]), func(last int32) term {
			return e.quantify(x, pivot, func(yield func(int32) bool) {
				for i := int64(first); i <= int64(last) && yield(int32(i)); i++ {
				}
			})
		})
	})
}
