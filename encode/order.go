package encode

import (
	"cmp"
	"slices"

	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// neighbours lists, for each process, the others that it shares a channel with.
func neighbours(m *reduced.Model) [][]ir.ProcessID {
	peers := make([][]ir.ProcessID, len(m.Processes))
	for p, links := range m.Links() {
		for _, link := range links {
			peers[p] = append(peers[p], link.Peer)
		}
		slices.Sort(peers[p])
		peers[p] = slices.Compact(peers[p])
	}
	return peers
}

// processOrder lists the connected groups of processes. In each, the hubs come first, because
// all else depends on their states. The others follow depth first, which keeps neighbours close.
// A walk starts where least is sent, so that the sources of a pipeline lie at the bottom: saturation
// then fills each stage once, where from the top it would count the messages in flight.
func processOrder(m *reduced.Model, peers [][]ir.ProcessID) [][]ir.ProcessID {
	outlets := make([]int, len(peers))
	for _, c := range m.Channels {
		outlets[c.From]++
	}
	var groups [][]ir.ProcessID
	grouped, placed := make([]bool, len(peers)), make([]bool, len(peers))
	for p := range ir.ProcessID(len(peers)) {
		members := walk(nil, p, peers, grouped)
		if members == nil {
			continue
		}
		slices.SortFunc(members, func(a, b ir.ProcessID) int {
			return cmp.Or(len(peers[a])-len(peers[b]), outlets[a]-outlets[b], int(a-b))
		})
		ends := 0
		for _, member := range members {
			ends += len(peers[member])
		}
		var order []ir.ProcessID
		for _, member := range slices.Backward(members) {
			// A hub has half as many peers again as the average.
			if n := len(peers[member]); n > 2 && 2*n*len(members) >= 3*ends {
				order, placed[member] = append(order, member), true
			}
		}
		for _, member := range members {
			order = walk(order, member, peers, placed)
		}
		groups = append(groups, order)
	}
	return groups
}

// walk appends, depth first, all that p leads to and that is not yet seen.
func walk(order []ir.ProcessID, p ir.ProcessID, peers [][]ir.ProcessID, seen []bool) []ir.ProcessID {
	if !seen[p] {
		seen[p], order = true, append(order, p)
		for _, peer := range peers[p] {
			order = walk(order, peer, peers, seen)
		}
	}
	return order
}
