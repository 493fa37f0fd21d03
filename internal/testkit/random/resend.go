package random

import (
	"slices"

	"pgregory.net/rapid"

	"symsync/ir"
)

// Resending draws systems whose queues mostly grow for ever. Their processes repeat messages and
// bear repeats, so that many faults hang on the order or the number of the copies.
func Resending(features Features) *rapid.Generator[*ir.System] {
	return rapid.Custom(func(t *rapid.T) *ir.System {
		d := newDraft(t, true)
		d.labels = max(d.labels, 2)
		d.start(ir.Queues(d.below(2)), 2+d.below(4)/3+d.below(8)/7)
		if d.oneIn(2) {
			d.project(d.run())
			d.resend()
		}
		for range d.below(2) + 1 {
			d.stream()
		}
		for p := range ir.ProcessID(len(d.sys.Processes)) {
			if !d.oneIn(4) {
				d.bear(p)
			}
		}
		d.decorate(features)
		d.cover()
		return d.sys
	})
}

// resend lets a process repeat some of its sends, in the state that each leads to.
func (d *draft) resend() {
	for i, p := range d.sys.Processes {
		for _, state := range p.States {
			for _, t := range state.Out {
				if t.Op == ir.Send && d.oneIn(4) {
					d.connect(ir.ProcessID(i), t.To, t.Action, t.To)
				}
			}
		}
	}
}

// stream has one process send a word of the form u v* w, or (u v* w)*, and another expect the same
// or nearly so.
func (d *draft) stream() {
	from := d.process()
	to := d.peer(from)
	var words [3][]ir.LabelID
	for i := range words {
		for range d.below(3) + i%2 {
			words[i] = append(words[i], d.label())
		}
	}
	again := d.oneIn(4)
	sent := words
	if d.oneIn(3) { // a few copies only, which a fold must not mistake for many
		sent = [3][]ir.LabelID{slices.Concat(words[0], slices.Repeat(words[1], 1+d.below(4)), words[2])}
	}
	d.spell(from, ir.Action{Op: ir.Send, Peer: to}, sent, again)
	switch i := d.below(3); d.below(6) {
	case 3:
		words[i] = append(words[i], d.label())
	case 4:
		words[i] = slices.Concat(words[i], words[1])
	case 5:
		words[0] = slices.Concat(words[0], words[1], words[1], words[1])
	}
	d.spell(to, ir.Action{Op: ir.Receive, Peer: from}, words, again)
}

func (d *draft) spell(p ir.ProcessID, action ir.Action, words [3][]ir.LabelID, again bool) {
	start := d.state(p)
	at := start
	for i, word := range words {
		first := at
		for j, label := range word {
			next := first
			switch last := j == len(word)-1; {
			case last && i == 2 && again:
				next = start
			case !last || i != 1:
				next = d.addState(p)
			}
			action.Label = label
			d.connect(p, at, action, next)
			at = next
		}
	}
}

// bear makes p drop nearly every message that it would otherwise refuse.
func (d *draft) bear(p ir.ProcessID) {
	arrivals, strict := d.arrivals(p), d.oneIn(4)
	for s, state := range d.sys.Processes[p].States {
		if state.Rest() == ir.Busy || strict && d.oneIn(4) {
			continue
		}
		for _, receive := range arrivals {
			if !slices.ContainsFunc(state.Out, func(t ir.Transition) bool { return t.Action == receive }) {
				d.connect(p, ir.StateID(s), receive, ir.StateID(s))
			}
		}
	}
}
