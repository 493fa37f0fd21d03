package oracle

import (
	"slices"

	"symsync/ir"
)

// Survey visits the system's configurations, nearest first, until it has met budget of them.
// It keeps no traces, so it is far cheaper than Explore, and says nothing of K, Never or Complete.
func Survey(sys *ir.System, budget int) Answer {
	e := newExplorer(sys)
	var runs []run
	numbers := map[string]int{}
	meet := func(r run) int {
		e.key = r.appendKey(e.key[:0])
		n, ok := numbers[string(e.key)]
		if !ok {
			n, runs = len(runs), append(runs, r)
			numbers[string(e.key)] = n
			e.inspect(r)
		}
		return n
	}
	meet(run{configuration: initial(sys)})
	var graph Graph[message]
	for n := 0; n < len(runs) && len(runs) <= budget; n++ {
		r := runs[n]
		var steps []Step[message]
		for p := range ir.ProcessID(len(r.states)) {
			for _, t := range r.state(sys, p).Out {
				if after, ok := r.take(sys, p, t); ok {
					e.Coverage.Mark(t.Covers)
					step := Step[message]{To: meet(run{configuration: after, steps: r.steps + 1}), Process: int(p)}
					if t.Op == ir.Receive {
						step.Takes, step.Message = true, received(p, t.Action)
					}
					steps = append(steps, step)
				}
			}
		}
		graph.Steps = append(graph.Steps, steps)
	}
	for _, r := range runs {
		node := Node[message]{Flying: r.flying}
		for p := range ir.ProcessID(len(r.states)) {
			state := r.state(sys, p)
			waits := state.Rest() == ir.Waiting && !state.End
			if waits {
				node.Waiting = append(node.Waiting, int(p))
			}
			// These need no search of what follows, which may have no end.
			if len(state.Out) == 0 || sys.Queues != ir.Unordered && r.refuses(sys, p) {
				e.Stuck = e.Stuck || waits
				e.Unread = e.Unread || slices.ContainsFunc(r.flying, func(m message) bool { return m.To == p })
			}
		}
		graph.Nodes = append(graph.Nodes, node)
	}
	e.Configurations, e.Closed = len(runs), graph.Closed()
	e.Stuck, e.Unread = e.Stuck || graph.Stuck(), e.Unread || graph.Unread()
	return e.Answer
}
