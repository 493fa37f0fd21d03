package bdd

import (
	"slices"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
)

// saturator closes sets under a partitioned relation, from the bottom up: each node is closed
// under the groups that start at or below its block before any group above it fires. The sets
// on the way then look like the last one, which is far smaller than a breadth-first layer.
//
// Most nodes that it makes are soon of no use, so this is where the table is collected.
type saturator struct {
	*table.Table
	layers []layerOfGroups // by block, down to the last that has a group
	roots  func() []node   // what its callers still need
	eager  bool
	stack  []node // what its own calls still need
}

type layerOfGroups struct {
	groups []*group
	end    circuit.Var // the first variable past the block
	// Two nodes that serve only to name this block's results in the table's cache.
	closed, below node
}

// newSaturator without layered puts all groups at the top, which is plain chaining.
func (s *space) newSaturator(groups []*group, layered bool) *saturator {
	layers := make([]layerOfGroups, s.BlockOf[len(s.BlockOf)-1]+1)
	for b, block := range s.BlockOf {
		layers[block].end = symbolic.Bit(b + 1).Now()
	}
	last := symbolic.Block(0)
	for _, g := range groups {
		top := g.top
		if !layered {
			top = 0
		}
		layers[top].groups, last = append(layers[top].groups, g), max(last, top)
	}
	layers = layers[:last+1]
	for i := range layers {
		layers[i].closed, layers[i].below = s.Name(), s.Name()
	}
	return &saturator{Table: s.Table, layers: layers, roots: s.roots, eager: s.eager}
}

// close returns all that the groups from a block down lead to.
func (t *saturator) close(set node, block symbolic.Block) node {
	if set <= one || int(block) == len(t.layers) {
		return set
	}
	l := &t.layers[block]
	if len(l.groups) == 0 {
		return t.closeBelow(set, block)
	}
	result, ok := t.Recall(set, l.closed)
	if !ok {
		result = t.closeUntil(set, block, nil)
		t.Remember(result, l.closed, t.Remember(set, l.closed, result))
	}
	return result
}

// closeUntil is close, but ends early once the set meets one of the targets.
func (t *saturator) closeUntil(set node, block symbolic.Block, targets []node) node {
	depth, groups := len(t.stack), t.layers[block].groups
	t.stack = append(t.stack, set, set)
	set = t.closeBelow(set, block)
	for i, idle := 0, 0; idle < len(groups); i = (i + 1) % len(groups) {
		if idle == 0 && slices.ContainsFunc(targets, func(target node) bool { return t.Meets(set, target) }) {
			break
		}
		if t.eager || t.Crowded() {
			t.stack[depth+1] = set
			t.Collect(t.stack, t.roots())
		}
		wider := t.Or(set, groups[i].fire(t.Table, table.Image, set))
		if idle++; wider != set {
			t.stack[depth+1] = wider
			set, idle = t.closeBelow(wider, block), 0
		}
	}
	t.stack = t.stack[:depth]
	return set
}

// closeBelow closes each of the sets that hang under a block. The set must be under a root.
func (t *saturator) closeBelow(set node, block symbolic.Block) node {
	v, l := t.At(set), &t.layers[block]
	if v.Level >= l.end || int(block)+1 == len(t.layers) {
		return t.close(set, block+1)
	}
	result, ok := t.Recall(set, l.below)
	if !ok {
		low := t.closeBelow(v.Low, block)
		t.stack = append(t.stack, low)
		high := t.closeBelow(v.High, block)
		t.stack = t.stack[:len(t.stack)-1]
		result = t.Remember(set, l.below, t.Rebuild(set, v.Level, low, high))
	}
	return result
}
