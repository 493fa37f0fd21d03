package encode

import (
	"cmp"
	"encoding/binary"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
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
	key := e.outline(shape, held, inTail)
	stages, known := e.stages[string(key)]
	if !known {
		stages = e.newStages(shape, held, inTail)
		e.stages[string(key)] = stages
	}
	return symbolic.Rule{Shape: shape, Held: held, Stages: stages}
}

// outline is all that a rule's stages depend on. Long bursts give thousands of shapes but few outlines.
func (e *encoding) outline(shape *prime.Shape, held prime.Index, inTail bool) (key []byte) {
	e.meter.Spend(work.Units(100 + 10*len(shape.Messages)))
	put := func(n int, flags ...bool) {
		for _, flag := range flags {
			if n *= 2; flag {
				n++
			}
		}
		key = binary.AppendUvarint(key, uint64(n))
	}
	watched := inTail || held != prime.None
	ordered := len(e.rows) > 0 || e.coarse && watched
	put(len(shape.Parts), inTail)
	if watched && !e.uncounted {
		put(len(shape.Messages), watched)
	} else {
		put(0, watched)
	}
	for _, part := range shape.Parts {
		put(int(part.Process), len(part.Sends) > 0, len(part.Receives) > 0)
	}
	var noted []prime.Index
	for i, m := range shape.Messages {
		if ordered || m.Ordinal == 0 || m.Head {
			noted = append(noted, prime.Index(i))
		}
	}
	if !ordered {
		slices.SortStableFunc(noted, func(a, b prime.Index) int { return cmp.Compare(shape.Messages[a].Channel, shape.Messages[b].Channel) })
	}
	for _, i := range noted {
		m := shape.Messages[i]
		put(int(m.Channel), m.Matched, m.Head, i == held)
		// The ordinal names the inputs of a payload that is stored.
		if m.Head && !inTail && len(e.model.Channels[m.Channel].Labels) > 1 && (i == held || !watched && e.channels[m.Channel].head != nil) {
			put(int(m.Ordinal))
		}
	}
	return key
}

func (e *encoding) newStages(shape *prime.Shape, held prime.Index, inTail bool) (stages []symbolic.Stage) {
	d := e.describe([]option[*prime.Shape]{{shape, circuit.True}}, func(c reduced.ChannelID) circuit.Lit {
		return circuit.Const(held != prime.None && shape.Messages[held].Channel == c)
	})
	d.inTail, d.keepsHeads = circuit.Const(inTail), !inTail && held == prime.None
	f := e.newFrame()
	f.cut = func() {
		if len(f.guards)+len(f.written) > 0 {
			stages = append(stages, f.stage())
		}
	}
	f.apply(d)
	f.cut()
	if stages == nil {
		return []symbolic.Stage{{}}
	}
	return stages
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
