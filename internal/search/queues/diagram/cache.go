package diagram

import "symsync/internal/work"

// An operand names what is applied to a node: another node, a relation or a test.
type operand uint32

// A cache remembers results, and forgets one whenever another falls on its place.
type cache struct {
	entries []entry // the length is a power of two
	puts    int     // since it last grew
	most    int     // of entries
}

type entry struct {
	node    node
	operand operand
	result  node
}

const entryBytes = 12

// newCache bounds the cache at 96 MiB, since a larger one costs more in memory than it saves in work.
func newCache(size int, meter *work.Meter) cache {
	return cache{entries: make([]entry, size), most: meter.Share(16, 96<<20) / entryBytes}
}

// place keeps the entries of neighbouring nodes together, since those are asked for together.
func (c *cache) place(n node, with operand) *entry {
	const near = 64
	block := (uint64(n/near)<<32 | uint64(with)) * 0x9e3779b97f4a7c15 >> 32 * uint64(len(c.entries)) >> 32
	return &c.entries[(block+uint64(n%near/3))&uint64(len(c.entries)-1)]
}

func (c *cache) get(n node, with operand) (node, bool) {
	e := c.place(n, with)
	return e.result, e.node == n && e.operand == with
}

func (c *cache) put(n node, with operand, result node) node {
	if c.puts++; c.puts == len(c.entries)/2 && 2*len(c.entries) <= c.most {
		c.grow()
	}
	*c.place(n, with) = entry{n, with, result}
	return result
}

func (c *cache) grow() {
	old := c.entries
	c.entries, c.puts = make([]entry, 2*len(old)), 0
	for _, e := range old {
		if e.node != empty {
			*c.place(e.node, e.operand) = e
		}
	}
}

// newOperand gives out a number for the cache of images.
func (f *forest) newOperand() operand {
	f.last++
	return f.last
}
