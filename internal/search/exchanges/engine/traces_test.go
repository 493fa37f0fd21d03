package engine_test

import (
	"iter"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/engine"
	"symsync/ir"
)

// fewest gives, for each goal that a k-synchronous run reaches, the fewest prime exchanges of such a run.
type fewest map[engine.Goal]int

func (f fewest) note(goal engine.Goal, exchanges int) {
	if old, ok := f[goal]; !ok || exchanges < old {
		f[goal] = exchanges
	}
}

// byTraces answers a query on an acyclic system. It tries every choice of a path for each
// process with real queues, and knows nothing of B or the monitors.
func byTraces(sys *ir.System, k int) fewest {
	answer, properties := fewest{}, ir.PropertyID(len(sys.Properties()))
	breaks := func(c replay.Component) bool { return c.Bad || len(c.Messages) > k }
	for paths := range realPaths(sys) {
		e := execute(sys, paths, nil)
		if breaks(e.Worst()) {
			continue
		}
		// Any channel's first unreceived message may be the one at the head of a mailbox.
		ends, exchanges := []*replay.Execution{e}, e.Graph().Components
		for _, m := range e.Messages {
			if m.Received == replay.Never {
				ends = append(ends, execute(sys, paths, &m.Channel))
			}
		}
		for id := range properties {
			if slices.ContainsFunc(ends, func(e *replay.Execution) bool { return e != nil && e.Reaches(id) }) {
				answer.note(engine.Goal(id), exchanges)
			}
		}
		if slices.ContainsFunc(oneMoreReceive(sys, e, paths), breaks) {
			answer.note(engine.Violation, exchanges)
		}
	}
	return answer
}

// execute returns nil if real queues allow no such run.
func execute(sys *ir.System, paths [][]process.EdgeID, head *process.Channel) *replay.Execution {
	run, err := replay.Schedule(sys, paths, head)
	if err != nil {
		return nil
	}
	m := process.FromTables(sys)
	e, _ := replay.Replay(m, m.Open(nil), run)
	return e
}

func extended(paths [][]process.EdgeID, p ir.ProcessID, edge int) [][]process.EdgeID {
	paths = slices.Clone(paths)
	paths[p] = append(slices.Clip(paths[p]), process.EdgeID(edge))
	return paths
}

// realPaths lists the paths of all runs, each choice once.
func realPaths(sys *ir.System) iter.Seq[[][]process.EdgeID] {
	return func(yield func([][]process.EdgeID) bool) {
		seen := map[string]bool{}
		for todo := [][][]process.EdgeID{make([][]process.EdgeID, len(sys.Processes))}; len(todo) > 0; todo = todo[1:] {
			var key []byte
			for _, path := range todo[0] {
				for _, edge := range path {
					key = append(key, byte(edge+1))
				}
				key = append(key, 0)
			}
			if seen[string(key)] {
				continue
			}
			seen[string(key)] = true
			e := execute(sys, todo[0], nil)
			if e == nil {
				continue
			}
			if !yield(todo[0]) {
				return
			}
			for p := range ir.ProcessID(len(sys.Processes)) {
				for edge := range sys.Processes[p].States[e.Final[p]].Out {
					todo = append(todo, extended(todo[0], p, edge))
				}
			}
		}
	}
}

// oneMoreReceive gives the worst component after each receive that could come next.
func oneMoreReceive(sys *ir.System, e *replay.Execution, paths [][]process.EdgeID) (worst []replay.Component) {
	for p := range ir.ProcessID(e.Processes) {
		for edge, t := range sys.Processes[p].States[e.Final[p]].Out {
			if t.Op != ir.Receive {
				continue
			}
			if longer := execute(sys, extended(paths, p, edge), nil); longer != nil {
				worst = append(worst, longer.Worst())
			}
		}
	}
	return worst
}
