package recorded

import "hash/maphash"

// names numbers strings in the order in which they appear. A run has an id for each of millions of
// messages, so they lie in one array: a map of strings takes four times the memory.
type names[ID ~int32] struct {
	text  []byte
	ends  []uint32 // by ID: where its name ends in text
	slots []ID     // a hash table with open addressing, at most half full, of ID + 1
}

var seed = maphash.MakeSeed()

func (n *names[ID]) count() int { return len(n.ends) }

func (n *names[ID]) name(id ID) string { return string(n.bytes(id)) }

func (n *names[ID]) bytes(id ID) []byte {
	if id == 0 {
		return n.text[:n.ends[0]]
	}
	return n.text[n.ends[id-1]:n.ends[id]]
}

func (n *names[ID]) number(name string) ID {
	if 2*n.count() >= len(n.slots) {
		n.slots = make([]ID, max(2*len(n.slots), 16))
		for id := range ID(n.count()) {
			*n.slot(n.bytes(id)) = id + 1
		}
	}
	longer := append(n.text, name...)
	slot := n.slot(longer[len(n.text):])
	if *slot == 0 {
		n.text, n.ends = longer, append(n.ends, uint32(len(longer)))
		*slot = ID(n.count())
	} else {
		n.text = longer[:len(n.text)] // with the room that it gained
	}
	return *slot - 1
}

// slot finds the place that holds a name, or that would.
func (n *names[ID]) slot(name []byte) *ID {
	for i := maphash.Bytes(seed, name); ; i++ {
		slot := &n.slots[i&uint64(len(n.slots)-1)]
		if *slot == 0 || string(n.bytes(*slot-1)) == string(name) {
			return slot
		}
	}
}
