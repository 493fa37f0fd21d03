package table

import "symsync/internal/work"

// Nodes are freed only in Collect, so between its calls no node needs looking after.

// A table this small fits the processor's cache, and is not worth collecting.
const firstCollection = 1 << 17

// Keep makes a node outlive every collection, and returns it.
func (t *Table) Keep(n Node) Node {
	t.kept = append(t.kept, n)
	return n
}

// Crowded reports whether enough nodes have been made to pay for a collection.
func (t *Table) Crowded() bool { return t.live >= t.crowdedAt }

// Collect frees the nodes that are neither kept nor under a root. The others keep their numbers.
func (t *Table) Collect(roots ...[]Node) {
	marked := make(marks, len(t.slots)/64+1)
	marked[0], t.live = 1<<Zero|1<<One, 2
	for _, list := range append(roots, t.kept) {
		for _, n := range list {
			t.mark(n, marked)
		}
	}
	for n := range Node(len(t.slots)) {
		if !marked.has(n) {
			t.slots[n].Vertex = Vertex{}
		}
	}
	t.rehash()
	for i := range t.cache.lines {
		if l := &t.cache.lines[i]; !(marked.has(l.a) && marked.has(l.b) && marked.has(Node(l.rest%mostNodes)) && marked.has(l.result)) {
			*l = line{}
		}
	}
	t.meter.Spend(work.Units(5 * len(t.cache.lines)))
	t.crowdedAt = max(3*t.live, cap(t.slots)*3/4)
}

type marks []uint64

func (m marks) has(n Node) bool { return m[n/64]>>(n%64)&1 == 1 }

func (t *Table) mark(n Node, marked marks) {
	for ; !marked.has(n); n = t.slots[n].High {
		marked[n/64] |= 1 << (n % 64)
		t.live++
		t.meter.Spend(15)
		t.mark(t.slots[n].Low, marked)
	}
}
