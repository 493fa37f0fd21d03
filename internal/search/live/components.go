package live

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
)

// components finds fair loops one strongly connected component at a time. A loop through all of a
// component answers every demand that any loop in it answers. So if that loop is unfair, any fair
// one avoids a cause of its unmet demand, and what is left without that cause is searched in turn.
type components struct {
	*analysis[*explicit.Set]
	graph   *explicit.Graph
	demands []demand
	place   []int32 // by node: its place among those being split, plus 1
}

func (c *components) search(nodes []explicit.Node, allowed stepSet) region[*explicit.Set] {
	for _, part := range c.split(nodes, allowed) {
		c.Meter.Spend(work.Units(len(allowed) / 8))
		made := make(stepSet, len(allowed))
		for _, s := range part.steps {
			made[s] = true
		}
		occurs := func(e event) bool {
			c.Meter.Spend(work.Units(20 + 2*len(e.steps) + len(part.nodes)))
			return slices.ContainsFunc(e.steps, made.has) || e.at != nil && slices.ContainsFunc(part.nodes, c.where(e.at).Has)
		}
		unmet := slices.IndexFunc(c.demands, func(d demand) bool {
			return !slices.ContainsFunc(d.causes, func(e event) bool { return !occurs(e) }) && !occurs(d.answer)
		})
		if unmet < 0 {
			return region[*explicit.Set]{c.graph.Of(slices.Values(part.nodes)), c.those(c.Fired, made.has)}
		}
		for _, cause := range c.demands[unmet].causes {
			left := slices.Clone(made)
			for _, s := range cause.steps {
				left[s.Number] = false
			}
			if found := c.search(slices.DeleteFunc(slices.Clone(part.nodes), c.where(cause.at).Has), left); found.set != nil {
				return found
			}
		}
	}
	return region[*explicit.Set]{}
}

type component struct {
	nodes []explicit.Node
	steps []network.StepNumber // those between its nodes, with repeats
}

// split lists the components that have a loop, with the nearest to the start first.
func (c *components) split(nodes []explicit.Node, allowed stepSet) []component {
	for i, node := range nodes {
		c.place[node] = int32(i + 1)
	}
	var arcs []graph.Arc[int32]
	var made []network.StepNumber
	for i, node := range nodes {
		c.Meter.Spend(work.Units(60 + 30*len(c.graph.From(node))))
		for _, e := range c.graph.From(node) {
			if allowed[e.Step] && c.place[e.Node] > 0 {
				arcs, made = append(arcs, graph.Arc[int32]{From: int32(i), To: c.place[e.Node] - 1}), append(made, e.Step)
			}
		}
	}
	of, count := graph.New(len(nodes), arcs).Components()
	parts := make([]component, count)
	for i, arc := range arcs {
		if part := &parts[of[arc.From]]; of[arc.From] == of[arc.To] {
			part.steps = append(part.steps, made[i])
		}
	}
	for i, node := range nodes {
		if c.place[node] = 0; parts[of[i]].steps != nil {
			parts[of[i]].nodes = append(parts[of[i]].nodes, node)
		}
	}
	parts = slices.DeleteFunc(parts, func(part component) bool { return part.steps == nil })
	slices.SortFunc(parts, func(a, b component) int { return int(a.nodes[0] - b.nodes[0]) })
	return parts
}
