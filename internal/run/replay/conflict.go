package replay

import (
	"iter"
	"slices"

	"symsync/internal/graph"
	"symsync/ir"
)

// Conflict is an edge of the conflict graph: one process does Before, and next After.
type Conflict struct{ Before, After Index }

// Conflicts lists the edges between neighbouring actions of a process. Every other edge of the
// conflict graph is a path of these, and such a path has a receive-then-send edge if that edge is one.
func (h *History) Conflicts() iter.Seq[Conflict] {
	return func(yield func(Conflict) bool) {
		last := slices.Repeat([]Index{Never}, h.Processes)
		for i, event := range h.Events {
			if event.Op == ir.Silent {
				continue
			}
			if before := last[event.Process]; before != Never && !yield(Conflict{before, Index(i)}) {
				return
			}
			last[event.Process] = Index(i)
		}
	}
}

// Graph is the conflict graph of a history, cut into its components.
type Graph struct {
	Component  []graph.Component // by MessageID
	Components int
	history    *History
	edges      graph.Graph[MessageID]
}

// Graph builds the conflict graph, in linear time.
func (h *History) Graph() *Graph {
	arcs := make([]graph.Arc[MessageID], 0, len(h.Events))
	for c := range h.Conflicts() {
		arcs = append(arcs, h.arcOf(c))
	}
	edges := graph.New(len(h.Messages), arcs)
	component, count := edges.Components()
	return &Graph{component, int(count), h, edges}
}

func (h *History) arcOf(c Conflict) graph.Arc[MessageID] {
	return graph.Arc[MessageID]{From: h.Events[c.Before].Message, To: h.Events[c.After].Message}
}

// Component is a strongly connected component of the conflict graph.
type Component struct {
	Messages []MessageID // in rising order
	Bad      bool        // it holds a receive-then-send edge
	// Cycle, in a bad component, is a cycle whose first edge is a receive and then a send.
	// Its edges may pass over actions, and so it is often shorter than the component.
	Cycle []Conflict
}

// Worst returns a bad component of the conflict graph if there is one, or else a largest.
// Of equals it takes the one that starts first.
func (h *History) Worst() Component {
	if len(h.Messages) == 0 {
		return Component{}
	}
	g := h.Graph()
	for c := range h.Conflicts() {
		a := h.arcOf(c)
		turns := h.Events[c.Before].Op == ir.Receive && h.Events[c.After].Op == ir.Send
		if turns && g.Component[a.From] == g.Component[a.To] {
			return Component{g.members(g.Component[a.From]), true, g.cycleThrough(c)}
		}
	}
	sizes := make([]int32, g.Components)
	for _, c := range g.Component {
		sizes[c]++
	}
	largest := g.Component[0]
	for _, c := range g.Component {
		if sizes[c] > sizes[largest] {
			largest = c
		}
	}
	return Component{Messages: g.members(largest)}
}

func (g *Graph) members(c graph.Component) []MessageID {
	var members []MessageID
	for m, of := range g.Component {
		if of == c {
			members = append(members, MessageID(m))
		}
	}
	return members
}

// cycleThrough closes an edge within a component to a cycle, and joins the other edges where
// one process makes several in a row.
func (g *Graph) cycleThrough(first Conflict) []Conflict {
	h := g.history
	start := h.arcOf(first)
	next := slices.Repeat([]MessageID{NoMessage}, len(h.Messages))
	at := start.To
	for _, m := range g.edges.Path(start.To, start.From) {
		next[at], at = m, m
	}
	leaving := make([]Conflict, len(h.Messages))
	for c := range h.Conflicts() {
		if a := h.arcOf(c); next[a.From] == a.To {
			leaving[a.From] = c
		}
	}
	cycle := []Conflict{first}
	for m := start.To; m != start.From; m = next[m] {
		if last := &cycle[len(cycle)-1]; len(cycle) > 1 && last.After == leaving[m].Before {
			last.After = leaving[m].After
		} else {
			cycle = append(cycle, leaving[m])
		}
	}
	return cycle
}

// Exchanges numbers each message's component from 1, in the order in which the components begin.
func (h *History) Exchanges() []int {
	g := h.Graph()
	numbers, last := make([]int, g.Components), 0
	exchanges := make([]int, len(h.Messages))
	for _, event := range h.Events {
		if event.Op != ir.Send {
			continue
		}
		c := g.Component[event.Message]
		if numbers[c] == 0 {
			last++
			numbers[c] = last
		}
		exchanges[event.Message] = numbers[c]
	}
	return exchanges
}
