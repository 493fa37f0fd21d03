package encode

import (
	"symsync/internal/search/exchanges/circuit"
)

// apply performs an exchange. The processes' next states are left for their paths to constrain.
func (f *frame) apply(d *description) {
	for _, r := range d.roles {
		f.choose(f.processes[r.process].state, r.acts)
	}
	for _, t := range d.traffic {
		f.carry(t, d.keepsHeads)
	}
	watched := f.Circuit.Or(d.inTail, d.holds)
	if watched != circuit.False {
		f.monitor(d, watched)
		if f.coarse {
			f.orderCoarsely(d)
		}
	}
	f.orderExactly(d, watched)
}

// carry keeps a channel first-in, first-out: behind an unmatched message it matches nothing more.
func (f *frame) carry(t traffic, keepsHeads bool) {
	c, fields, channel := f.Circuit, &f.channels[t.channel], &f.model.Channels[t.channel]
	f.forbid(c.Or(t.matched, t.held), f.has(fields.blocked))
	f.forbid(t.held, t.unmatched.Not())
	f.add(fields.blocked, t.unmatched)
	f.add(f.processes[channel.To].holds, t.held)
	// record stores a code for the first unmatched payload.
	record := func(into *field, condition circuit.Lit, code func(payload int) int) {
		if condition == circuit.False {
			return
		}
		value := make(number, widthOf(into.size))
		for i := range value {
			value[i] = pick(c, t.head, func(ordinal int32) circuit.Lit {
				return f.tabulate(f.payload(t.channel, ordinal), len(channel.Labels), func(payload int) circuit.Lit {
					return constant(code(payload), len(value))[i]
				})
			})
		}
		f.set(into, f.either(condition, value, f.get(into)))
	}
	record(fields.held, t.held, func(payload int) int { return payload + 1 })
	if keepsHeads && fields.head != nil {
		record(fields.head, c.And(t.unmatched, f.is(f.get(fields.head), 0)), func(payload int) int { return int(fields.kindOf[payload]) + 1 })
	}
}
