package random

import "symsync/ir"

// knot draws a script that the order of mailboxes alone rules out, or very nearly. Each link is a
// mailbox that takes one sender's message ahead of another's, and the later sender goes on to
// send the next link's earlier message. The links close a circle.
func (d *draft) knot() script {
	s := make(script, len(d.sys.Processes))
	message := func(from, to ir.ProcessID) (send, receive ir.Action) {
		label := d.label()
		return ir.Action{Op: ir.Send, Peer: to, Label: label}, ir.Action{Op: ir.Receive, Peer: from, Label: label}
	}
	// Senders come from the front and mailboxes from the back, so that they are mostly apart.
	links, last := 2+d.below(4)/3, ir.ProcessID(len(s)-1)
	ahead, behind := make([]ir.Action, links), make([]ir.Action, links)
	takes := make(script, len(s))
	var owners []ir.ProcessID
	for i := range links {
		owner := max(last-ir.ProcessID(i), 0)
		if d.oneIn(4) {
			owner = d.process()
		}
		var first, second ir.Action
		ahead[i], first = message(ir.ProcessID(i), owner)
		behind[i], second = message(ir.ProcessID((i+1)%links), owner)
		taken := [][]ir.Action{{first}, {first}, {first}, {first}, {first, second}, {first, second}, {first, second}, {second, first}}
		takes[owner], owners = d.weave(takes[owner], taken[d.below(len(taken))]...), append(owners, owner)
	}
	for i := range links {
		s[i] = []ir.Action{behind[(i+links-1)%links], ahead[i]}
	}
	for p := range s {
		if d.oneIn(4) {
			s[p] = d.weave(s[p], takes[p]...)
		} else {
			s[p] = append(s[p], takes[p]...)
		}
	}
	// Further messages force an order on the exchanges, which decides what must be remembered.
	for range d.below(3) {
		from := d.process()
		to := d.peer(from)
		send, receive := message(from, to)
		s[from] = d.weave(s[from], send)
		s[to] = d.weave(s[to], receive)
	}
	// A token passes through the mailboxes' owners, so that one local state shows whether all got through.
	for i := 1; i < links; i++ {
		send, receive := message(owners[i-1], owners[i])
		s[owners[i-1]] = append(s[owners[i-1]], send)
		s[owners[i]] = append(s[owners[i]], receive)
	}
	return s
}
