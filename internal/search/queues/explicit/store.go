package explicit

import (
	"bytes"
	"errors"
	"hash/maphash"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
)

// configID numbers configurations in the order they are met. The initial one is 0.
type configID uint32

// A store is a set of packed configurations, each with the step that first led to it.
// It grows by blocks that hold no pointers, so that growing copies little and the collector scans little.
type store struct {
	seed   maphash.Seed
	slots  []slot // open addressing; the length is a power of two
	nodes  [][]node
	count  configID
	chunks [][]byte
}

type slot struct {
	hash uint32
	next configID // the node plus one, or 0 in a free slot
}

type node struct {
	chunk, start, end uint32
	parent            configID
	step              network.StepNumber
}

const (
	nodesPerBlock = 1 << 10
	largestChunk  = 1 << 20
	// mostNodes keeps the table within what a 32-bit hash can address.
	mostNodes = 1 << 30
)

var errTooMany = errors.New("the explicit search passed its limit of a billion configurations")

func newStore() *store {
	return &store{seed: maphash.MakeSeed(), slots: make([]slot, 256), chunks: [][]byte{make([]byte, 0, 1024)}}
}

func (s *store) bytes() uint64 {
	return uint64(8*len(s.slots) + 20*int(s.count) + largestChunk*len(s.chunks))
}

func (s *store) node(id configID) *node { return &s.nodes[id/nodesPerBlock][id%nodesPerBlock] }

func (s *store) packed(id configID) []byte {
	n := s.node(id)
	return s.chunks[n.chunk][n.start:n.end]
}

// add keeps a copy of the configuration, and reports whether it is new. The first has no step.
func (s *store) add(packed []byte, parent configID, step *network.Step) bool {
	hash, mask := uint32(maphash.Bytes(s.seed, packed)), uint32(len(s.slots)-1)
	at := hash & mask
	for ; s.slots[at].next != 0; at = (at + 1) & mask {
		if s.slots[at].hash == hash && bytes.Equal(s.packed(s.slots[at].next-1), packed) {
			return false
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
	*s.node(s.count) = node{uint32(last), uint32(start), uint32(start + len(packed)), parent, 0}
	if step != nil {
		s.node(s.count).step = step.Number
	}
	if s.count++; s.count == mostNodes {
		work.Halt(errTooMany)
	}
	s.slots[at] = slot{hash, s.count}
	if int(s.count) > len(s.slots)/4*3 {
		s.grow()
	}
	return true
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
func (s *store) runTo(id configID, n *network.Network) (run []*network.Step) {
	for ; id != 0; id = s.node(id).parent {
		run = append(run, n.Fired[s.node(id).step-1])
	}
	slices.Reverse(run)
	return run
}
