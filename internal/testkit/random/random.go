// Package random makes small systems for tests, with each kind of queue. They are drawn so
// that crossing messages, bad cycles and unreceived messages are common.
package random

import (
	"fmt"

	"pgregory.net/rapid"

	"symsync/ir"
)

// Features are what a system may have besides sends and receives.
type Features struct {
	Silent bool // silent steps
	End    bool // end states
	Claims bool // failed assertions, invariants and goals
	Loss   bool // sends that may be lost
	// AllQueues adds unordered queues and channels to mailboxes and pairwise queues.
	AllQueues bool
}

// Everything turns on the features that every method supports.
var Everything = Features{Silent: true, End: true, Claims: true}

// Networks adds lost messages and all kinds of queue to Everything.
var Networks = Features{Silent: true, End: true, Claims: true, Loss: true, AllQueues: true}

// Acyclic draws systems without loops, of which the oracle can try every run.
func Acyclic(features Features) *rapid.Generator[*ir.System] { return generator(features, false) }

// Cyclic draws systems with loops, for which the oracle mostly gives lower bounds.
func Cyclic(features Features) *rapid.Generator[*ir.System] { return generator(features, true) }

func generator(features Features, loops bool) *rapid.Generator[*ir.System] {
	return rapid.Custom(func(t *rapid.T) *ir.System {
		d := newDraft(t, loops)
		switch d.below(8) {
		case 3:
			d.start(ir.Queues(d.below(2)), 2+d.below(3))
			d.scatter()
		case 4, 5:
			d.start(ir.Queues(d.below(2)), 2+d.below(4))
			d.project(d.ring())
		case 6, 7:
			d.start(ir.Mailbox, 3+d.below(3))
			d.project(d.knot())
		default:
			d.start(ir.Queues(d.below(2)), 2+d.below(4))
			d.project(d.run())
		}
		d.decorate(features)
		d.cover()
		return d.sys
	})
}

// A draft is a system being drawn. Without loops, each transition leads to a later state.
type draft struct {
	*rapid.T
	sys    *ir.System
	loops  bool
	labels int
}

func newDraft(t *rapid.T, loops bool) *draft {
	d := &draft{T: t, loops: loops, sys: &ir.System{Labels: []string{"a", "b", "c"}}}
	d.labels = 1 + d.below(len(d.sys.Labels))
	return d
}

func (d *draft) start(queues ir.Queues, processes int) {
	d.sys.Queues = queues
	for p := range ir.ProcessID(processes) {
		d.sys.Processes = append(d.sys.Processes, ir.Process{Name: fmt.Sprint("P", p)})
		d.addState(p)
	}
}

var coin = rapid.Bool()

// below draws evenly but for rounding, where rapid's integers favour the ends of their range.
// It shrinks towards 0.
func (d *draft) below(n int) int {
	value, span := 0, 1
	for span < n || span%n != 0 && span < 4*n {
		value, span = 2*value, 2*span
		if coin.Draw(d.T, "bit") {
			value++
		}
	}
	return value * n / span
}

func (d *draft) oneIn(n int) bool { return d.below(n) == n-1 }

func (d *draft) process() ir.ProcessID { return ir.ProcessID(d.below(len(d.sys.Processes))) }
func (d *draft) label() ir.LabelID     { return ir.LabelID(d.below(d.labels)) }

func (d *draft) state(p ir.ProcessID) ir.StateID {
	return ir.StateID(d.below(len(d.sys.Processes[p].States)))
}

// peer is rarely p itself.
func (d *draft) peer(p ir.ProcessID) ir.ProcessID {
	n := len(d.sys.Processes)
	if d.oneIn(16) {
		return p
	}
	return ir.ProcessID((int(p) + 1 + d.below(n-1)) % n)
}

func (d *draft) addState(p ir.ProcessID) ir.StateID {
	states := &d.sys.Processes[p].States
	*states = append(*states, ir.State{Name: fmt.Sprint("s", len(*states))})
	return ir.StateID(len(*states) - 1)
}

func (d *draft) connect(p ir.ProcessID, from ir.StateID, action ir.Action, to ir.StateID) {
	state := &d.sys.Processes[p].States[from]
	for _, t := range state.Out {
		if t.Action == action && t.To == to {
			return
		}
	}
	state.Out = append(state.Out, ir.Transition{Action: action, To: to})
}

// branch adds a transition between random states of p, or to a new one.
func (d *draft) branch(p ir.ProcessID, action ir.Action) {
	from, to := d.state(p), d.state(p)
	if !d.loops && from >= to || d.oneIn(4) {
		to = d.addState(p)
	}
	d.connect(p, from, action, to)
}

// action is a send, or a receive that is most often of something that is sent.
func (d *draft) action(p ir.ProcessID) ir.Action {
	if d.oneIn(2) {
		return ir.Action{Op: ir.Send, Peer: d.peer(p), Label: d.label()}
	}
	receives := d.arrivals(p)
	if len(receives) == 0 || d.oneIn(8) {
		return ir.Action{Op: ir.Receive, Peer: d.peer(p), Label: d.label()}
	}
	return receives[d.below(len(receives))]
}

// arrivals has a receive for each send to p.
func (d *draft) arrivals(p ir.ProcessID) (receives []ir.Action) {
	for q, sender := range d.sys.Processes {
		for _, state := range sender.States {
			for _, t := range state.Out {
				if t.Op == ir.Send && t.Peer == p {
					receives = append(receives, ir.Action{Op: ir.Receive, Peer: ir.ProcessID(q), Label: t.Label})
				}
			}
		}
	}
	return receives
}

// scatter draws automata with no plan behind them.
func (d *draft) scatter() {
	for range 4 + d.below(12) {
		p := d.process()
		d.branch(p, d.action(p))
	}
}

// cover makes a part of each state and each transition.
func (d *draft) cover() {
	part := func(kind ir.PartKind, name string) []ir.PartID {
		d.sys.Parts = append(d.sys.Parts, ir.Part{Kind: kind, Name: name})
		return []ir.PartID{ir.PartID(len(d.sys.Parts) - 1)}
	}
	for _, p := range d.sys.Processes {
		for s := range p.States {
			state := &p.States[s]
			name := p.Name + "." + state.Name
			state.Covers = part(ir.StatePart, name)
			for i := range state.Out {
				state.Out[i].Covers = part(ir.HandlerPart, fmt.Sprint("transition ", i, " in ", name))
			}
		}
	}
}
