package bounded

import (
	"bytes"
	"hash/maphash"
	"slices"

	"symsync/internal/run/replay"
	"symsync/ir"
)

// nodeID numbers configurations in the order they are met. The initial one is 0.
type nodeID uint32

// A store is a set of packed configurations, each with the step that first led to it.
// It grows by blocks that hold no pointers, so that growing copies little and the collector scans little.
type store struct {
	seed   maphash.Seed
	slots  []slot // open addressing; the length is a power of two
	nodes  [][]node
	count  nodeID
	chunks [][]byte
}

type slot struct {
	hash uint32
	next nodeID // the node plus one, or 0 in a free slot
}

type step struct {
	process    ir.ProcessID
	transition *ir.Transition
}

type node struct {
	chunk, start, end uint32
	parent            nodeID
	step              step
}

const (
	nodesPerBlock = 1 << 10
	largestChunk  = 1 << 20
	// mostNodes keeps the table within what a 32-bit hash can address.
	mostNodes = 1 << 30
)

func newStore() *store {
	return &store{seed: maphash.MakeSeed(), slots: make([]slot, 256), chunks: [][]byte{make([]byte, 0, 1024)}}
}

func (s *store) len() nodeID { return s.count }

func (s *store) node(id nodeID) *node { return &s.nodes[id/nodesPerBlock][id%nodesPerBlock] }

func (s *store) packed(id nodeID) []byte {
	n := s.node(id)
	return s.chunks[n.chunk][n.start:n.end]
}

// add keeps a copy of the configuration, unless it is there already.
func (s *store) add(packed []byte, parent nodeID, step step) {
	hash, mask := uint32(maphash.Bytes(s.seed, packed)), uint32(len(s.slots)-1)
	at := hash & mask
	for ; s.slots[at].next != 0; at = (at + 1) & mask {
		if s.slots[at].hash == hash && bytes.Equal(s.packed(s.slots[at].next-1), packed) {
			return
		}
	}
	last := len(s.chunks) - 1
	if chunk := s.chunks[last]; len(chunk)+len(packed) > cap(chunk) {
		s.chunks = append(s.chunks, make([]byte, 0, max(len(packed), min(2*cap(chunk), largestChunk))))
		last++
	}
	start := len(s.chunks[last])
	s.chunks[last] = append(s.chunks[last], packed...)
	if s.count%nodesPerBlock == 0 {
		s.nodes = append(s.nodes, make([]node, nodesPerBlock))
	}
	*s.node(s.count) = node{uint32(last), uint32(start), uint32(start + len(packed)), parent, step}
	s.count++
	s.slots[at] = slot{hash, s.count}
	if int(s.count) > len(s.slots)/4*3 {
		s.grow()
	}
}

func (s *store) grow() {
	old := s.slots
	s.slots = make([]slot, 2*len(old))
	mask := uint32(len(s.slots) - 1)
	for _, entry := range old {
		if entry.next == 0 {
			continue
		}
		at := entry.hash & mask
		for s.slots[at].next != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = entry
	}
}

// runTo gives the steps that first led to a configuration.
func (s *store) runTo(id nodeID) replay.Run {
	run := replay.Run{}
	for ; id != 0; id = s.node(id).parent {
		run = append(run, replay.StepOf(s.node(id).step.process, s.node(id).step.transition))
	}
	slices.Reverse(run)
	return run
}
