package expand

import (
	"symsync/internal/read/lang/program"
	"symsync/internal/read/limits"
	"symsync/ir"
)

// gates builds formulas. It folds constants away, and shares equal tests of a process's state.
type gates struct {
	meter   *program.Meter
	yes, no *ir.Formula
	tests   map[stateSet]*ir.Formula
	made    []*ir.Formula // the tests, in order
	nodes   int
}

type stateSet struct {
	process ir.ProcessID
	marks   string
}

func newGates(meter *program.Meter) gates {
	return gates{meter: meter, yes: &ir.Formula{Op: ir.And}, no: &ir.Formula{Op: ir.Or}, tests: map[stateSet]*ir.Formula{}}
}

func (g *gates) count(f *ir.Formula) *ir.Formula {
	g.meter.Spend(entryCost)
	if g.nodes++; g.nodes > limits.FormulaNodes {
		g.meter.Exceed("has properties of more than %d nodes, which is the limit", limits.FormulaNodes)
	}
	return f
}

// in holds in the states of the process at which the table has the value.
func (g *gates) in(process ir.ProcessID, table []int32, value int32) *ir.Formula {
	g.meter.Spend(8 + len(table))
	marks, marked := make([]byte, len(table)), 0
	for s := range table {
		if table[s] == value {
			marks[s] = 1
			marked++
		}
	}
	switch marked {
	case 0:
		return g.no
	case len(table):
		return g.yes
	}
	key := stateSet{process, string(marks)}
	if g.tests[key] == nil {
		g.tests[key] = g.count(&ir.Formula{Op: ir.In, Process: process, States: make([]bool, len(table))})
		g.made = append(g.made, g.tests[key])
		for s, mark := range marks {
			g.tests[key].States[s] = mark == 1
		}
	}
	return g.tests[key]
}

func (g *gates) not(f *ir.Formula) *ir.Formula {
	switch {
	case f == g.yes:
		return g.no
	case f == g.no:
		return g.yes
	case f.Op == ir.Not:
		return f.Args[0]
	}
	return &ir.Formula{Op: ir.Not, Args: []*ir.Formula{f}}
}

func (g *gates) and(args ...*ir.Formula) *ir.Formula { return g.join(g.yes, g.no, args) }
func (g *gates) or(args ...*ir.Formula) *ir.Formula  { return g.join(g.no, g.yes, args) }

func (g *gates) join(neutral, decisive *ir.Formula, args []*ir.Formula) *ir.Formula {
	g.meter.Spend(4 * len(args))
	var kept []*ir.Formula
	for _, arg := range args {
		if arg == decisive {
			return decisive
		}
		if arg != neutral {
			kept = append(kept, arg)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return g.count(&ir.Formula{Op: neutral.Op, Args: kept})
}
