package bdd

import (
	"cmp"
	"slices"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/symbolic"
)

// group is one part of the partitioned relation: a family of several stages, or the union of
// some families of one stage.
type group struct {
	families []*family
	stages   []stage
	top      symbolic.Block // it neither reads nor writes a block above this
}

type stage struct{ relation, written node }

// top is the first block that a relation reads or writes.
func (s *space) top(pieces []piece) symbolic.Block {
	top := symbolic.Bit(len(s.BlockOf) - 1)
	for _, p := range pieces {
		top = min(top, symbolic.BitOf(s.Level(p.relation)))
		if len(p.writes) > 0 {
			top = min(top, p.writes[0])
		}
	}
	return s.BlockOf[top]
}

// Uniting copies each relation several times. Past this weight, that costs more than it saves.
const heavyWeight = 2000

// partition unites the light families of one stage that have the same key.
func (s *space) partition(families []*family, key func([]piece) symbolic.Block) []*group {
	var groups []*group
	united := map[symbolic.Block]*group{}
	for _, f := range families {
		g := &group{}
		if pieces := s.pieces(f, len(f.stages())); len(pieces) == 1 && f.weight < s.heavy {
			k := key(pieces)
			united[k] = cmp.Or(united[k], g)
			g = united[k]
		}
		if g.families = append(g.families, f); len(g.families) == 1 {
			groups = append(groups, g)
		}
	}
	for _, g := range groups {
		pieces := g.families[0].pieces
		if len(g.families) > 1 {
			var all []piece
			for _, f := range g.families {
				all = append(all, f.pieces[0])
			}
			pieces = []piece{s.unite(all)}
		}
		g.top = s.top(pieces)
		for _, p := range pieces {
			g.stages = append(g.stages, s.stage(p))
		}
	}
	return groups
}

// byTop is the partition for a fixpoint. One relation for all that a hub does lets one pass serve
// all its peers: with a relation for each, a coordinator of 16 took over 40 times as many nodes.
func (s *space) byTop(families []*family) []*group { return s.partition(families, s.top) }

// together is the partition for rules that are applied once.
func (s *space) together(families []*family) []*group {
	return s.partition(families, func([]piece) symbolic.Block { return 0 })
}

// loosely unites the first stages of families. That leaves out the exact rows, and so only adds steps.
func (s *space) loosely(families []*family) stage {
	var all []piece
	for _, f := range families {
		all = append(all, s.pieces(f, 1)...)
	}
	return s.stage(s.unite(all))
}

// fireAll applies each group to the set.
func fireAll(t *table.Table, op table.Op, set node, groups []*group) node {
	all := zero
	for _, g := range groups {
		all = t.Or(all, g.fire(t, op, set))
	}
	return all
}

// fire applies a group forwards or backwards.
func (g *group) fire(t *table.Table, op table.Op, set node) node {
	for i, next := range g.stages {
		if op == table.Preimage {
			next = g.stages[len(g.stages)-1-i]
		}
		set = t.Fire(op, set, next.relation, next.written)
	}
	return set
}

// unite returns the union of relations. It halves the list, so that few are padded far.
func (s *space) unite(pieces []piece) piece {
	if len(pieces) == 1 {
		return pieces[0]
	}
	a, b := s.unite(pieces[:len(pieces)/2]), s.unite(pieces[len(pieces)/2:])
	writes := union(a.writes, b.writes)
	return piece{s.Or(s.pad(a, writes), s.pad(b, writes)), writes}
}

// union puts bits in order, each once.
func union(lists ...[]symbolic.Bit) []symbolic.Bit {
	bits := slices.Concat(lists...)
	slices.Sort(bits)
	return slices.Compact(bits)
}

// pad makes a piece write more bits, by copying them.
func (s *space) pad(p piece, writes []symbolic.Bit) node {
	same := one
	for _, b := range slices.Backward(writes) {
		if _, written := slices.BinarySearch(p.writes, b); !written {
			same = s.Branch(b.Now(), s.Branch(b.Next(), same, zero), s.Branch(b.Next(), zero, same))
		}
	}
	return s.And(p.relation, same)
}
