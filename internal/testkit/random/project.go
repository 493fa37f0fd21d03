package random

import (
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// A script is what each process does, in order.
type script [][]ir.Action

// run draws a real run. Its queues may be pairwise where the system has mailboxes, which gives
// scripts that only the order of some mailbox rules out.
func (d *draft) run() script {
	type message struct {
		process.Channel
		label ir.LabelID
	}
	pairwise := d.sys.Queues == ir.Pairwise || d.oneIn(2)
	s := make(script, len(d.sys.Processes))
	var flying []message
	receive := func() {
		chosen := flying[d.below(len(flying))]
		head := slices.IndexFunc(flying, func(m message) bool { return m.To == chosen.To && (!pairwise || m.From == chosen.From) })
		m := flying[head]
		flying = slices.Delete(flying, head, head+1)
		s[m.To] = append(s[m.To], ir.Action{Op: ir.Receive, Peer: m.From, Label: m.label})
	}
	lag := 1 + d.below(5) // how many messages tend to be on their way
	for range 3 + d.below(7) {
		from := d.process()
		m := message{process.Channel{From: from, To: d.peer(from)}, d.label()}
		flying = append(flying, m)
		s[from] = append(s[from], ir.Action{Op: ir.Send, Peer: m.To, Label: m.label})
		for len(flying) > d.below(2*lag) {
			receive()
		}
	}
	for left := max(0, d.below(5)-2); len(flying) > left; {
		receive()
	}
	return s
}

// ring draws a conflict cycle and then asks nothing of its order, so it may well be impossible.
// Messages that are never received go in between: they tie the order of third mailboxes to it.
func (d *draft) ring() script {
	s := make(script, len(d.sys.Processes))
	type end struct {
		p      ir.ProcessID
		action ir.Action
	}
	start := d.process()
	p, length := start, 2+d.below(4)
	var first, previous end
	for i := range length {
		q := d.peer(p)
		if i == length-1 {
			q = start
		}
		// The message has one end at p and one at q. At p it follows the one before.
		here, there := ir.Action{Op: ir.Receive, Peer: q, Label: d.label()}, ir.Action{Op: ir.Send, Peer: p}
		if there.Label = here.Label; d.oneIn(3) {
			here.Op, there.Op = there.Op, here.Op
		}
		if i == 0 {
			first = end{p, here}
		} else {
			s[p] = d.weave(s[p], previous.action, here)
		}
		previous, p = end{q, there}, q
	}
	s[first.p] = d.weave(s[first.p], previous.action, first.action)
	for range d.below(5) {
		p := d.process()
		s[p] = d.weave(s[p], ir.Action{Op: ir.Send, Peer: d.peer(p), Label: d.label()})
	}
	return s
}

// weave inserts actions in their order. Sends lean to the front, or little could ever run.
func (d *draft) weave(line []ir.Action, actions ...ir.Action) []ir.Action {
	at := 0
	for _, action := range actions {
		room := len(line) - at + 1
		a, b := d.below(room), d.below(room)
		if action.Op == ir.Send {
			at += min(a, b)
		} else {
			at += max(a, b)
		}
		line = slices.Insert(line, at, action)
		at++
	}
	return line
}

// project makes each process follow its line of the script, and adds a few branches.
func (d *draft) project(s script) {
	for i, line := range s {
		p, at := ir.ProcessID(i), ir.StateID(0)
		for j, action := range line {
			var next ir.StateID
			switch {
			case !d.loops || j < len(line)-1 || d.oneIn(4):
				next = d.addState(p)
			case d.oneIn(4):
				next = d.state(p)
			}
			d.connect(p, at, action, next)
			at = next
		}
	}
	for range d.below(4) {
		p := d.process()
		d.branch(p, d.action(p))
	}
}
