package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"symsync/internal/show/words"
	"symsync/ir"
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

func newGraph(of Case) *graph {
	g, w := &graph{}, of.Witness
	of.AboutK = true // a graph groups its messages by exchange
	c := newChart(of, drawnRows)
	node, last := map[string]int{}, map[int]int{}
	conflicts := slices.Clone(w.Cycle)
	for _, r := range c.rows {
		if r.Lost {
			g.nodes = append(g.nodes, r) // it reaches no queue, so it conflicts with nothing
		}
		if r.ID == "" {
			continue
		}
		if _, seen := node[r.ID]; !seen {
			node[r.ID] = len(g.nodes)
			g.nodes = append(g.nodes, r)
		}
		if before, ok := last[r.lane]; ok && !slices.Contains(w.Cycle, words.Conflict{Before: before, After: r.index}) {
			conflicts = append(conflicts, words.Conflict{Before: before, After: r.index})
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

// asNode is a node's two lines: its message, and from whom to whom.
func (r row) asNode() (message, route string) {
	from, to := r.Process, r.Peer
	if r.Op == ir.Receive {
		from, to = to, from
	}
	r.named, route = true, strings.TrimSpace(from+" → "+to+" "+r.remark())
	if r.inLoop {
		route += ", in the loop"
	}
	return r.message(), route
}
