package network

import (
	"symsync/internal/process"
	"symsync/ir"
)

// A Client tells a search of a network what to look for. It may end the search with work.Halt.
type Client interface {
	// Wanted lists the safety properties and goals that are still sought. It is called often.
	Wanted() []ir.PropertyID
	// Reached is given the steps that lead to a target.
	Reached(ir.PropertyID, []*Step)
}

// Summary describes a search that has met every configuration of a network.
type Summary struct {
	Configurations float64 // math.MaxFloat64 if there are more
	Nodes          uint64
	Order          []Slot // of the levels of its diagram, from the top down
}

// visit calls a function with each move that the steps taken so far have made, or stand for.
func (n *Network) visit(visit func(ir.ProcessID, *process.Move)) {
	for _, fired := range n.Fired {
		for _, step := range append([]*Step{fired}, fired.Dropped...) {
			for _, move := range step.Moves {
				visit(step.Process, move)
			}
		}
	}
}

// Coverage marks the parts of the source that the steps taken so far have reached.
func (n *Network) Coverage() process.Coverage {
	covered := make(process.Coverage, len(n.Model.Parts))
	for p := range ir.ProcessID(len(n.In)) {
		covered.Mark(n.State(p, n.Explorer.Initial(p)).Covers)
	}
	n.visit(func(p ir.ProcessID, move *process.Move) {
		covered.Mark(move.Covers)
		covered.Mark(n.State(p, move.To).Covers)
	})
	return covered
}

// States marks, by process, the local states that the steps taken so far have passed.
func (n *Network) States() [][]bool {
	states := make([][]bool, len(n.In))
	for p := range ir.ProcessID(len(states)) {
		states[p] = make([]bool, n.Explorer.Met(p))
		states[p][n.Explorer.Initial(p)] = true
	}
	n.visit(func(p ir.ProcessID, move *process.Move) { states[p][move.To] = true })
	return states
}
