// Package explicit searches a network one configuration at a time, breadth first. It is the
// baseline and the cross-check of the diagrams.
package explicit

import (
	"encoding/binary"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

const (
	storeCost work.Units = 200 // to look a configuration up, mostly a cache miss
	slotCost  work.Units = 5   // to pack, hash and keep one entry of it
	askEvery             = 1 << 9
)

// Search meets every configuration of a network, and tells the client of the targets among them.
func Search(n *network.Network, client network.Client) network.Summary {
	s, c, lookout := newStore(), n.Initial(), n.Look(client.Wanted())
	var from configID
	var packed []byte
	meet := func(step *network.Step) {
		n.Meter.Spend(storeCost + slotCost*work.Units(len(c)))
		packed = packed[:0]
		for _, v := range c {
			packed = binary.AppendUvarint(packed, uint64(v))
		}
		if !s.add(packed, from, step) {
			return
		}
		for _, id := range lookout.Hits(c, step) {
			if slices.Contains(client.Wanted(), id) {
				client.Reached(id, s.runTo(s.count-1, n))
			}
		}
	}
	for meet(nil); from < s.count; from++ {
		if from%askEvery == 0 {
			client.Wanted()
			n.Meter.States.Store(uint64(s.count))
			n.Meter.Bytes.Store(n.Bytes() + s.bytes())
		}
		for slot, rest := 0, s.packed(from); len(rest) > 0; slot++ {
			v, size := binary.Uvarint(rest)
			c[slot], rest = int32(v), rest[size:]
		}
		for p := range ir.ProcessID(len(n.In)) {
			n.Successors(c, p, meet)
		}
	}
	return network.Summary{Configurations: float64(s.count)}
}
