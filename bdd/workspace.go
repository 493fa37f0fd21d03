package bdd

import (
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
)

// workspace is the base and the rules. Rules are compiled when first needed.
type workspace struct {
	*space
	query  *engine.Query
	shapes []*prime.Shape
	later  []*prime.Shape // those that may come after a held message

	base      node // without the queues' heads, once its own goals are checked
	near      node // the base, as seen through the blocks that are nearby
	nearby    []bool
	tailStart node
	start     node       // the base, ready for a message to be held
	forward   *sweep     // through the base, shared by the witnesses
	saturator *saturator // of the tails

	baseRules      []symbolic.Rule // by shape
	inBase, inTail []*family
	holding        map[reduced.ChannelID][]*family
}

func newWorkspace(q *engine.Query, shapes []*prime.Shape) *workspace {
	s := newSpace(symbolic.NewEncoding(q), q.Meter)
	if q.Uses(engine.Uniting) {
		s.heavy = heavyWeight
	}
	w := &workspace{
		space: s, query: q, shapes: shapes, tailStart: s.set(s.TailStart()),
		holding: map[reduced.ChannelID][]*family{},
	}
	s.roots, s.eager = w.held, !q.Uses(engine.Patience)
	return w
}

// held lists the nodes that a collection must spare, besides those that the table keeps.
func (w *workspace) held() []node {
	nodes := []node{w.base, w.near}
	if w.forward != nil {
		nodes = append(nodes, w.forward.frontier)
		for _, l := range w.forward.layers {
			nodes = append(nodes, l.from, l.reached)
		}
	}
	return nodes
}

func (w *workspace) baseFamilies() []*family {
	if len(w.baseRules) < len(w.shapes) {
		for _, shape := range w.shapes[len(w.baseRules):] {
			w.baseRules = append(w.baseRules, w.BaseRule(shape))
		}
		w.inBase = w.families(w.baseRules)
	}
	return w.inBase
}

func (w *workspace) holdFamilies(c reduced.ChannelID) []*family {
	if w.holding[c] == nil {
		var rules []symbolic.Rule
		for _, shape := range w.shapes {
			for i, message := range shape.Messages {
				if message.Head && message.Channel == c {
					rules = append(rules, w.HoldRule(shape, prime.Index(i)))
				}
			}
		}
		w.holding[c] = w.families(rules)
	}
	return w.holding[c]
}

func (w *workspace) tailFamilies() []*family {
	if w.inTail == nil {
		w.inTail = w.tailFamiliesOf(w.later)
	}
	return w.inTail
}

func (w *workspace) tailFamiliesOf(shapes []*prime.Shape) []*family {
	rules := make([]symbolic.Rule, len(shapes))
	for i, shape := range shapes {
		rules[i] = w.TailRule(shape)
	}
	return w.families(rules)
}
