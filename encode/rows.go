package encode

import (
	"symsync/internal/search/exchanges/circuit"
	"symsync/ir"
)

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
func (f *frame) orderExactly(d *description, watched circuit.Lit) {
	for _, s := range d.slots {
		var own []option[*row]
		for _, to := range s.to {
			if r := f.rowOf[to.value]; r != nil {
				f.cut()
				f.enqueue(r, s, to.when)
				own = append(own, option[*row]{r, to.when})
			}
		}
		f.cut()
		destination := f.contents(own, watched)
		for _, r := range f.rows {
			f.cut()
			f.spread(r, s, destination, watched)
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

// contents is the value of the row that is meant.
type contents struct {
	front, box []circuit.Lit // by process; nil if no row can be meant
	cutsHeld   circuit.Lit
}

func (f *frame) contents(rows []option[*row], watched circuit.Lit) contents {
	if rows == nil {
		return contents{}
	}
	c := f.Circuit
	all := contents{cutsHeld: c.And(watched, pick(c, rows, func(r *row) circuit.Lit { return f.has(r.cutsHeld) }))}
	for p := range f.processes {
		all.front = append(all.front, pick(c, rows, func(r *row) circuit.Lit { return f.has(r.front[p]) }))
		all.box = append(all.box, pick(c, rows, func(r *row) circuit.Lit { return f.has(r.box[p]) }))
	}
	return all
}

// spread updates the row of another mailbox.
func (f *frame) spread(r *row, s slot, destination contents, watched circuit.Lit) {
	c := f.Circuit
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
	for _, to := range s.to {
		f.add(r.box[to.value], hit, to.when, s.matched)
	}
	f.add(r.cutsHeld, hit, s.held)
	merge := c.And(hit, c.Or(s.matched, s.held))
	for p := range destination.front {
		f.add(r.front[p], merge, destination.front[p])
		f.add(r.box[p], merge, destination.box[p])
	}
	f.add(r.cutsHeld, merge, destination.cutsHeld)
	f.forbid(hit, c.Or(f.has(r.box[r.owner]), c.And(cutsHeld(r), holds(r.owner))))
}
