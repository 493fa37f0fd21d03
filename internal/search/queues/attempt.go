package queues

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// An attempt follows one recipe, and starts again whenever it has learned something.
type attempt struct {
	recipe
	*work.Task
	model  *process.Model
	engine Engine
	isOpen func(ir.PropertyID) bool
	// The bound grows up to this. If it is 0, the search must be complete to be of use.
	lastBound int

	explorer  process.Explorer
	wires     []network.Wire
	overflows map[network.Wire]int // how often the wire's queue was full
	lessons   []lesson

	// Of the current search:
	net     *network.Network
	reached []bool   // by property, whether by a real run or not
	later   []lesson // those on goals, which can wait since a walk may yet reach them

	reports []Report
}

var (
	errAgain   = errors.New("the plan has changed")
	errUseless = errors.New("the search can tell nothing more")
)

func (a *attempt) run(context.Context) error {
	a.Meter.Enter("queues")
	a.explorer, a.overflows = a.model.Open(a.Meter), map[network.Wire]int{}
	if a.wires == nil {
		a.wires = network.Survey(a.model, a.explorer, a.Meter)
	}
	for {
		switch err := work.Run(a.search); err {
		case errAgain:
		case errUseless:
			return nil
		default:
			return err
		}
	}
}

func (a *attempt) search() {
	a.lessons = slices.DeleteFunc(a.lessons, a.isMoot)
	a.reached, a.later = make([]bool, len(a.model.Properties)), nil
	a.net = network.New(a.model, a.explorer, a.Meter, a.plan())
	if a.lastBound == 0 {
		a.probe()
	}
	summary := a.engine(a.net, a)
	a.adapt()
	a.report(summary)
	switch a.later = slices.DeleteFunc(a.later, a.isMoot); {
	case len(a.later) > 0:
		a.lessons = append(a.lessons, a.later...)
	case len(a.net.Full) > 0 && a.bound < a.lastBound:
		a.bound = min(a.bound+(a.bound+2)/3, a.lastBound)
	default:
		return
	}
	work.Halt(errAgain)
}

func (a *attempt) isMoot(l lesson) bool { return !a.isOpen(l.property) }

func (a *attempt) wanted() (ids []ir.PropertyID) {
	for id := range ir.PropertyID(len(a.model.Properties)) {
		if a.model.Properties[id].Kind <= ir.Reachable && a.isOpen(id) && !a.reached[id] {
			ids = append(ids, id)
		}
	}
	return ids
}

// Wanted also ends a search that has become pointless.
func (a *attempt) Wanted() []ir.PropertyID {
	a.adapt()
	if slices.ContainsFunc(a.lessons, a.isMoot) {
		work.Halt(errAgain)
	}
	wanted := a.wanted()
	if len(wanted) == 0 && !a.plain {
		if a.lessons = append(a.lessons, a.later...); slices.ContainsFunc(a.later, func(l lesson) bool { return !a.isMoot(l) }) {
			work.Halt(errAgain)
		}
		work.Halt(errUseless)
	}
	return wanted
}

// adapt starts again if the network has turned out not to hold every run, unless that is by design.
func (a *attempt) adapt() {
	if len(a.net.Missing) > 0 {
		a.wires = network.SortWires(slices.Concat(a.wires, a.net.Missing))
		work.Halt(errAgain)
	}
	if len(a.net.Full) == 0 || a.lastBound > 0 {
		return
	}
	for _, q := range a.net.Full {
		queue := &a.net.Queues[q]
		if !a.canClimb(queue) {
			work.Halt(errUseless)
		}
		for _, w := range queue.Wires {
			a.overflows[w]++
		}
	}
	work.Halt(errAgain)
}

// Reached reports the run if real queues allow it in some order, and otherwise learns from it.
func (a *attempt) Reached(id ir.PropertyID, steps []*network.Step) {
	a.adapt()
	a.reached[id] = true
	run := network.RunOf(steps)
	a.Meter.Spend(work.Units(2000 * len(run)))
	real, join := replay.Reorder(a.model, a.explorer, run, id)
	if real != nil {
		a.reports = append(a.reports, Report{Reached: id, Run: real.Detach()})
		return
	}
	if a.net.IsReal() {
		work.Halt(fmt.Errorf("%w: the run of the queues to %v does not replay", work.ErrInternal, a.model.Properties[id].Kind))
	}
	l := lesson{property: id, join: slices.DeleteFunc(join, a.net.Joined)}
	if len(l.join) == 0 {
		for _, q := range a.net.Blame(steps, id) {
			if queue := &a.net.Queues[q]; !queue.IsExact() && a.canClimb(queue) {
				l.climb = append(l.climb, queue.Wires...)
			}
		}
		if a.inStep && len(l.climb) > 0 {
			l.climb = a.wires
		}
	}
	switch {
	case len(l.join)+len(l.climb) == 0:
	case a.model.Properties[id].Kind == ir.Reachable:
		a.later = append(a.later, l)
	default:
		a.lessons = append(a.lessons, l)
		work.Halt(errAgain)
	}
}

// doubts counts the open safety properties that the current search cannot prove.
func (a *attempt) doubts() (n int) {
	for id, reached := range a.reached {
		if reached && a.isOpen(ir.PropertyID(id)) && a.model.Properties[id].Kind != ir.Reachable {
			n++
		}
	}
	return n
}

// report tells what a search that has ended has shown.
func (a *attempt) report(summary network.Summary) {
	n := a.net
	if a.plain {
		a.reports = append(a.reports, Report{Bounded: &Bounded{a.bound, len(n.Full) == 0, n.Longest, uint64(min(summary.Configurations, 1<<63))}})
	}
	if len(n.Full) > 0 {
		return
	}
	cover := &Cover{Impossible: a.wanted(), Coverage: n.Coverage(), Nodes: summary.Nodes}
	cover.Proof, cover.Layout = *ProofOf(n, summary), n.Layout(summary)
	cover.Explorer, cover.Task, cover.States = a.explorer, a.Task, n.States()
	a.reports = append(a.reports, Report{Cover: cover})
}

// ProofOf describes a search that has covered every run.
func ProofOf(n *network.Network, summary network.Summary) *Proof {
	proof := &Proof{Configurations: summary.Configurations, Queues: len(n.Queues), LongestQueue: n.Longest}
	for _, q := range n.Queues {
		if !q.IsExact() {
			if proof.Folded++; !slices.Contains(proof.Folds, q.Fold.String()) {
				proof.Folds = append(proof.Folds, q.Fold.String())
			}
		}
	}
	return proof
}
