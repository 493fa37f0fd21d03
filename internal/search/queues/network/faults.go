package network

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/ir"
)

// A configuration has a fault if one of the contents that it stands for has it.

// Refuses reports whether a queue's next message may be one that its waiting receiver cannot take.
func (n *Network) Refuses(s ir.StateID, q QueueID, v fold.Value) bool {
	return v != fold.Empty && slices.ContainsFunc(n.Queues[q].Takings(v, n.Deferred(s, q)), func(t fold.Taking) bool {
		return len(n.Takes(s, q, t.Letter)) == 0
	})
}

// Lanes lists, for each real queue that a waiting state listens to, the queues that it is kept as.
func (n *Network) Lanes(p ir.ProcessID, s ir.StateID) [][]QueueID {
	if !process.HasLanes(n.Model.Queues) {
		return [][]QueueID{n.In[p]}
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

// Faults tells, by ir.Kind, which built-in faults one configuration has.
func (n *Network) Faults(c Config) (has [ir.Reception + 1]bool) {
	stuck, waits := true, false
	for p := range ir.ProcessID(len(n.In)) {
		local, idle := n.FaultsAt(c, p)
		state := n.State(p, ir.StateID(c[p]))
		has[ir.Orphan], has[ir.Reception] = has[ir.Orphan] || local[ir.Orphan], has[ir.Reception] || local[ir.Reception]
		stuck, waits = stuck && idle, waits || state.Rest == ir.Waiting && !state.End
	}
	has[ir.Deadlock] = stuck && waits
	return has
}

// FaultsAt tells which faults a process has by itself, and whether it may be part of a deadlock.
func (n *Network) FaultsAt(c Config, p ir.ProcessID) (has [ir.Reception + 1]bool, idle bool) {
	s := ir.StateID(c[p])
	value := func(q QueueID) fold.Value { return fold.Value(c[n.Slot(q)]) }
	loud := func(q QueueID) bool { return !n.Queues[q].Quiet(value(q), n.Deferred(s, q)) }
	switch n.State(p, s).Rest {
	case ir.Final:
		has[ir.Orphan] = slices.ContainsFunc(n.In[p], func(q QueueID) bool { return value(q) != fold.Empty })
		idle = process.HasLanes(n.Model.Queues) || !slices.ContainsFunc(n.In[p], loud)
	case ir.Waiting:
		lanes := n.Lanes(p, s)
		blocked, someQuiet := true, len(lanes) == 0
		has[ir.Reception] = len(lanes) > 0
		for _, lane := range lanes {
			quiet := !slices.ContainsFunc(lane, loud)
			refuses := slices.ContainsFunc(lane, func(q QueueID) bool { return n.Refuses(s, q, value(q)) })
			has[ir.Reception], blocked, someQuiet = has[ir.Reception] && refuses, blocked && (quiet || refuses), someQuiet || quiet
		}
		idle = blocked && someQuiet
	}
	return has, idle
}
