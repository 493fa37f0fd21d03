package bdd

import (
	"slices"

	"symsync/bdd/internal/draft"
	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

type node = table.Node

const zero, one = table.Zero, table.One

// space is an encoding with its BDDs. Relations are built in rudd, and all else in the table.
// The table keeps what comes from the encoding: sets, cubes and relations. Any other node lasts only
// until the next saturation or tidy, unless it is one of the roots.
type space struct {
	*table.Table
	*symbolic.Encoding
	set   func(circuit.Lit) node
	roots func() []node
	eager bool // collect at every chance

	drafts    *draft.Builder
	translate func(circuit.Lit) draft.Draft
	inputs    draft.Draft // their cube
	walks     map[*prime.Shape]draft.Draft
	heavy     int // a family of this weight is not united with others

	meter  *work.Meter
	share  engine.Share
	beside int // the bytes of the shapes
}

func newSpace(e *symbolic.Encoding, meter *work.Meter) *space {
	t := table.New(e.Vars, meter)
	s := &space{Table: t, Encoding: e, drafts: draft.New(e.Vars, t, meter), walks: map[*prime.Shape]draft.Draft{}, meter: meter, share: engine.Share{Meter: meter}}
	t.Resized, s.translate = s.account, s.drafts.Translator(e.Circuit)
	s.set = circuit.Translate(e.Circuit, circuit.Algebra[node]{
		False: zero,
		Var:   func(v circuit.Var) node { return t.Keep(t.Branch(v, zero, one)) },
		Not:   func(n node) node { return t.Keep(t.Minus(one, n)) },
		Ite:   func(condition, then, otherwise node) node { return t.Keep(t.Ite(condition, then, otherwise)) },
	})
	var inputs []circuit.Var
	for v := s.firstInput(); v < e.Vars; v++ {
		inputs = append(inputs, v)
	}
	s.inputs = s.drafts.Cube(inputs)
	return s
}

// account shows the space's size.
func (s *space) account() {
	s.share.Set(s.Bytes() + s.drafts.Bytes() + s.Circuit.Bytes() + s.beside)
	if s.meter != nil {
		s.meter.Nodes.Store(uint64(s.Size()))
	}
}

// tidy collects the table if it is time to.
func (s *space) tidy() {
	if s.eager || s.Crowded() {
		s.Collect(s.roots())
	}
}

func (s *space) firstInput() circuit.Var { return symbolic.Bit(len(s.BlockOf)).Now() }

func current(bits []symbolic.Bit) []circuit.Var {
	vars := make([]circuit.Var, len(bits))
	for i, b := range bits {
		vars[i] = b.Now()
	}
	return vars
}

// cube is the conjunction of the current variables of bits that are in order.
func (s *space) cube(bits []symbolic.Bit) node { return s.Keep(s.Cube(current(bits))) }

// support lists the bits whose current or next value a function depends on.
func (s *space) support(root node) []symbolic.Bit {
	var bits []symbolic.Bit
	for _, v := range s.Support(root) {
		bits = append(bits, symbolic.BitOf(v))
	}
	return bits
}

// point is one configuration: a value for each bit.
type point []bool

func (p point) value(b symbolic.Bit) bool { return p[b] }

func (s *space) singleton(p point) node {
	n := one
	for b, value := range slices.Backward(p) {
		if value {
			n = s.Branch(symbolic.Bit(b).Now(), zero, n)
		} else {
			n = s.Branch(symbolic.Bit(b).Now(), n, zero)
		}
	}
	return n
}
