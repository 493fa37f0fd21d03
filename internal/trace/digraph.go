package trace

import (
	"container/heap"
	"slices"
)

type arc[N ~int32] struct{ from, to N }

// digraph keeps all successor lists in one slice. None of its walks recurses, because a recorded
// run may be a chain of millions of nodes.
type digraph[N ~int32] struct {
	start   []int32
	targets []N
}

func newDigraph[N ~int32](nodes int, arcs []arc[N]) digraph[N] {
	g := digraph[N]{make([]int32, nodes+1), make([]N, len(arcs))}
	for _, a := range arcs {
		g.start[a.from]++
	}
	for n := range nodes {
		g.start[n+1] += g.start[n]
	}
	for _, a := range slices.Backward(arcs) {
		g.start[a.from]--
		g.targets[g.start[a.from]] = a.to
	}
	return g
}

func (g digraph[N]) nodes() N { return N(len(g.start) - 1) }

func (g digraph[N]) successors(n N) []N { return g.targets[g.start[n]:g.start[n+1]] }

// components numbers the strongly connected components by Tarjan's method.
func (g digraph[N]) components() (of []ComponentID, count ComponentID) {
	const open ComponentID = -1
	type frame struct {
		node        N
		entry, next int32
	}
	var (
		calls []frame
		stack []N
		clock int32
	)
	low := make([]int32, g.nodes())
	of = slices.Repeat([]ComponentID{open}, len(low))
	enter := func(n N) {
		clock++
		low[n] = clock
		calls, stack = append(calls, frame{n, clock, g.start[n]}), append(stack, n)
	}
	for root := range g.nodes() {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			f := &calls[len(calls)-1]
			if f.next < g.start[f.node+1] {
				to := g.targets[f.next]
				if low[to] == 0 {
					enter(to) // the arc is looked at again on return
					continue
				}
				if of[to] == open {
					low[f.node] = min(low[f.node], low[to])
				}
				f.next++
				continue
			}
			if low[f.node] == f.entry {
				for of[f.node] == open {
					of[stack[len(stack)-1]] = count
					stack = stack[:len(stack)-1]
				}
				count++
			}
			calls = calls[:len(calls)-1]
		}
	}
	return of, count
}

// path returns a shortest path of at least one arc, without its first node, or nil if there is none.
func (g digraph[N]) path(from, to N) []N {
	parent := slices.Repeat([]N{-1}, int(g.nodes()))
	for todo := []N{from}; len(todo) > 0 && parent[to] < 0; todo = todo[1:] {
		for _, next := range g.successors(todo[0]) {
			if parent[next] < 0 {
				parent[next] = todo[0]
				todo = append(todo, next)
			}
		}
	}
	if parent[to] < 0 {
		return nil
	}
	path := []N{to}
	for n := parent[to]; n != from; n = parent[n] {
		path = append(path, n)
	}
	slices.Reverse(path)
	return path
}

// cycle returns the nodes of a cycle in order, or nil if there is none. No arc may be a loop.
func (g digraph[N]) cycle() []N {
	of, _ := g.components()
	for n := range g.nodes() {
		if slices.ContainsFunc(g.successors(n), func(to N) bool { return of[to] == of[n] }) {
			return g.path(n, n)
		}
	}
	return nil
}

// sorted orders an acyclic graph, always taking the ready node that compares least.
func (g digraph[N]) sorted(compare func(a, b N) int) []N {
	waits := make([]int32, g.nodes())
	for _, to := range g.targets {
		waits[to]++
	}
	ready := &readyNodes[N]{compare: compare}
	for n := range g.nodes() {
		if waits[n] == 0 {
			heap.Push(ready, n)
		}
	}
	order := make([]N, 0, len(waits))
	for ready.Len() > 0 {
		n := heap.Pop(ready).(N)
		order = append(order, n)
		for _, to := range g.successors(n) {
			if waits[to]--; waits[to] == 0 {
				heap.Push(ready, to)
			}
		}
	}
	return order
}

type readyNodes[N ~int32] struct {
	nodes   []N
	compare func(a, b N) int
}

func (r *readyNodes[N]) Len() int           { return len(r.nodes) }
func (r *readyNodes[N]) Less(i, j int) bool { return r.compare(r.nodes[i], r.nodes[j]) < 0 }
func (r *readyNodes[N]) Swap(i, j int)      { r.nodes[i], r.nodes[j] = r.nodes[j], r.nodes[i] }
func (r *readyNodes[N]) Push(n any)         { r.nodes = append(r.nodes, n.(N)) }

func (r *readyNodes[N]) Pop() any {
	last := r.nodes[len(r.nodes)-1]
	r.nodes = r.nodes[:len(r.nodes)-1]
	return last
}
