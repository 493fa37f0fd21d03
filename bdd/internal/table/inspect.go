package table

import (
	"math"
	"slices"

	"symsync/internal/search/exchanges/circuit"
)

// Support lists, in order, the variables that a function depends on.
func (t *Table) Support(root Node) []circuit.Var {
	var vars []circuit.Var
	seen := map[Node]bool{Zero: true, One: true}
	for todo := []Node{root}; len(todo) > 0; todo = todo[1:] {
		if v := t.At(todo[0]); !seen[todo[0]] {
			t.step()
			seen[todo[0]] = true
			vars, todo = append(vars, v.Level), append(todo, v.Low, v.High)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Pick names the true variables of some member of a non-empty set, which has as many zeros as can be.
func (t *Table) Pick(set Node, note func(isOne circuit.Var)) {
	for set != One {
		v := t.At(set)
		if set = v.Low; set == Zero {
			note(v.Level)
			set = v.High
		}
	}
}

// Follow walks down from a node along the values of the variables above a level.
func (t *Table) Follow(n Node, limit circuit.Var, value func(circuit.Var) bool) Node {
	for v := t.At(n); v.Level < limit; v = t.At(n) {
		if n = v.Low; value(v.Level) {
			n = v.High
		}
	}
	return n
}

// Count is the number of values of the variables, which are in order, that a set allows.
// It is 0 if that is too large for a float.
func (t *Table) Count(set Node, vars []circuit.Var) float64 {
	rank := func(n Node) int {
		at, _ := slices.BinarySearch(vars, t.Level(n))
		return at
	}
	counts := map[Node]float64{Zero: 0, One: 1}
	var from func(n Node, above int) float64
	from = func(n Node, above int) float64 {
		total, ok := counts[n]
		if !ok {
			t.step()
			total = from(t.At(n).Low, rank(n)+1) + from(t.At(n).High, rank(n)+1)
			counts[n] = total
		}
		return math.Ldexp(total, rank(n)-above)
	}
	if total := from(t.Project(Keep, set, t.Cube(vars)), 0); !math.IsInf(total, 0) {
		return total
	}
	return 0
}
