package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// The monitor follows the conflict graph from the held message. Its count stops at k + 1, and
// k + 2 stands for "bad". At k = 1 any cycle is a violation, so post alone is needed.

// StopCounting says that no exchange of more than k messages can start in the base, so that every
// violation is a bad cycle. It must come before any rule or goal of the tail is asked for.
func (e *encoding) StopCounting() { e.uncounted = true }

// follow is the monitor for bad cycles alone. A process's owe then says that a path with an edge from
// a receive to a send leads to it. That needs no choice and no count, so the tails are far smaller.
func (f *frame) follow(d *description, watched circuit.Lit) {
	c := f.Circuit
	var following, bad []circuit.Lit
	for _, r := range d.roles {
		fields := &f.processes[r.process]
		following = append(following, f.has(fields.post))
		bad = append(bad, c.Or(c.And(r.sends, f.has(fields.got)), f.has(fields.owe)))
	}
	f.forbid(d.inTail, c.Or(following...).Not())
	for _, r := range d.roles {
		fields := &f.processes[r.process]
		f.add(fields.post, watched)
		f.add(fields.owe, d.inTail, c.Or(bad...))
		// Once a process is on such a path, got tells nothing more.
		f.add(fields.got, watched, c.Or(r.receives, f.has(fields.owe)))
	}
}

func (f *frame) monitor(d *description, watched circuit.Lit) {
	if f.uncounted {
		f.follow(d, watched)
		return
	}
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
		// A process that holds its own message is in post from the start, and must act again.
		for _, in := range f.model.Processes[r.process].In {
			f.add(f.channels[in].second, d.inTail, r.acts)
		}
	}
	later := c.And(d.inTail, c.Or(acting...))
	f.forbid(later, c.Or(following...).Not())
	if f.k == 1 {
		return
	}
	// More than one may owe. That only makes a violation harder to reach, and the relation smaller.
	f.forbid(later, c.Or(owing...).Not())
	var counted []*field
	for _, r := range d.roles {
		if count := f.processes[r.process].count; !slices.Contains(counted, count) {
			counted = append(counted, count)
			f.count(count, d.size, watched, c.Or(bad...))
		}
	}
}

func (f *frame) count(in *field, sizes []option[int], watched, bad circuit.Lit) {
	c, count, width := f.Circuit, f.get(in), widthOf(in.size)
	size := make(number, width)
	for i := range size {
		size[i] = pick(c, sizes, func(n int) circuit.Lit { return c.And(watched, constant(n, width)[i]) })
	}
	total := f.sum(count, size)
	total = f.either(f.atMost(total, constant(f.k, width+1)), total[1:], constant(f.k+1, width))
	f.set(in, f.either(c.Or(bad, f.is(count, f.k+2)), constant(f.k+2, width), total))
}

// closes says that the held message, once it is received, is on a cycle that k forbids.
func (e *encoding) closes(c reduced.ChannelID) circuit.Lit {
	q := e.model.Channels[c].To
	if second := e.channels[c].second; second != nil {
		return e.flag(second)
	}
	if e.k == 1 {
		return e.flag(e.processes[q].post)
	}
	if e.uncounted {
		return e.flag(e.processes[q].owe)
	}
	count := e.processes[q].count
	all := []circuit.Lit{e.atMost(e.now(count), constant(e.k, widthOf(count.size))).Not()}
	for p, fields := range e.processes {
		if ir.ProcessID(p) != q && fields.count == count {
			all = append(all, e.flag(fields.owe).Not())
		}
	}
	return e.Circuit.And(all...)
}
