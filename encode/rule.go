package encode

import (
	"cmp"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
)

// BaseRule is a shape while nothing is held. It touches no bit of the tail.
func (e *encoding) BaseRule(shape *prime.Shape) symbolic.Rule {
	return e.rule(shape, prime.None, false)
}

// HoldRule is a shape that holds one of its Heads. It leads from TailStart into the tail.
func (e *encoding) HoldRule(shape *prime.Shape, held prime.Index) symbolic.Rule {
	return e.rule(shape, held, false)
}

// TailRule is a shape after a message has been held.
func (e *encoding) TailRule(shape *prime.Shape) symbolic.Rule { return e.rule(shape, prime.None, true) }

func (e *encoding) rule(shape *prime.Shape, held prime.Index, inTail bool) symbolic.Rule {
	d := e.describe([]option[*prime.Shape]{{shape, circuit.True}}, func(c reduced.ChannelID) circuit.Lit {
		return circuit.Const(held != prime.None && shape.Messages[held].Channel == c)
	})
	d.inTail, d.keepsHeads = circuit.Const(inTail), !inTail && held == prime.None
	rule, f := symbolic.Rule{Shape: shape, Held: held}, e.newFrame()
	f.cut = func() {
		if len(f.guards)+len(f.written) > 0 {
			rule.Stages = append(rule.Stages, f.stage())
		}
	}
	f.apply(d)
	f.cut()
	if rule.Stages == nil {
		rule.Stages = []symbolic.Stage{{}}
	}
	return rule
}

// stage turns the frame's changes into a relation, and starts afresh.
func (f *frame) stage() symbolic.Stage {
	s := symbolic.Stage{Conjuncts: f.guards}
	slices.SortFunc(f.written, func(a, b *field) int { return cmp.Compare(a.first, b.first) })
	for _, field := range f.written {
		s.Writes = append(s.Writes, field.bits()...)
		if update := f.equal(f.next(field), f.values[field]); update != circuit.True {
			s.Conjuncts = append(s.Conjuncts, update)
		}
	}
	f.guards, f.written = nil, nil
	clear(f.values)
	return s
}
