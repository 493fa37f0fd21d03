package diagram

import (
	"cmp"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// An owner picks the process directly above which a queue lies, given each process's place from the top.
type owner func(q *network.Queue, place []int) ir.ProcessID

func receiver(q *network.Queue, _ []int) ir.ProcessID { return q.To }

func sender(q *network.Queue, _ []int) ir.ProcessID {
	if len(q.Wires) > 1 {
		return q.To
	}
	return q.Wires[0].From
}

func upper(q *network.Queue, place []int) ir.ProcessID {
	if from := sender(q, place); place[from] < place[q.To] {
		return from
	}
	return q.To
}

func lower(q *network.Queue, place []int) ir.ProcessID {
	return q.To + sender(q, place) - upper(q, place)
}

// orders lists the orders of the slots that are worth trying, each from the top down. The likeliest comes first.
func orders(n *network.Network) (all [][]network.Slot) {
	if n.Order != nil {
		return [][]network.Slot{n.Order}
	}
	for _, line := range lines(n) {
		for _, own := range []owner{upper, lower, receiver} {
			order := withQueues(n, line, own)
			if !slices.ContainsFunc(all, func(known []network.Slot) bool { return slices.Equal(known, order) }) {
				all = append(all, order)
			}
		}
	}
	n.Meter.Spend(work.Units(2000 * n.Slots()))
	return all
}

func (s *Space) order() (slots []network.Slot) {
	for _, l := range slices.Backward(s.levels[1:]) {
		slots = append(slots, l.slot)
	}
	return slots
}

// lines lists orders of the processes. Neighbours stay close, so that most steps touch few levels.
// The hubs, which have more neighbours than most, lie at the bottom or among the others.
func lines(n *network.Network) [][]ir.ProcessID {
	peers := make([][]ir.ProcessID, len(n.In))
	for _, w := range n.Wires {
		if w.From != w.To {
			peers[w.From], peers[w.To] = append(peers[w.From], w.To), append(peers[w.To], w.From)
		}
	}
	byDegree := make([]ir.ProcessID, len(peers))
	for p := range peers {
		slices.Sort(peers[p])
		peers[p], byDegree[p] = slices.Compact(peers[p]), ir.ProcessID(p)
	}
	slices.SortStableFunc(byDegree, func(a, b ir.ProcessID) int { return len(peers[a]) - len(peers[b]) })
	usual := len(peers[byDegree[(len(peers)-1)/2]])
	spokes := len(peers)
	for len(peers[byDegree[spokes-1]]) > usual {
		spokes--
	}
	line := sweep(peers, byDegree[:spokes])
	reversed := slices.Clone(line)
	slices.Reverse(reversed)
	hubs := byDegree[spokes:]
	return [][]ir.ProcessID{slices.Concat(line, hubs), sweep(peers, byDegree), slices.Concat(reversed, hubs)}
}

// sweep orders the members breadth first, starting each connected group at the first of them.
func sweep(peers [][]ir.ProcessID, members []ir.ProcessID) (line []ir.ProcessID) {
	left := make([]bool, len(peers))
	for _, p := range members {
		left[p] = true
	}
	add := func(p ir.ProcessID) {
		if left[p] {
			left[p], line = false, append(line, p)
		}
	}
	for _, start := range members {
		done := len(line)
		for add(start); done < len(line); done++ {
			for _, p := range peers[line[done]] {
				add(p)
			}
		}
	}
	return line
}

func withQueues(n *network.Network, line []ir.ProcessID, own owner) (order []network.Slot) {
	place, owned := make([]int, len(line)), make([][]network.QueueID, len(line))
	for i, p := range line {
		place[p] = i
	}
	for q := range network.QueueID(len(n.Queues)) {
		p := own(&n.Queues[q], place)
		owned[p] = append(owned[p], q)
	}
	for _, p := range line {
		rank := func(q network.QueueID) (peer, incoming int) {
			if queue := &n.Queues[q]; queue.To != p {
				return place[queue.To], 0
			}
			return place[sender(&n.Queues[q], place)], 1
		}
		slices.SortStableFunc(owned[p], func(a, b network.QueueID) int {
			peerA, inA := rank(a)
			peerB, inB := rank(b)
			return cmp.Or(peerA-peerB, inA-inB)
		})
		for _, q := range owned[p] {
			order = append(order, n.Slot(q))
		}
		order = append(order, network.Slot(p))
	}
	return order
}
