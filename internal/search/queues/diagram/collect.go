package diagram

import (
	"math/bits"

	"symsync/internal/work"
)

// marks has a bit for each word of the arena that survives a collection.
type marks struct {
	words  []uint64
	before []node // by word: how many bits are set in the earlier ones
}

func (m *marks) has(n node) bool { return m.words[n/64]>>(n%64)&1 == 1 }

// moved is where a survivor lies once the gaps are closed, and empty for any other node.
func (m *marks) moved(n node) node {
	if !m.has(n) {
		return empty
	}
	return m.before[n/64] + node(bits.OnesCount64(m.words[n/64]&(1<<(n%64)-1)))
}

func (f *forest) mark(m *marks, n node) {
	if m.has(n) {
		return
	}
	edges := f.edges(n)
	for i := n; i < n+header+node(len(edges)); i++ {
		m.words[i/64] |= 1 << (i % 64)
	}
	for _, e := range edges {
		f.mark(m, e.to)
	}
}

// collect frees the nodes that no root leads to, and moves the others together. It is given a
// function that visits each root, so that it can find them and then correct them.
func (f *forest) collect(roots func(visit func(*node))) {
	m := &marks{words: make([]uint64, len(f.arena)/64+1), before: make([]node, len(f.arena)/64+1)}
	f.mark(m, empty)
	f.mark(m, unit)
	roots(func(n *node) { f.mark(m, *n) })
	for i, word := range m.words[:len(m.words)-1] {
		m.before[i+1] = m.before[i] + node(bits.OnesCount64(word))
	}
	cost := work.Units(2*len(f.arena) + 30*len(f.table))
	roots(func(n *node) { *n = m.moved(*n) })
	f.compact(m)
	f.unions.rename(func(e entry) entry {
		if e = (entry{m.moved(e.node), operand(m.moved(node(e.operand))), m.moved(e.result)}); e.operand == 0 || e.result == empty {
			e.node = empty
		}
		return e
	})
	f.images.rename(func(e entry) entry {
		if !m.has(e.result) {
			return entry{}
		}
		return entry{m.moved(e.node), e.operand, m.moved(e.result)}
	})
	f.planCollection()
	f.meter.Spend(cost)
}

// planCollection waits until the arena is large, since cached results go with the nodes. It waits
// less as the memory limit comes near.
func (f *forest) planCollection() {
	live := len(f.arena)
	f.collectAt = max(f.meter.Share(16, 128<<20)/edgeBytes, f.meter.Share(6, 3*live*edgeBytes)/edgeBytes, live+live/2)
}

func (f *forest) compact(m *marks) {
	clear(f.table)
	f.nodes = 0
	end := unit + header
	for n, next := end, end; int(n) < len(f.arena); n = next {
		next = n + header + node(f.arena[n].value)
		if !m.has(n) {
			continue
		}
		copy(f.arena[end:], f.arena[n:next])
		edges := f.edges(end)
		for i := range edges {
			edges[i].to = m.moved(edges[i].to)
		}
		f.setClosure(end, m.moved(f.closure(end)))
		f.enter(bucket{hashOf(f.level(end), edges), end})
		f.nodes++
		end += next - n
	}
	f.arena = f.arena[:end]
}

// rename rewrites each entry, and drops those that come back without a node.
func (c *cache) rename(renamed func(entry) entry) {
	var kept []entry
	for _, e := range c.entries {
		if e.node != empty {
			if e = renamed(e); e.node != empty {
				kept = append(kept, e)
			}
		}
	}
	clear(c.entries)
	for _, e := range kept {
		*c.place(e.node, e.operand) = e
	}
}
