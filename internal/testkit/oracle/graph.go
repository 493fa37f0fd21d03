package oracle

import "slices"

// Graph holds the configurations that a search has met. M is a message with its sender and receiver.
type Graph[M comparable] struct {
	Nodes []Node[M]
	Steps [][]Step[M] // of the first nodes; anything may follow the others

	before [][]int
}

// Node is what stuck and unread ask of a configuration.
type Node[M comparable] struct {
	Waiting []int // the processes that wait outside an end state
	Flying  []M
}

// Step leads to a node.
type Step[M comparable] struct {
	To, Process int
	Takes       bool
	Message     M // the one that it takes
}

// Closed reports whether the steps of every node are known.
func (g *Graph[M]) Closed() bool { return len(g.Steps) == len(g.Nodes) }

// Stuck reports whether a process waits at some node, and no continuation lets it move.
func (g *Graph[M]) Stuck() bool {
	return hopeless(g, func(n Node[M]) []int { return n.Waiting }, func(s Step[M], p int) bool { return s.Process == p })
}

// Unread reports whether a message is in flight at some node, and no continuation receives it.
// Copies need not be told apart: if one is never received, then once all that can be have been, no
// continuation receives any.
func (g *Graph[M]) Unread() bool {
	return hopeless(g, func(n Node[M]) []M { return n.Flying }, func(s Step[M], m M) bool { return s.Takes && s.Message == m })
}

// hopeless reports whether some node has a need, and no path from it has a step that meets the need.
func hopeless[M, N comparable](g *Graph[M], needs func(Node[M]) []N, meets func(Step[M], N) bool) bool {
	hope := map[N][]bool{}
	for n, node := range g.Nodes {
		for _, need := range needs(node) {
			if hope[need] == nil {
				hope[need] = g.leadingTo(func(s Step[M]) bool { return meets(s, need) })
			}
			if !hope[need][n] {
				return true
			}
		}
	}
	return false
}

// leadingTo marks the nodes from which a wanted step may follow.
func (g *Graph[M]) leadingTo(wanted func(Step[M]) bool) []bool {
	if g.before == nil {
		g.before = make([][]int, len(g.Nodes))
		for n, steps := range g.Steps {
			for _, s := range steps {
				g.before[s.To] = append(g.before[s.To], n)
			}
		}
	}
	marked := make([]bool, len(g.Nodes))
	var found []int
	for n := range g.Nodes {
		if n >= len(g.Steps) || slices.ContainsFunc(g.Steps[n], wanted) {
			marked[n], found = true, append(found, n)
		}
	}
	for i := 0; i < len(found); i++ {
		for _, n := range g.before[found[i]] {
			if !marked[n] {
				marked[n], found = true, append(found, n)
			}
		}
	}
	return marked
}
