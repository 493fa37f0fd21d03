package network

import (
	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
)

// Layout says how a network has kept its queues, so that another can keep them alike.
type Layout struct {
	Wires  []Wire
	Joined map[process.Queue]bool // the real queues that have several wires, and were kept whole
	Folds  map[Wire]fold.Fold     // of the wires that were not kept exactly
	Order  []Slot                 // as in Summary
}

// Layout shares nothing that changes.
func (n *Network) Layout(summary Summary) *Layout {
	l := &Layout{Order: summary.Order, Wires: n.Wires, Joined: map[process.Queue]bool{}, Folds: map[Wire]fold.Fold{}}
	for _, q := range n.Queues {
		if len(q.Wires) > 1 {
			l.Joined[q.Queue] = true
		}
		for _, w := range q.Wires {
			if !q.IsExact() {
				l.Folds[w] = q.Fold
			}
		}
	}
	return l
}
