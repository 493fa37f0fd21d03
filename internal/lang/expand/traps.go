package expand

import "slices"

// traps lists the strongly connected components that hold a cycle and that no edge leaves.
// It is Tarjan's algorithm with a stack of its own, since paths can be a million long.
func traps(nodes int, next func(int) []int) (found [][]int) {
	const done = -1
	type frame struct {
		node, low int
		edges     []int
		leaks     bool // an edge from here or below leads to a finished component
	}
	place := make([]int, nodes) // 1 + the position in open; 0 if not yet met
	var open []int
	var path []frame
	enter := func(node int) {
		open = append(open, node)
		place[node] = len(open)
		path = append(path, frame{node: node, low: len(open), edges: next(node)})
	}
	for root := range nodes {
		if place[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if len(top.edges) > 0 {
				to := top.edges[0]
				top.edges = top.edges[1:]
				switch place[to] {
				case 0:
					enter(to)
				case done:
					top.leaks = true
				default:
					top.low = min(top.low, place[to])
				}
				continue
			}
			left := *top
			path = path[:len(path)-1]
			if left.low == place[left.node] {
				component := open[left.low-1:]
				if !left.leaks && len(next(left.node)) > 0 {
					found = append(found, slices.Clone(component))
				}
				for _, node := range component {
					place[node] = done
				}
				open, left.leaks = open[:left.low-1], true
			}
			if len(path) > 0 {
				parent := &path[len(path)-1]
				parent.low, parent.leaks = min(parent.low, left.low), parent.leaks || left.leaks
			}
		}
	}
	return found
}
