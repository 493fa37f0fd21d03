// Package graph has the walks of directed graphs. None of them recurses, because a recorded run
// or an automaton may be a chain of millions of nodes.
package graph

import (
	"container/heap"
	"slices"
)

// Node is the number of a node, from 0.
type Node interface{ ~int32 }

// Component numbers a strongly connected component.
type Component int32

// Arc is an edge.
type Arc[N Node] struct{ From, To N }

// Graph keeps all successor lists in one slice.
type Graph[N Node] struct {
	start   []int32
	targets []N
}

// New makes a graph. Each node keeps its arcs in the order given.
func New[N Node](nodes int, arcs []Arc[N]) Graph[N] {
	g := Graph[N]{make([]int32, nodes+1), make([]N, len(arcs))}
	for _, a := range arcs {
		g.start[a.From]++
	}
	for n := range nodes {
		g.start[n+1] += g.start[n]
	}
	for _, a := range slices.Backward(arcs) {
		g.start[a.From]--
		g.targets[g.start[a.From]] = a.To
	}
	return g
}

func (g Graph[N]) nodes() N { return N(len(g.start) - 1) }

func (g Graph[N]) successors(n N) []N { return g.targets[g.start[n]:g.start[n+1]] }

// Components numbers the strongly connected components by Tarjan's method.
// No arc leads to a component with a higher number.
func (g Graph[N]) Components() (of []Component, count Component) {
	const open Component = -1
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
	of = slices.Repeat([]Component{open}, len(low))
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

// Traps lists the components that hold a cycle and that no arc leaves, each with its nodes in order.
func (g Graph[N]) Traps() [][]N {
	of, count := g.Components()
	leaks, members := make([]bool, count), make([][]N, count)
	for n := range g.nodes() {
		next := g.successors(n)
		if len(next) == 0 || slices.ContainsFunc(next, func(to N) bool { return of[to] != of[n] }) {
			leaks[of[n]] = true
		}
	}
	for n, c := range of {
		if !leaks[c] {
			members[c] = append(members[c], N(n))
		}
	}
	return slices.DeleteFunc(members, func(nodes []N) bool { return nodes == nil })
}

// Path returns a shortest path of at least one arc, without its first node, or nil if there is none.
func (g Graph[N]) Path(from, to N) []N {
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

// Cycle returns the nodes of a cycle in order, or nil if there is none. No arc may be a loop.
func (g Graph[N]) Cycle() []N {
	of, _ := g.Components()
	for n := range g.nodes() {
		if slices.ContainsFunc(g.successors(n), func(to N) bool { return of[to] == of[n] }) {
			return g.Path(n, n)
		}
	}
	return nil
}

// Sorted orders an acyclic graph, always taking the ready node that compares least.
func (g Graph[N]) Sorted(compare func(a, b N) int) []N {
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

type readyNodes[N Node] struct {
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
