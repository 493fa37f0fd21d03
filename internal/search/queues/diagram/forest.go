// Package diagram searches a network on multi-valued decision diagrams. A set of configurations is
// a graph with one level for each process and each queue, whose paths spell its members. Sets that
// agree below a level share those nodes, so processes that move independently cost their sum, and
// not their product.
package diagram

import (
	"errors"
	"math"
	"slices"

	"symsync/internal/work"
)

// A node is the place of its header in the arena. Equal sets are the same node.
type node uint32

const (
	empty node = 0
	unit  node = header // the set of the one path that has no level left
)

// A level counts from 1 at the bottom. Every path passes every level.
type level int32

// An edge leads to what may stand below a value. A node has its edges by rising value, and none to empty.
type edge struct {
	value int32
	to    node
}

// A node starts with two words in the shape of edges: its size and level, then its hash and closure.
const header = 2

// A forest keeps all nodes in one array without pointers, so that a node costs one cache miss and
// Go's collector has nothing to scan. A node always lies after its children.
type forest struct {
	meter     *work.Meter
	arena     []edge
	table     []bucket // open addressing; the length is a power of two
	nodes     int
	unions    cache
	images    cache  // of any operation on a node and an operand
	stack     []edge // the edges of the nodes that are being built
	last      operand
	collectAt int // the size of the arena at which dead nodes are freed
}

type bucket struct {
	hash uint32
	node node
}

var errTooManyNodes = errors.New("the decision diagrams passed their limit of 32 GiB")

func newForest(meter *work.Meter) *forest {
	const size = 1 << 8
	f := &forest{meter: meter, arena: make([]edge, 2*header, 4*size), table: make([]bucket, size), unions: newCache(size, meter), images: newCache(size, meter)}
	f.setClosure(unit, unit)
	f.planCollection()
	return f
}

const edgeBytes = 8

func (f *forest) edges(n node) []edge {
	return f.arena[n+header : n+header+node(f.arena[n].value)]
}

func (f *forest) level(n node) level { return level(f.arena[n].to) }

// closure is the node's saturation, or empty if that is not known.
func (f *forest) closure(n node) node  { return f.arena[n+1].to }
func (f *forest) setClosure(n, c node) { f.arena[n+1].to = c }

func (f *forest) bytes() uint64 {
	return uint64(edgeBytes*(cap(f.arena)+len(f.table)) + entryBytes*(len(f.unions.entries)+len(f.images.entries)))
}

func hashOf(at level, edges []edge) uint32 {
	h := uint64(at)
	for _, e := range edges {
		h = (h ^ h>>29 ^ uint64(e.value)<<32 ^ uint64(e.to)) * 0x9e3779b97f4a7c15
	}
	return uint32(h >> 32)
}

// pop makes a node of the edges on the stack from base on, which must be in order.
func (f *forest) pop(at level, base int) node {
	edges := f.stack[base:]
	f.stack = f.stack[:base]
	if len(edges) == 0 {
		return empty
	}
	hash, mask := hashOf(at, edges), uint32(len(f.table)-1)
	i := hash & mask
	for ; f.table[i].node != empty; i = (i + 1) & mask {
		if b := f.table[i]; b.hash == hash && f.level(b.node) == at && slices.Equal(f.edges(b.node), edges) {
			return b.node
		}
	}
	n := len(f.arena)
	if end := n + header + len(edges); end > cap(f.arena) {
		if end > math.MaxUint32 {
			work.Halt(errTooManyNodes)
		}
		f.arena = append(make([]edge, 0, min(end+end/2, math.MaxUint32)), f.arena...)
	}
	f.arena = append(append(f.arena, edge{int32(len(edges)), node(at)}, edge{int32(hash), empty}), edges...)
	f.table[i] = bucket{hash, node(n)}
	if f.nodes++; f.nodes > len(f.table)/4*3 {
		f.grow()
	}
	return node(n)
}

// popUnited is pop for edges in any order. It unites those that have the same value.
func (f *forest) popUnited(at level, base int) node {
	sortEdges(f.stack[base:])
	end := base
	for i, top := base, len(f.stack); i < top; i++ {
		if e := f.stack[i]; end > base && f.stack[end-1].value == e.value {
			united := f.union(f.stack[end-1].to, e.to)
			f.stack[end-1].to = united
		} else {
			f.stack[end] = e
			end++
		}
	}
	f.stack = f.stack[:end]
	return f.pop(at, base)
}

func sortEdges(edges []edge) {
	if len(edges) > 24 {
		slices.SortFunc(edges, func(a, b edge) int { return int(a.value - b.value) })
		return
	}
	for i := 1; i < len(edges); i++ {
		for j := i; j > 0 && edges[j].value < edges[j-1].value; j-- {
			edges[j], edges[j-1] = edges[j-1], edges[j]
		}
	}
}

func (f *forest) grow() {
	old := f.table
	f.table = make([]bucket, 2*len(old))
	for _, b := range old {
		if b.node != empty {
			f.enter(b)
		}
	}
	f.meter.Spend(work.Units(20 * len(old)))
}

func (f *forest) enter(b bucket) {
	mask := uint32(len(f.table) - 1)
	i := b.hash & mask
	for f.table[i].node != empty {
		i = (i + 1) & mask
	}
	f.table[i] = b
}

// push adds an edge to the node that is being built, unless it leads nowhere.
func (f *forest) push(value int32, to node) {
	if to != empty {
		f.stack = append(f.stack, edge{value, to})
	}
}

// child is what stands below a value.
func (f *forest) child(n node, value int32) node {
	edges := f.edges(n)
	if i, found := slices.BinarySearchFunc(edges, value, func(e edge, v int32) int { return int(e.value - v) }); found {
		return edges[i].to
	}
	return empty
}
