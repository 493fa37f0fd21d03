package encode

import (
	"slices"

	"symsync/internal/ir"
	"symsync/internal/model"
)

// neighbours lists, for each process, the others that it shares a channel with.
func neighbours(m *model.Model) [][]ir.ProcessID {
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

// processOrder keeps processes that talk to each other close.
func processOrder(peers [][]ir.ProcessID) []ir.ProcessID {
	var hubs, order []ir.ProcessID
	ends := 0
	for _, list := range peers {
		ends += len(list)
	}
	placed := make([]bool, len(peers))
	starts := make([]ir.ProcessID, len(peers))
	for p, list := range peers {
		starts[p] = ir.ProcessID(p)
		if len(list) > 2 && 2*len(list)*len(peers) > 3*ends {
			hubs, placed[p] = append(hubs, ir.ProcessID(p)), true
		}
	}
	slices.SortStableFunc(starts, func(a, b ir.ProcessID) int { return len(peers[a]) - len(peers[b]) })
	var visit func(p ir.ProcessID)
	visit = func(p ir.ProcessID) {
		if !placed[p] {
			placed[p], order = true, append(order, p)
			for _, peer := range peers[p] {
				visit(peer)
			}
		}
	}
	for _, p := range starts {
		if X("bfs") && !placed[p] {
			i := len(order)
			placed[p], order = true, append(order, p)
			for ; i < len(order); i++ {
				for _, peer := range peers[order[i]] {
					if !placed[peer] {
						placed[peer], order = true, append(order, peer)
					}
				}
			}
		}
		visit(p)
	}
	if X("rev") {
		slices.Reverse(order)
	}
	if X("top") {
		return append(hubs, order...)
	}
	return append(order, hubs...)
}
