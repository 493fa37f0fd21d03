package process

import (
	"slices"

	"symsync/ir"
)

// IsFalse reports whether the formula's structure alone shows that no vector meets it.
func IsFalse(f *ir.Formula) bool {
	type may struct{ hold, fail bool }
	return !ir.Fold(f, func(f *ir.Formula, args []may) may {
		switch f.Op {
		case ir.In:
			return may{slices.Contains(f.States, true), slices.Contains(f.States, false)}
		case ir.Not:
			return may{args[0].fail, args[0].hold}
		}
		all, some := may{true, true}, may{}
		for _, arg := range args {
			all = may{all.hold && arg.hold, all.fail && arg.fail}
			some = may{some.hold || arg.hold, some.fail || arg.fail}
		}
		if f.Op == ir.And {
			return may{all.hold, some.fail}
		}
		return may{some.hold, all.fail}
	}).hold
}

// Evaluator returns a test of the formula that allocates nothing. It serves one goroutine.
func Evaluator(f *ir.Formula) func(states []ir.StateID) bool {
	type node struct {
		*ir.Formula
		args []int
	}
	var nodes []node
	root := ir.Fold(f, func(f *ir.Formula, args []int) int {
		nodes = append(nodes, node{f, args})
		return len(nodes) - 1
	})
	values := make([]bool, len(nodes))
	return func(states []ir.StateID) bool {
		for i, n := range nodes {
			switch n.Op {
			case ir.In:
				values[i] = n.States[states[n.Process]]
			case ir.Not:
				values[i] = !values[n.args[0]]
			default:
				decisive := n.Op == ir.Or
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
