package bdd

import (
	"fmt"

	"symsync/bdd/internal/draft"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/symbolic"
)

// piece is a relation in the making, and the bits that it writes.
type piece struct {
	relation node
	writes   []symbolic.Bit
}

// family is the rules that have the same stages, and so differ only in the processes' paths. Long
// bursts give thousands of shapes but few families, and paths are far cheaper to unite than relations.
type family struct {
	rules  []symbolic.Rule
	pieces []piece // for the stages that have been needed so far
	weight int     // the nodes that its first piece took to build
}

func (f *family) stages() []symbolic.Stage { return f.rules[0].Stages }

func (s *space) families(rules []symbolic.Rule) []*family {
	var all []*family
	known := map[string]*family{}
	sharing := map[*symbolic.Stage]*family{} // most rules have the very same stages as an earlier one
	for _, r := range rules {
		f := sharing[&r.Stages[0]]
		if f == nil {
			var key []byte
			for _, stage := range r.Stages {
				key = fmt.Append(key, s.Circuit.And(stage.Conjuncts...), stage.Writes)
			}
			if f = known[string(key)]; f == nil {
				f = &family{}
				all, known[string(key)] = append(all, f), f
			}
			sharing[&r.Stages[0]] = f
		}
		f.rules = append(f.rules, r)
	}
	return all
}

// pieces returns the relations of a family's first n stages.
func (s *space) pieces(f *family, n int) []piece {
	for i := len(f.pieces); i < n; i++ {
		stage, before := f.stages()[i], s.drafts.Size()
		relation := s.translate(s.Circuit.And(stage.Conjuncts...))
		if i == 0 {
			relation = s.drafts.AndExist(s.anyWalk(f.rules), relation, s.inputs)
			f.weight = s.drafts.Size() - before
		}
		f.pieces = append(f.pieces, piece{s.drafts.Finish(relation), stage.Writes})
		s.account()
	}
	return f.pieces[:n]
}

func (s *space) anyWalk(rules []symbolic.Rule) draft.Draft {
	if half := len(rules) / 2; half > 0 {
		return s.drafts.Or(s.anyWalk(rules[:half]), s.anyWalk(rules[half:]))
	}
	return s.walk(rules[0].Shape)
}

func (s *space) stage(p piece) stage { return stage{s.Keep(p.relation), s.cube(p.writes)} }

// walk relates the states of a shape's processes before and after it, and the payloads of its heads.
func (s *space) walk(shape *prime.Shape) draft.Draft {
	relation, known := s.walks[shape]
	if !known {
		relation = draft.One
		for _, w := range s.Walks(shape) {
			relation = s.drafts.AndExist(s.translate(w.Path), relation, s.drafts.Cube(w.Settles))
		}
		s.walks[shape] = relation
	}
	return relation
}
