package explicit

import (
	"slices"

	"symsync/internal/work"
)

// index numbers the stored configurations from 1, in the order of their discovery.
type index uint32

const (
	noIndex index = 0
	// Storage grows a chunk at a time, so that memory never doubles in one step.
	chunkBits = 12
	chunkMask = 1<<chunkBits - 1
)

type entry struct {
	parent  index
	sibling index // the next with the same key
	retired bool  // a later one dominates it
}

type chunk struct {
	words   []uint64
	entries []entry
}

// store keeps, for each key, the configurations that no other dominates.
type store struct {
	*layout
	meter  *work.Meter
	chunks []chunk
	last   index
	slots  []index // open addressing: the newest of each key
	keys   int
}

func newStore(l *layout, meter *work.Meter) *store {
	s := &store{layout: l, meter: meter, slots: make([]index, 64)}
	s.chunks = []chunk{{l.blank(), make([]entry, 1)}}
	return s
}

func (s *store) bytes() int { return int(s.last)*(8*len(s.burdens)+12) + 4*len(s.slots) }

func (s *store) entry(i index) *entry { return &s.chunks[i>>chunkBits].entries[i&chunkMask] }

func (s *store) at(i index) config {
	n := len(s.burdens)
	return s.chunks[i>>chunkBits].words[int(i&chunkMask)*n:][:n]
}

func (s *store) slot(c config) *index {
	key := c[:s.keyWords]
	var hash uint64
	for _, word := range key {
		hash = (hash ^ word) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for ; ; hash++ {
		slot := &s.slots[hash&uint64(len(s.slots)-1)]
		if *slot == noIndex || slices.Equal(s.at(*slot)[:s.keyWords], key) {
			return slot
		}
	}
}

// add stores c unless it is dominated, and also reports whether its key is new.
func (s *store) add(c config, parent index) (added, newKey bool) {
	slot := s.slot(c)
	newKey = *slot == noIndex
	for link := slot; *link != noIndex; {
		s.meter.Spend(15)
		other, e := s.at(*link), s.entry(*link)
		switch {
		case s.dominates(other, c):
			return false, false
		case s.dominates(c, other):
			e.retired, *link = true, e.sibling
		default:
			link = &e.sibling
		}
	}
	if s.last++; s.last&chunkMask == 0 {
		s.chunks = append(s.chunks, chunk{make([]uint64, 0, len(c)<<chunkBits), make([]entry, 0, 1<<chunkBits)})
	}
	top := &s.chunks[len(s.chunks)-1]
	top.words = append(top.words, c...)
	top.entries = append(top.entries, entry{parent: parent, sibling: *slot})
	*slot = s.last
	if newKey {
		if s.keys++; 2*s.keys > len(s.slots) {
			s.grow()
		}
	}
	return true, newKey
}

func (s *store) grow() {
	old := s.slots
	s.slots = make([]index, 2*len(old))
	for _, i := range old {
		if i != noIndex {
			s.meter.Spend(50)
			*s.slot(s.at(i)) = i
		}
	}
}
