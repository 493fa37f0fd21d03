// Package table holds the binary decision diagrams of a fixpoint. On rudd's table the same fixpoints
// took three times as long, and no node could be freed. The tests of package draft hold one against
// the other.
package table

import (
	"fmt"
	"math/bits"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/work"
)

// Node is a BDD.
type Node uint32

// The constants.
const (
	Zero Node = iota
	One
)

// A node's number shares a word of the cache with an operation.
const mostNodes = 1 << 28

// Vertex is "Level ? High : Low". The constants have a level below all variables.
type Vertex struct {
	Level     circuit.Var
	Low, High Node
}

type slot struct {
	Vertex      // Low equals High while the slot is free
	next   Node // in its bucket, or in the list of free slots
}

// Table holds each BDD once. It serves one goroutine. Its operations spend on a meter, and so may halt.
type Table struct {
	slots   []slot
	buckets []Node
	shift   uint8
	free    Node
	live    int
	cache   cache

	kept      []Node
	crowdedAt int
	names     circuit.Var // the last that Name took; they are negative

	meter   *work.Meter
	steps   int
	unpaid  int
	Resized func() // if set, is called when Bytes has changed
}

const firstBits = 10

// New returns a table for the variables below vars.
func New(vars circuit.Var, meter *work.Meter) *Table {
	t := &Table{slots: make([]slot, 2, 1<<firstBits), live: 2, cache: newCache(firstBits), crowdedAt: firstCollection, meter: meter}
	t.slots[Zero].Vertex, t.slots[One].Vertex = Vertex{vars, Zero, One}, Vertex{vars, Zero, One}
	t.rehash()
	return t
}

// Clone returns a table with the same nodes under the same numbers, for another goroutine.
func (t *Table) Clone(meter *work.Meter) *Table {
	return &Table{
		slots: append(make([]slot, 0, cap(t.slots)), t.slots...), buckets: slices.Clone(t.buckets), shift: t.shift,
		free: t.free, live: t.live, cache: newCache(firstBits), kept: slices.Clone(t.kept), crowdedAt: t.crowdedAt, names: t.names, meter: meter,
	}
}

// Size is the number of nodes that have not been freed.
func (t *Table) Size() int { return t.live }

// Peak is the greatest Size so far.
func (t *Table) Peak() int { return len(t.slots) }

// Bytes is the memory that the table takes.
func (t *Table) Bytes() int { return 16*cap(t.slots) + 4*len(t.buckets) + 16*len(t.cache.lines) }

// Steps counts the steps of recursion so far.
func (t *Table) Steps() int { return t.steps + t.unpaid }

// step counts one step of recursion, and pays for many at a time.
func (t *Table) step() {
	if t.unpaid++; t.unpaid == stepsPerPayment {
		t.pay()
	}
}

const stepsPerPayment = 256

func (t *Table) pay() {
	t.steps, t.unpaid = t.steps+t.unpaid, 0
	t.cache.fit(t)
	t.meter.Spend(100 * stepsPerPayment)
}

// At looks into a node.
func (t *Table) At(n Node) Vertex { return t.slots[n].Vertex }

// Level is the first variable that a node depends on.
func (t *Table) Level(n Node) circuit.Var { return t.slots[n].Level }

func (t *Table) bucket(v Vertex) *Node {
	hash := (uint64(v.Low)<<32 | uint64(v.High)) + uint64(v.Level)*0xbf58476d1ce4e5b9
	return &t.buckets[(hash^hash>>29)*0x9e3779b97f4a7c15>>(t.shift&63)]
}

// Branch returns "level ? high : low", for a level above both.
func (t *Table) Branch(level circuit.Var, low, high Node) Node {
	if low == high {
		return low
	}
	v := Vertex{level, low, high}
	bucket := t.bucket(v)
	for n := *bucket; n != Zero; n = t.slots[n].next {
		if t.slots[n].Vertex == v {
			return n
		}
	}
	n := t.free
	if n != Zero {
		t.free = t.slots[n].next
	} else {
		if len(t.slots) == cap(t.slots) {
			t.grow()
			bucket = t.bucket(v)
		}
		n, t.slots = Node(len(t.slots)), t.slots[:len(t.slots)+1]
	}
	t.slots[n], *bucket = slot{v, *bucket}, n
	t.live++
	return n
}

func (t *Table) grow() {
	if len(t.slots) == mostNodes {
		work.Halt(fmt.Errorf("the check needs more than %d BDD nodes", mostNodes))
	}
	t.slots = append(make([]slot, 0, 2*len(t.slots)), t.slots...)
	t.rehash()
	t.resized()
}

func (t *Table) resized() {
	if t.Resized != nil {
		t.Resized()
	}
}

// rehash makes the buckets and the list of free slots anew.
func (t *Table) rehash() {
	if len(t.buckets) == cap(t.slots) {
		clear(t.buckets)
	} else {
		t.buckets, t.shift = make([]Node, cap(t.slots)), uint8(65-bits.Len(uint(cap(t.slots))))
	}
	t.free = Zero
	for n := Node(len(t.slots) - 1); n > One; n-- {
		s, list := &t.slots[n], &t.free
		if s.Low != s.High {
			list = t.bucket(s.Vertex)
		}
		s.next, *list = *list, n
		if n%(1<<16) == 0 {
			t.meter.Spend(10 << 16)
		}
	}
}
