package random

import (
	"fmt"

	"symsync/ir"
)

// decorate gives the system each allowed feature about half of the time.
func (d *draft) decorate(features Features) {
	if features.Silent && d.oneIn(2) {
		for range 1 + d.below(3) {
			d.branch(d.process(), ir.Action{Op: ir.Silent})
		}
	}
	if features.Loss && d.oneIn(2) {
		d.lose(d.label())
	}
	if features.AllQueues && d.oneIn(2) {
		d.sys.Queues = ir.Unordered
		if d.oneIn(2) {
			d.sys.Queues = ir.Channels
			for range d.sys.Labels {
				d.sys.Lanes = append(d.sys.Lanes, ir.Lane(d.below(2)))
			}
		}
	}
	if features.End && d.oneIn(2) {
		for _, p := range d.sys.Processes {
			for s := range p.States {
				p.States[s].End = d.oneIn(2)
			}
		}
	}
	if features.Claims && d.oneIn(2) {
		if d.oneIn(2) {
			d.assertion()
		}
		for i := range 1 + d.below(2) {
			kind := []ir.Kind{ir.Invariant, ir.Reachable}[d.below(2)]
			d.sys.Claims = append(d.sys.Claims, ir.Property{Kind: kind, Name: fmt.Sprint("Claim", i), Target: d.formula(2)})
		}
	}
}

// lose lets most sends of a label be lost.
func (d *draft) lose(label ir.LabelID) {
	for _, p := range d.sys.Processes {
		for s := range p.States {
			for _, t := range p.States[s].Out {
				if t.Op == ir.Send && t.Label == label && !d.oneIn(8) {
					t.Op, t.Lost = ir.Silent, true
					p.States[s].Out = append(p.States[s].Out, t)
				}
			}
		}
	}
}

// assertion adds a way for one process to fail.
func (d *draft) assertion() {
	p := d.process()
	from, action := d.state(p), d.action(p)
	failed := d.addState(p)
	d.connect(p, from, action, failed)
	states := d.sys.Processes[p].States
	states[failed].Failure = "false"
	target := &ir.Formula{Op: ir.In, Process: p, States: make([]bool, len(states))}
	target.States[failed] = true
	d.sys.Claims = append(d.sys.Claims, ir.Property{Kind: ir.Assertion, Name: "false", Target: target})
}

// formula leans to conjunctions, which are the targets that are hard to reach.
func (d *draft) formula(depth int) *ir.Formula {
	if depth == 0 || d.oneIn(4) {
		p := d.process()
		f := &ir.Formula{Op: ir.In, Process: p, States: make([]bool, len(d.sys.Processes[p].States))}
		for range 1 + d.below(3) {
			f.States[d.state(p)] = true
		}
		return f
	}
	f := &ir.Formula{Op: []ir.Connective{ir.And, ir.And, ir.Or, ir.Not}[d.below(4)], Args: []*ir.Formula{d.formula(depth - 1)}}
	if f.Op != ir.Not {
		f.Args = append(f.Args, d.formula(depth-1))
	}
	return f
}
