package ir

import "slices"

// Connective is the operator at the top of a Formula.
type Connective uint8

// The connectives. An empty And is true, and an empty Or is false.
const (
	In Connective = iota
	Not
	And
	Or
)

// Formula is a condition on the vector of local states. Formulas share their operands,
// so walk one with Fold, which visits each node once.
type Formula struct {
	Op      Connective
	Args    []*Formula
	Process ProcessID // for In: this process is in a state ...
	States  []bool    // ... that is marked here, by StateID
}

// Fold computes a value for each node from its operands' values, and returns the root's.
func Fold[T any](root *Formula, combine func(f *Formula, args []T) T) T {
	done := map[*Formula]T{}
	var visit func(f *Formula) T
	visit = func(f *Formula) T {
		value, ok := done[f]
		if !ok {
			args := make([]T, len(f.Args))
			for i, arg := range f.Args {
				args[i] = visit(arg)
			}
			value = combine(f, args)
			done[f] = value
		}
		return value
	}
	return visit(root)
}

// IsFalse reports whether the formula's structure alone shows that no vector meets it.
func (f *Formula) IsFalse() bool {
	type may struct{ hold, fail bool }
	return !Fold(f, func(f *Formula, args []may) may {
		switch f.Op {
		case In:
			return may{slices.Contains(f.States, true), slices.Contains(f.States, false)}
		case Not:
			return may{args[0].fail, args[0].hold}
		}
		all, some := may{true, true}, may{}
		for _, arg := range args {
			all = may{all.hold && arg.hold, all.fail && arg.fail}
			some = may{some.hold || arg.hold, some.fail || arg.fail}
		}
		if f.Op == And {
			return may{all.hold, some.fail}
		}
		return may{some.hold, all.fail}
	}).hold
}

// Evaluator returns a test of the formula that allocates nothing. It serves one goroutine.
func (f *Formula) Evaluator() func(states []StateID) bool {
	type node struct {
		*Formula
		args []int
	}
	var nodes []node
	root := Fold(f, func(f *Formula, args []int) int {
		nodes = append(nodes, node{f, args})
		return len(nodes) - 1
	})
	values := make([]bool, len(nodes))
	return func(states []StateID) bool {
		for i, n := range nodes {
			switch n.Op {
			case In:
				values[i] = n.States[states[n.Process]]
			case Not:
				values[i] = !values[n.args[0]]
			default:
				decisive := n.Op == Or
				values[i] = !decisive
				for _, arg := range n.args {
					if values[arg] == decisive {
						values[i] = decisive
						break
					}
				}
			}
		}
		return values[root]
	}
}
