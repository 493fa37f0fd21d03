package encode

import (
	"maps"
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// option is a value, and the condition under which it is the one meant.
type option[T any] struct {
	value T
	when  circuit.Lit
}

// description is an exchange, in terms that may be symbolic.
type description struct {
	roles   []role    // by rising process
	traffic []traffic // by rising channel
	slots   []slot    // its messages in order, if B has rows
	size    []option[int]
	inTail  circuit.Lit // a message was held before it
	holds   circuit.Lit // one of its own is held
	// The faults of pairwise queues are all seen in the base, so a tail need not keep heads.
	keepsHeads bool
}

// role is what one process does.
type role struct {
	process               ir.ProcessID
	acts, sends, receives circuit.Lit
}

// traffic is what one channel carries.
type traffic struct {
	channel                  reduced.ChannelID
	matched, unmatched, held circuit.Lit
	head                     []option[int32] // the ordinal of its first unmatched message
}

// slot is one message. If the exchange has fewer, it has no sender and no receiver.
type slot struct {
	from, to      []option[ir.ProcessID]
	matched, held circuit.Lit
}

// conditions gathers, for each value, the cases in which it is meant.
type conditions[T ~int | ~int32 | ~uint32] map[T][]circuit.Lit

func (c conditions[T]) add(value T, when circuit.Lit) { c[value] = append(c[value], when) }

func (c conditions[T]) options(in *circuit.Circuit) []option[T] {
	var all []option[T]
	for _, value := range slices.Sorted(maps.Keys(c)) {
		all = append(all, option[T]{value, in.Or(c[value]...)})
	}
	return all
}

// describe merges shapes, of which at most one is meant. holds says whether the first unmatched
// message on a channel is held.
func (e *encoding) describe(shapes []option[*prime.Shape], holds func(reduced.ChannelID) circuit.Lit) *description {
	c, d := e.Circuit, &description{}
	size, acts, sends, receives := conditions[int]{}, conditions[ir.ProcessID]{}, conditions[ir.ProcessID]{}, conditions[ir.ProcessID]{}
	used, matched, unmatched := conditions[reduced.ChannelID]{}, conditions[reduced.ChannelID]{}, conditions[reduced.ChannelID]{}
	heads := map[reduced.ChannelID]conditions[int32]{}
	for _, o := range shapes {
		e.meter.Spend(work.Units(500 * len(o.value.Messages)))
		size.add(len(o.value.Messages), o.when)
		for _, part := range o.value.Parts {
			acts.add(part.Process, o.when)
			if len(part.Sends) > 0 {
				sends.add(part.Process, o.when)
			}
			if len(part.Receives) > 0 {
				receives.add(part.Process, o.when)
			}
		}
		for _, m := range o.value.Messages {
			used[m.Channel] = nil
			if m.Matched && m.Ordinal == 0 {
				matched.add(m.Channel, o.when)
			}
			if m.Head {
				unmatched.add(m.Channel, o.when)
				if heads[m.Channel] == nil {
					heads[m.Channel] = conditions[int32]{}
				}
				heads[m.Channel].add(m.Ordinal, o.when)
			}
		}
	}
	d.size = size.options(c)
	for _, o := range acts.options(c) {
		p := o.value
		d.roles = append(d.roles, role{p, o.when, c.Or(sends[p]...), c.Or(receives[p]...)})
	}
	for _, o := range used.options(c) {
		id := o.value
		d.traffic = append(d.traffic, traffic{id, c.Or(matched[id]...), c.Or(unmatched[id]...), holds(id), heads[id].options(c)})
		d.holds = c.Or(d.holds, holds(id))
	}
	if e.coarse || len(e.rows) > 0 {
		for i := range d.size[len(d.size)-1].value {
			d.slots = append(d.slots, e.slot(shapes, i, holds))
		}
	}
	return d
}

func (e *encoding) slot(shapes []option[*prime.Shape], i int, holds func(reduced.ChannelID) circuit.Lit) slot {
	c := e.Circuit
	from, to, heads := conditions[ir.ProcessID]{}, conditions[ir.ProcessID]{}, conditions[reduced.ChannelID]{}
	var matched, held []circuit.Lit
	e.meter.Spend(work.Units(80 * len(shapes)))
	for _, o := range shapes {
		if i >= len(o.value.Messages) {
			continue
		}
		m := o.value.Messages[i]
		from.add(e.model.Channels[m.Channel].From, o.when)
		to.add(e.model.Channels[m.Channel].To, o.when)
		if m.Matched {
			matched = append(matched, o.when)
		}
		if m.Head {
			heads.add(m.Channel, o.when)
		}
	}
	for _, o := range heads.options(c) {
		held = append(held, c.And(o.when, holds(o.value)))
	}
	return slot{from.options(c), to.options(c), c.Or(matched...), c.Or(held...)}
}

// pick is the result for the option that is meant, or False if none is.
func pick[T any](c *circuit.Circuit, options []option[T], result func(T) circuit.Lit) circuit.Lit {
	cases := make([]circuit.Lit, len(options))
	for i, o := range options {
		cases[i] = c.And(o.when, result(o.value))
	}
	return c.Or(cases...)
}
