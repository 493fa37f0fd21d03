package report

import (
	"cmp"
	"fmt"
	"slices"

	"symsync"
	"symsync/internal/show/words"
)

// graph is the conflict graph of the messages that a chart shows. It has the edges between a
// process's neighbouring actions, from which all others follow, and those of the witness's cycle.
type graph struct {
	nodes []row // each message's first row
	edges []edge
}

type edge struct {
	from, to int
	label    string
	inCycle  bool
	turns    bool // the cycle's receive-then-send edge
}

func newGraph(w *symsync.Witness) *graph {
	g := &graph{}
	c := newChart(w, drawnRows)
	node, last := map[symsync.MessageID]int{}, map[int]int{}
	conflicts := slices.Clone(w.Cycle)
	for _, r := range c.rows {
		if r.ID == "" {
			continue
		}
		if _, seen := node[r.ID]; !seen {
			node[r.ID] = len(g.nodes)
			g.nodes = append(g.nodes, r)
		}
		if before, ok := last[r.lane]; ok && !slices.Contains(w.Cycle, symsync.Conflict{Before: before, After: r.index}) {
			conflicts = append(conflicts, symsync.Conflict{Before: before, After: r.index})
		}
		last[r.lane] = r.index
	}
	for i, conflict := range conflicts {
		before, after := w.Steps[conflict.Before], w.Steps[conflict.After]
		from, hasFrom := node[before.ID]
		to, hasTo := node[after.ID]
		if hasFrom && hasTo && from != to {
			inCycle := i < len(w.Cycle)
			g.edges = append(g.edges, edge{from, to, fmt.Sprintf("%s: %s, %s", before.Process, before.Op, after.Op), inCycle, inCycle && i == 0})
		}
	}
	slices.SortStableFunc(g.edges, func(a, b edge) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	return g
}

// caption is a node's two lines: its message, and from whom to whom.
func caption(r row) (message, route string) {
	from, to := r.Process, r.Peer
	if r.Op == symsync.Receive {
		from, to = to, from
	}
	return words.Message(r.Label, string(r.ID)), from + " → " + to + r.remark()
}
