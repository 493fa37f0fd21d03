package bdd

import (
	"cmp"
	"slices"

	"symsync/internal/circuit"
	"symsync/internal/encode"
	"symsync/internal/exchange"
)

// space is an encoding with the manager of its BDDs.
type space struct {
	*manager
	*encode.Encoding
	translate func(circuit.Lit) draft
	inputs    node // their cube
	walks     map[*exchange.Shape]draft
}

func newSpace(m *manager, e *encode.Encoding) *space {
	s := &space{manager: m, Encoding: e, translate: m.translator(e.Circuit), walks: map[*exchange.Shape]draft{}}
	var inputs []circuit.Var
	for v := s.firstInput(); v < e.Vars; v++ {
		inputs = append(inputs, v)
	}
	s.inputs = m.cubeOfVars(inputs)
	return s
}

func (s *space) firstInput() circuit.Var { return encode.Bit(len(s.BlockOf)).Now() }

func (s *space) set(l circuit.Lit) node { return s.finish(s.translate(l)) }

// piece is a relation in the making, and the bits that it writes.
type piece struct {
	relation draft
	writes   []encode.Bit
}

// rule is an encoded rule, with a piece for each stage that has been needed so far.
type rule struct {
	encode.Rule
	pieces []piece
}

// pieces returns the relations of a rule's first n stages.
func (s *space) pieces(r *rule, n int) []piece {
	for i := len(r.pieces); i < n; i++ {
		relation := s.translate(s.Circuit.And(r.Stages[i].Conjuncts...))
		if i == 0 {
			relation = s.draftAndExist(s.walk(r.Shape), relation, s.inputs)
		}
		r.pieces = append(r.pieces, piece{relation, r.Stages[i].Writes})
	}
	return r.pieces[:n]
}

func (s *space) stage(p piece) stage { return stage{s.finish(p.relation), s.cube(p.writes)} }

// loosely unites the first stages of rules. That leaves out the exact rows, and so only adds steps.
func (s *space) loosely(rules []*rule) stage {
	var all []piece
	for _, r := range rules {
		all = append(all, s.pieces(r, 1)...)
	}
	return s.stage(s.unite(all))
}

// walk relates the states of a shape's processes before and after it, and the payloads of its heads.
func (s *space) walk(shape *exchange.Shape) draft {
	relation, known := s.walks[shape]
	if !known {
		relation = draft(one)
		for _, w := range s.Walks(shape) {
			relation = s.draftAndExist(s.translate(w.Path), relation, s.cubeOfVars(w.Settles))
		}
		s.walks[shape] = relation
	}
	return relation
}

// unite returns the union of relations. It halves the list, so that few are padded far.
func (s *space) unite(pieces []piece) piece {
	if len(pieces) == 1 {
		return pieces[0]
	}
	a, b := s.unite(pieces[:len(pieces)/2]), s.unite(pieces[len(pieces)/2:])
	writes := union(a.writes, b.writes)
	return piece{s.draftOr(s.pad(a, writes), s.pad(b, writes)), writes}
}

// union puts bits in order, each once.
func union(lists ...[]encode.Bit) []encode.Bit {
	bits := slices.Concat(lists...)
	slices.Sort(bits)
	return slices.Compact(bits)
}

// pad makes a piece write more bits, by copying them.
func (s *space) pad(p piece, writes []encode.Bit) draft {
	same := one
	for _, b := range slices.Backward(writes) {
		if _, written := slices.BinarySearch(p.writes, b); !written {
			same = s.branch(b.Now(), s.branch(b.Next(), same, zero), s.branch(b.Next(), zero, same))
		}
	}
	return s.draftAnd(p.relation, draft(same))
}

// group is one part of the partitioned relation: a rule of several stages, or the union of some
// rules of one stage.
type group struct {
	rules  []*rule
	stages []stage
	top    encode.Block // it neither reads nor writes a block above this
}

type stage struct{ relation, written node }

// top is the first block that a relation reads or writes.
func (s *space) top(pieces []piece) encode.Block {
	top := encode.Bit(len(s.BlockOf) - 1)
	for _, p := range pieces {
		top = min(top, encode.BitOf(s.draftLevel(p.relation)))
		if len(p.writes) > 0 {
			top = min(top, p.writes[0])
		}
	}
	return s.BlockOf[top]
}

// partition unites the rules of one stage that have the same key.
func (s *space) partition(rules []*rule, key func([]piece) encode.Block) []*group {
	var groups []*group
	united := map[encode.Block]*group{}
	for _, r := range rules {
		g := &group{}
		if pieces := s.pieces(r, len(r.Stages)); len(pieces) == 1 {
			k := key(pieces)
			united[k] = cmp.Or(united[k], g)
			g = united[k]
		}
		if g.rules = append(g.rules, r); len(g.rules) == 1 {
			groups = append(groups, g)
		}
	}
	for _, g := range groups {
		pieces := g.rules[0].pieces
		if len(g.rules) > 1 {
			var all []piece
			for _, r := range g.rules {
				all = append(all, r.pieces[0])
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
func (s *space) byTop(rules []*rule) []*group { return s.partition(rules, s.top) }

// together is the partition for rules that are applied once.
func (s *space) together(rules []*rule) []*group {
	return s.partition(rules, func([]piece) encode.Block { return 0 })
}

// fireAll applies each group to the set.
func (s *space) fireAll(op operation, set node, groups []*group) node {
	all := zero
	for _, g := range groups {
		all = s.or(all, s.fire(op, set, g))
	}
	return all
}

// fire applies a group forwards (opImage) or backwards (opPreimage).
func (s *space) fire(op operation, set node, g *group) node {
	for i, next := range g.stages {
		if op == opPreimage {
			next = g.stages[len(g.stages)-1-i]
		}
		set = s.image(op, set, next.relation, next.written)
	}
	return set
}
