package oracle

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// maxMessages bounds the runs that are tried, so that a set of messages is one word.
const maxMessages = 64

type messageSet uint64

// A history is the sends and receives of one process, last first, and nil before the first.
// The histories are the trace: since queues are FIFO, the nth receive on a channel took its nth send.
type history struct {
	before *history
	op     ir.Op
	peer   ir.ProcessID
	id     int // equal histories are one value, with one number above 0
}

func (e *explorer) append(before *history, action ir.Action) *history {
	key := history{before: before, op: action.Op, peer: action.Peer}
	if e.interned[key] == nil {
		e.interned[key] = &history{before, action.Op, action.Peer, len(e.interned) + 1}
	}
	return e.interned[key]
}

func appendTraceKey(key []byte, histories []*history) []byte {
	for _, h := range histories {
		id := 0
		if h != nil {
			id = h.id
		}
		key = binary.AppendUvarint(key, uint64(id))
	}
	return key
}

// components gives the size of the conflict graph's largest strongly connected component, and
// says whether one holds an edge from a receive to a send.
func components(histories []*history) (largest int, bad bool) {
	edges, receiveToSend, n := conflictGraph(histories)
	reach := edges
	for via := range n {
		for m := range n {
			if reach[m]>>via&1 == 1 {
				reach[m] |= reach[via]
			}
		}
	}
	for m := range n {
		component := messageSet(1) << m
		for other := range n {
			component |= (reach[m] >> other & (reach[other] >> m) & 1) << other
		}
		largest = max(largest, bits.OnesCount64(uint64(component)))
		bad = bad || receiveToSend[m]&component != 0
	}
	return largest, bad
}

// conflictGraph gives the successors of each of the trace's n messages.
func conflictGraph(histories []*history) (edges, receiveToSend [maxMessages]messageSet, n int) {
	type name struct {
		process.Channel
		nth int
	}
	names := make([]name, 0, maxMessages)
	for p, h := range histories {
		var later, laterSends messageSet
		for ; h != nil; h = h.before {
			this := name{Channel: process.Channel{From: ir.ProcessID(p), To: h.peer}}
			if h.op == ir.Receive {
				this.From, this.To = this.To, this.From
			}
			for earlier := h.before; earlier != nil; earlier = earlier.before {
				if earlier.op == h.op && earlier.peer == h.peer {
					this.nth++
				}
			}
			m := slices.Index(names, this)
			if m < 0 {
				m, names = len(names), append(names, this)
			}
			edges[m] |= later
			later |= 1 << m
			if h.op == ir.Receive {
				receiveToSend[m] |= laterSends
			} else {
				laterSends |= 1 << m
			}
		}
	}
	return edges, receiveToSend, len(names)
}
