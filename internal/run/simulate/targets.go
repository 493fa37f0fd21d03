package simulate

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/work"
	"symsync/ir"
)

// judge spares most evaluations of conditions, by remembering sights in which one was false.
// Two sights with one hash could only hide a hit, and nothing is ever proved here.
type judge struct {
	watches []watch
	place   []int // by PropertyID, in watches
	missed  []uint64
}

type watch struct {
	condition process.Condition
	sight     uint64 // a hash of the views of all processes
}

const rememberedSights = 1 << 12

func newJudge(m *process.Model, watched []ir.PropertyID) judge {
	j := judge{place: slices.Repeat([]int{-1}, len(m.Properties))}
	for _, id := range watched {
		if IsCondition(m.Properties[id].Kind) {
			j.place[id] = len(j.watches)
			j.watches = append(j.watches, watch{condition: m.Properties[id].Target})
		}
	}
	if len(j.watches) > 0 {
		j.missed = make([]uint64, rememberedSights)
	}
	return j
}

// IsCondition reports whether properties of this kind test the local states in one configuration.
func IsCondition(kind ir.Kind) bool { return kind == ir.Invariant || kind == ir.Reachable }

// Hash mixes a value into a hash.
func Hash(h, value uint64) uint64 {
	h = (h ^ (value + 0x9e3779b97f4a7c15)) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>29) * 0x94d049bb133111eb
	return h ^ h>>32
}

func (n *Configuration) view(p ir.ProcessID, l *local) {
	n.meter.Spend(work.Units(50 * len(n.watches)))
	l.views = make([]uint64, len(n.watches))
	for i, w := range n.watches {
		l.views[i] = Hash(Hash(1, uint64(i)<<32|uint64(p)), uint64(n.x.View(w.condition, p, l.id)))
		l.all ^= l.views[i]
	}
}

// Sight is a hash of all that a watched invariant or goal reads.
func (n *Configuration) Sight(id ir.PropertyID) uint64 { return n.watches[n.place[id]].sight }

// Meets evaluates a watched invariant's or goal's target.
func (n *Configuration) Meets(id ir.PropertyID) bool {
	w := &n.watches[n.place[id]]
	slot := &n.missed[w.sight%rememberedSights]
	if *slot == w.sight|1 {
		return false
	}
	n.meter.Spend(work.Units(50 + 10*len(n.States)))
	if n.x.Meets(w.condition, n.States) {
		return true
	}
	*slot = w.sight | 1
	return false
}

// Reaches reports whether the configuration is in a property's target.
func (n *Configuration) Reaches(id ir.PropertyID) bool {
	for p := range ir.ProcessID(len(n.now)) {
		if n.ReachesAt(id, p) {
			return true
		}
	}
	return false
}

// Entered is Reaches, if the configuration before this move was outside the target.
func (n *Configuration) Entered(id ir.PropertyID, p ir.ProcessID, move *process.Move) bool {
	return n.ReachesAt(id, p) || move.Op == ir.Send && n.ReachesAt(id, move.Peer)
}

// ReachesAt is Reaches for the faults that one process has, and for those that are no one process's.
func (n *Configuration) ReachesAt(id ir.PropertyID, p ir.ProcessID) bool {
	switch state := n.now[p]; n.model.Properties[id].Kind {
	case ir.Deadlock:
		return n.busy == 0 && n.deadlocked(p)
	case ir.Orphan:
		return state.Rest == ir.Final && slices.ContainsFunc(n.inboxes[p], func(q queue) bool { return len(q.content()) > 0 })
	case ir.Reception:
		return state.Rest == ir.Waiting && n.refuses(p)
	case ir.Assertion:
		return state.Fails == id
	case ir.Invariant, ir.Reachable:
		return n.Meets(id)
	}
	return false
}

// meet says what a process does with the messages that it may meet next in a queue.
func (n *Configuration) meet(p ir.ProcessID, lane ir.Lane) (takes, refuses bool) {
	n.meter.Spend(10)
	for _, m := range n.Content(process.Queue{To: p, Lane: lane}) {
		n.meter.Spend(offerCost)
		if reaction := n.x.Take(p, n.States[p], m); !reaction.Deferred {
			takes, refuses = takes || len(reaction.Moves) > 0, refuses || len(reaction.Moves) == 0
			if n.model.Queues != ir.Unordered {
				break
			}
		}
	}
	return takes, refuses
}

var onlyLane = []ir.Lane{0}

func (n *Configuration) listens(p ir.ProcessID) []ir.Lane {
	if !process.HasLanes(n.model.Queues) {
		return onlyLane
	}
	l := n.now[p]
	if l.listens == nil {
		l.listens = n.x.Listens(p, l.id)
	}
	return l.listens
}

func (n *Configuration) refuses(p ir.ProcessID) bool {
	lanes := n.listens(p)
	for _, lane := range lanes {
		if _, refuses := n.meet(p, lane); !refuses {
			return false
		}
	}
	return len(lanes) > 0
}

// deadlocked looks at one process first. None may be busy.
func (n *Configuration) deadlocked(first ir.ProcessID) bool {
	waits, lanes := false, process.HasLanes(n.model.Queues)
	for i := range n.now {
		p := ir.ProcessID((int(first) + i) % len(n.now))
		state := n.now[p]
		if lanes && state.Rest == ir.Final {
			continue
		}
		for _, lane := range n.listens(p) {
			if takes, refuses := n.meet(p, lane); takes || refuses && !lanes {
				return false
			}
		}
		if lanes && n.refuses(p) {
			return false
		}
		waits = waits || state.Rest == ir.Waiting && !state.End
	}
	return waits
}
