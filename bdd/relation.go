package bdd

import (
	"fmt"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/symbolic"
)

// space is an encoding with the manager of its BDDs.
type space struct {
	*manager
	*symbolic.Encoding
	translate func(circuit.Lit) draft
	heavy     uint64 // a family of this weight is not united with others
	inputs    node   // their cube
	walks     map[*prime.Shape]draft
}

func newSpace(m *manager, e *symbolic.Encoding) *space {
	s := &space{manager: m, Encoding: e, translate: m.translator(e.Circuit), walks: map[*prime.Shape]draft{}}
	var inputs []circuit.Var
	for v := s.firstInput(); v < e.Vars; v++ {
		inputs = append(inputs, v)
	}
	s.inputs = m.cubeOfVars(inputs)
	return s
}

func (s *space) firstInput() circuit.Var { return symbolic.Bit(len(s.BlockOf)).Now() }

func (s *space) set(l circuit.Lit) node { return s.finish(s.translate(l)) }

// piece is a relation in the making, and the bits that it writes.
type piece struct {
	relation draft
	writes   []symbolic.Bit
}

// family is the rules that have the same stages, and so differ only in the processes' paths. Long
// bursts give thousands of shapes but few families, and paths are far cheaper to unite than relations.
type family struct {
	rules  []symbolic.Rule
	pieces []piece // for the stages that have been needed so far
	weight uint64  // the nodes that its first piece took to build
}

func (f *family) stages() []symbolic.Stage { return f.rules[0].Stages }

func (s *space) families(rules []symbolic.Rule) []*family {
	var all []*family
	known := map[string]*family{}
	for _, r := range rules {
		var key []byte
		for _, stage := range r.Stages {
			key = fmt.Append(key, s.Circuit.And(stage.Conjuncts...), stage.Writes)
		}
		f := known[string(key)]
		if f == nil {
			f = &family{}
			all, known[string(key)] = append(all, f), f
		} else {
			r.Stages = f.stages()
		}
		f.rules = append(f.rules, r)
	}
	return all
}

// pieces returns the relations of a family's first n stages.
func (s *space) pieces(f *family, n int) []piece {
	for i := len(f.pieces); i < n; i++ {
		stage, before := f.stages()[i], s.size()
		relation := s.translate(s.Circuit.And(stage.Conjuncts...))
		if i == 0 {
			relation = s.draftAndExist(s.anyWalk(f.rules), relation, s.inputs)
			f.weight = s.size() - before
		}
		f.pieces = append(f.pieces, piece{relation, stage.Writes})
	}
	return f.pieces[:n]
}

func (s *space) anyWalk(rules []symbolic.Rule) draft {
	if half := len(rules) / 2; half > 0 {
		return s.draftOr(s.anyWalk(rules[:half]), s.anyWalk(rules[half:]))
	}
	return s.walk(rules[0].Shape)
}

func (s *space) stage(p piece) stage { return stage{s.finish(p.relation), s.cube(p.writes)} }

// walk relates the states of a shape's processes before and after it, and the payloads of its heads.
func (s *space) walk(shape *prime.Shape) draft {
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
