package bdd

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
)

// saturator closes sets under a partitioned relation, from the bottom up: each node is closed
// under the groups that start at or below its block before any group above it fires. The sets
// on the way then look like the last one, which is far smaller than a breadth-first layer.
type saturator struct {
	*space
	groups [][]*group    // by top block
	ends   []circuit.Var // by block: the first variable past it
	closed map[visit]node
	lower  map[visit]node
}

type visit struct {
	set   node
	block symbolic.Block
}

// newSaturator without layered puts all groups at the top, which is plain chaining.
func (s *space) newSaturator(groups []*group, layered bool) *saturator {
	blocks := s.BlockOf[len(s.BlockOf)-1] + 1
	t := &saturator{s, make([][]*group, blocks), make([]circuit.Var, blocks), map[visit]node{}, map[visit]node{}}
	for b, block := range s.BlockOf {
		t.ends[block] = symbolic.Bit(b + 1).Now()
	}
	last := symbolic.Block(0)
	for _, g := range groups {
		top := g.top
		if !layered {
			top = 0
		}
		t.groups[top], last = append(t.groups[top], g), max(last, top)
	}
	t.groups = t.groups[:last+1]
	return t
}

// close returns all that the groups from a block down lead to.
func (t *saturator) close(set node, block symbolic.Block) node {
	if set <= one || int(block) == len(t.groups) {
		return set
	}
	result, ok := t.closed[visit{set, block}]
	if !ok {
		result = t.closeUntil(set, block, nil)
		t.closed[visit{set, block}], t.closed[visit{result, block}] = result, result
	}
	return result
}

// closeUntil is close, but ends early once the set meets one of the targets.
func (t *saturator) closeUntil(set node, block symbolic.Block, targets []node) node {
	set, groups := t.closeBelow(set, block), t.groups[block]
	for i, idle := 0, 0; idle < len(groups); i = (i + 1) % len(groups) {
		if idle == 0 && slices.ContainsFunc(targets, func(target node) bool { return t.meets(set, target) }) {
			break
		}
		wider := t.or(set, t.fire(opImage, set, groups[i]))
		if idle++; wider != set {
			set, idle = t.closeBelow(wider, block), 0
		}
	}
	return set
}

// closeBelow closes each of the sets that hang under a block.
func (t *saturator) closeBelow(set node, block symbolic.Block) node {
	v := t.vertices[set]
	if v.level >= t.ends[block] {
		return t.close(set, block+1)
	}
	result, ok := t.lower[visit{set, block}]
	if !ok {
		t.spend(1)
		result = t.rebuild(v.level, t.closeBelow(v.low, block), t.closeBelow(v.high, block), set, set)
		t.lower[visit{set, block}] = result
	}
	return result
}
