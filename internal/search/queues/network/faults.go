package network

import (
	"slices"

	"symsync/internal/search/queues/fold"
	"symsync/internal/work"
	"symsync/ir"
)

// A configuration has a fault if one of the contents that it stands for has it.

// refuses reports whether a queue's next message may be one that its waiting receiver cannot take.
func (n *Network) refuses(s ir.StateID, q QueueID, v fold.Value) bool {
	return v != fold.Empty && slices.ContainsFunc(n.Queues[q].Takings(v, n.Deferred(s, q)), func(t fold.Taking) bool {
		return len(n.Takes(s, q, t.Letter)) == 0
	})
}

// Lanes lists, for each real queue that a waiting state listens to, the queues that it is kept as.
func (n *Network) Lanes(p ir.ProcessID, s ir.StateID) [][]QueueID {
	if !n.hasLanes {
		return n.In[p : p+1]
	}
	l := n.local(p, s)
	if l.lanes == nil {
		listens := n.Explorer.Listens(p, s)
		l.lanes = make([][]QueueID, len(listens))
		for _, q := range n.In[p] {
			if i, found := slices.BinarySearch(listens, n.Queues[q].Lane); found {
				l.lanes[i] = append(l.lanes[i], q)
			}
		}
	}
	return l.lanes
}

func (n *Network) laneRefuses(c Config, s ir.StateID, lane []QueueID) bool {
	return slices.ContainsFunc(lane, func(q QueueID) bool { return n.refuses(s, q, fold.Value(c[n.Slot(q)])) })
}

func (n *Network) laneIsQuiet(c Config, s ir.StateID, lane []QueueID) bool {
	return !slices.ContainsFunc(lane, func(q QueueID) bool { return !n.Queues[q].Quiet(fold.Value(c[n.Slot(q)]), n.Deferred(s, q)) })
}

// refusesAll reports whether a waiting process has a reception fault.
func (n *Network) refusesAll(c Config, p ir.ProcessID) bool {
	s := ir.StateID(c[p])
	lanes := n.Lanes(p, s)
	return len(lanes) > 0 && !slices.ContainsFunc(lanes, func(lane []QueueID) bool { return !n.laneRefuses(c, s, lane) })
}

func (n *Network) isDeadlock(c Config) bool {
	waits := false
	for p := range ir.ProcessID(len(n.In)) {
		n.Meter.Spend(work.Units(10 + 5*len(n.In[p])))
		state := n.State(p, ir.StateID(c[p]))
		if state.Rest == ir.Busy || !n.isIdle(c, p) {
			return false
		}
		waits = waits || state.Rest == ir.Waiting && !state.End
	}
	return waits
}

// isIdle reports whether a process that rests may be part of a deadlock.
func (n *Network) isIdle(c Config, p ir.ProcessID) bool {
	s := ir.StateID(c[p])
	if !n.hasLanes {
		return n.laneIsQuiet(c, s, n.In[p])
	}
	if n.State(p, s).Rest == ir.Final {
		return true
	}
	lanes := n.Lanes(p, s)
	someQuiet := len(lanes) == 0
	for _, lane := range lanes {
		if n.laneIsQuiet(c, s, lane) {
			someQuiet = true
		} else if !n.laneRefuses(c, s, lane) {
			return false
		}
	}
	return someQuiet
}
