package network

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/work"
	"symsync/ir"
)

// A Lookout finds the targets that configurations are in, one at a time. It reports each only once.
type Lookout struct {
	*Network
	wanted     []bool // by property
	conditions []ir.PropertyID
	states     []ir.StateID
	hits       []ir.PropertyID
}

// Look starts a lookout for safety properties and goals. The plan must watch their conditions.
func (n *Network) Look(wanted []ir.PropertyID) *Lookout {
	l := &Lookout{Network: n, wanted: make([]bool, len(n.Model.Properties)), states: make([]ir.StateID, len(n.In))}
	for _, id := range wanted {
		if l.wanted[id] = true; HasCondition(&n.Model.Properties[id]) {
			l.conditions = append(l.conditions, id)
		}
	}
	return l
}

// HasCondition reports whether a safety property or goal is given by its Target.
func HasCondition(p *process.Property) bool { return p.Kind == ir.Invariant || p.Kind == ir.Reachable }

// Hits looks only at what a step has changed, so it must have seen the configuration before.
// For the initial one the step is nil. The result lasts until the next call.
func (l *Lookout) Hits(c Config, s *Step) []ir.PropertyID {
	l.hits = l.hits[:0]
	if s == nil {
		for p := range ir.ProcessID(len(l.In)) {
			l.lookAt(c, p)
		}
	} else {
		l.lookAt(c, s.Process)
		for _, put := range s.Puts {
			l.lookAt(c, l.Queues[put.Queue].To)
		}
	}
	if l.wanted[ir.Deadlock] && (s == nil || l.State(s.Process, s.To).Rest != ir.Busy) && l.isDeadlock(c) {
		l.hit(ir.PropertyID(ir.Deadlock))
	}
	if len(l.conditions) > 0 && (s == nil || !l.looksAlike(s.Process, s.From, s.To)) {
		for p := range l.states {
			l.states[p] = ir.StateID(c[p])
		}
		for _, id := range l.conditions {
			if l.wanted[id] && l.Explorer.Meets(l.Model.Properties[id].Target, l.states) {
				l.hit(id)
			}
		}
	}
	return l.hits
}

func (l *Lookout) hit(id ir.PropertyID) {
	if l.wanted[id] {
		l.wanted[id], l.hits = false, append(l.hits, id)
	}
}

func (l *Lookout) lookAt(c Config, p ir.ProcessID) {
	l.Meter.Spend(work.Units(20 + 10*len(l.In[p])))
	switch state := l.State(p, ir.StateID(c[p])); {
	case state.Fails != process.NoFailure:
		l.hit(state.Fails)
	case state.Rest == ir.Final && slices.ContainsFunc(l.In[p], func(q QueueID) bool { return c[l.Slot(q)] != 0 }):
		l.hit(ir.PropertyID(ir.Orphan))
	case state.Rest == ir.Waiting && l.wanted[ir.Reception] && l.refusesAll(c, p):
		l.hit(ir.PropertyID(ir.Reception))
	}
}
