package encode

import (
	"symsync/internal/circuit"
	"symsync/internal/ir"
)

// apply performs an exchange.
func (f *frame) apply(d *description) {
	for _, r := range d.roles {
		f.choose(f.processes[r.process].state, r.acts)
		for _, path := range r.paths {
			f.walks = append(f.walks, f.Circuit.Implies(path.when, path.value))
		}
	}
	for _, t := range d.traffic {
		f.carry(t, d.keepsHeads)
	}
	if watched := f.Circuit.Or(d.inTail, d.holds); watched != circuit.False {
		f.monitor(d, watched)
		if f.coarse {
			f.orderCoarsely(d)
		}
	}
	f.orderExactly(d)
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

// monitor follows the conflict graph from the held message. The count stops at k + 1, and k + 2
// stands for "bad". At k = 1 any cycle is a violation, so post alone is needed.
func (f *frame) monitor(d *description, watched circuit.Lit) {
	c := f.Circuit
	var acting, following, owing, bad []circuit.Lit
	for _, r := range d.roles {
		fields := &f.processes[r.process]
		acting = append(acting, r.acts)
		following = append(following, c.And(r.acts, f.has(fields.post)))
		f.add(fields.post, watched, r.acts)
		if f.k > 1 {
			bad = append(bad, c.And(d.inTail, r.sends, f.has(fields.got)))
			f.add(fields.got, watched, r.receives)
			owing = append(owing, c.And(r.acts, f.choose(fields.owe, c.And(d.inTail, r.acts))[0]))
		}
	}
	later := c.And(d.inTail, c.Or(acting...))
	f.forbid(later, c.Or(following...).Not())
	if f.k == 1 {
		// A process that holds its own message is in post from the start, and must act again.
		for _, r := range d.roles {
			for _, in := range f.model.Processes[r.process].In {
				f.add(f.channels[in].second, d.inTail, r.acts)
			}
		}
		return
	}
	f.forbid(later, c.Or(owing...).Not())

	count, width := f.get(f.count), widthOf(f.count.size)
	size := make(number, width)
	for i := range size {
		size[i] = pick(c, d.size, func(n int) circuit.Lit { return c.And(watched, constant(n, width)[i]) })
	}
	total := f.sum(count, size)
	total = f.either(f.atMost(total, constant(f.k, width+1)), total[1:], constant(f.k+1, width))
	f.set(f.count, f.either(c.Or(append(bad, f.is(count, f.k+2))...), constant(f.k+2, width), total))
}

// orderCoarsely keeps one row for whichever mailbox has the held message: its front and box,
// counted from that message on. Leaving things out of B only adds runs, so a proof stands.
func (f *frame) orderCoarsely(d *description) {
	c := f.Circuit
	box := map[ir.ProcessID]circuit.Lit{} // what this exchange adds
	for _, s := range d.slots {
		toHolder := pick(c, s.to, func(p ir.ProcessID) circuit.Lit {
			return c.And(circuit.Const(f.rowOf[p] == nil), f.has(f.processes[p].holds))
		})
		hit := c.Or(
			pick(c, s.from, func(p ir.ProcessID) circuit.Lit { return f.has(f.processes[p].front) }),
			pick(c, s.to, func(p ir.ProcessID) circuit.Lit { return c.Or(f.has(f.processes[p].box), box[p]) }),
			c.And(toHolder, s.matched.Not()))
		f.forbid(toHolder, s.matched, hit)
		for _, from := range s.from {
			f.add(f.processes[from.value].front, from.when, hit)
		}
		for _, to := range s.to {
			box[to.value] = c.Or(box[to.value], c.And(to.when, s.matched, hit))
		}
	}
	for _, r := range d.roles {
		f.add(f.processes[r.process].box, box[r.process])
		f.add(f.processes[r.process].front, box[r.process])
	}
}

// orderExactly records in each exact row what must come after its mailbox's unmatched messages.
// Each row's update is a stage of its own, because their product suits no variable order.
func (f *frame) orderExactly(d *description) {
	for _, s := range d.slots {
		for _, to := range s.to {
			if own := f.rowOf[to.value]; own != nil {
				f.cut()
				f.enqueue(own, s, to.when)
			}
		}
		for _, r := range f.rows {
			f.cut()
			f.spread(r, s, d)
		}
	}
	// Only this exchange's receivers can be in a box and not yet in the front. A mailbox with one
	// sender then leaves the box: that sender is in the front, which says as much.
	for _, r := range f.rows {
		f.cut()
		for _, role := range d.roles {
			if p := role.process; role.receives != circuit.False {
				f.add(r.front[p], f.has(r.box[p]))
				if !f.model.Shared(p) {
					f.set(r.box[p], number{circuit.False})
				}
			}
		}
	}
}

func (f *frame) inSet(set []*field, members []option[ir.ProcessID]) circuit.Lit {
	return pick(f.Circuit, members, func(p ir.ProcessID) circuit.Lit { return f.has(set[p]) })
}

// enqueue updates the row of the message's own mailbox.
func (f *frame) enqueue(own *row, s slot, when circuit.Lit) {
	c := f.Circuit
	f.forbid(when, c.Or(s.matched, s.held), c.Or(f.inSet(own.front, s.from), f.has(own.box[own.owner])))
	for _, from := range s.from {
		f.add(own.front[from.value], when, from.when, s.matched.Not())
	}
}

// spread updates the row of another mailbox.
func (f *frame) spread(r *row, s slot, d *description) {
	c := f.Circuit
	watched := c.Or(d.inTail, d.holds)
	cutsHeld := func(r *row) circuit.Lit { return c.And(watched, f.has(r.cutsHeld)) }
	holds := func(p ir.ProcessID) circuit.Lit { return f.has(f.processes[p].holds) }
	own := pick(c, s.to, func(p ir.ProcessID) circuit.Lit { return circuit.Const(p == r.owner) })
	hit := c.And(own.Not(), c.Or(f.inSet(r.front, s.from), f.inSet(r.box, s.to), c.And(s.matched.Not(), cutsHeld(r), pick(c, s.to, holds))))
	if hit == circuit.False {
		return
	}
	for _, from := range s.from {
		f.add(r.front[from.value], hit, from.when)
	}
	var rows []option[*row]
	for _, to := range s.to {
		f.add(r.box[to.value], hit, to.when, s.matched)
		if other := f.rowOf[to.value]; other != nil && other != r {
			rows = append(rows, option[*row]{other, to.when})
		}
	}
	f.add(r.cutsHeld, hit, s.held)
	if merge := c.And(hit, c.Or(s.matched, s.held)); merge != circuit.False && rows != nil {
		for p := range r.front {
			f.add(r.front[p], merge, pick(c, rows, func(o *row) circuit.Lit { return f.has(o.front[p]) }))
			f.add(r.box[p], merge, pick(c, rows, func(o *row) circuit.Lit { return f.has(o.box[p]) }))
		}
		f.add(r.cutsHeld, merge, pick(c, rows, cutsHeld))
	}
	f.forbid(hit, c.Or(f.has(r.box[r.owner]), c.And(cutsHeld(r), holds(r.owner))))
}
