package bdd

import (
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// workspace is the base and the rules, in one manager. Rules are compiled when first needed.
type workspace struct {
	*space
	query  *engine.Query
	shapes []*prime.Shape
	later  []*prime.Shape // those that may come after a held message

	base      node // without the queues' heads, once its own goals are checked
	tailStart node
	forward   *sweep     // through the base, shared by the witnesses
	saturator *saturator // of the tails

	baseRules      []symbolic.Rule // by shape
	inBase, inTail []*family
	holding        map[reduced.ChannelID][]*family
}

func newWorkspace(q *engine.Query, shapes []*prime.Shape) *workspace {
	e := symbolic.NewEncoding(q)
	m := newManager(e.Vars, q.Meter)
	s := newSpace(m, e)
	if q.Uses(engine.Uniting) {
		s.heavy = heavyWeight
	}
	return &workspace{
		space: s, query: q, shapes: shapes, tailStart: s.set(e.TailStart()),
		holding: map[reduced.ChannelID][]*family{},
	}
}

// Nodes are never freed. Past this many, about a gigabyte, the next tail gets a new manager.
const renewalNodes = 4_000_000

func (w *workspace) spent() bool { return w.size() > renewalNodes || !w.query.Uses(engine.Reuse) }

// fork returns a way to make a workspace with the same base and nothing else, on any goroutine.
func (w *workspace) fork() func(*work.Meter) *workspace {
	q, shapes, later, base := *w.query, w.shapes, w.later, w.export(w.base)
	return func(meter *work.Meter) *workspace {
		q.Meter = meter
		fresh := newWorkspace(&q, shapes)
		fresh.later, fresh.base = later, fresh.restore(base)
		return fresh
	}
}

func (w *workspace) baseFamilies() []*family {
	if len(w.baseRules) < len(w.shapes) {
		for _, shape := range w.shapes[len(w.baseRules):] {
			w.spend(len(shape.Messages))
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
					w.spend(len(shape.Messages))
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
		w.spend(len(shape.Messages))
		rules[i] = w.TailRule(shape)
	}
	return w.families(rules)
}
