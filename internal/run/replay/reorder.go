package replay

import (
	"cmp"
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

// mostHeadChoices bounds the ways to choose which sender's message ends up at the head of each queue.
const mostHeadChoices = 64

// Reorder takes a run in which receivers may have let one sender overtake another. It keeps each
// process's own order, and finds an interleaving of the run, or of a part of it, that real queues
// allow and that reaches the property's target. If it finds none, it names the queues whose order
// the run breaks. It names none if the run would fail even with a queue for each sender.
func Reorder(m *process.Model, x process.Explorer, run Run, id ir.PropertyID) (*Execution, []process.Queue) {
	if e, err := Replay(m, x, run); err == nil && e.Reaches(id) {
		return e, nil
	}
	split := followSplit(m, x, run, id)
	if split == nil {
		return nil, nil
	}
	e, broken := split.join(id)
	if e == nil {
		// The steps that break the order may be ones that the target does not need.
		e, _ = split.trimmed(20*work.Millisecond, nil, func(e *Execution) bool { return e.Reaches(id) }).join(id)
	}
	if e != nil {
		return e, nil
	}
	slices.SortFunc(broken, func(a, b process.Queue) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Lane, b.Lane)) })
	return nil, slices.Compact(broken)
}

// followSplit takes the steps with a queue for each sender, until the target is reached.
// A process whose message has not come yet lets the others go first.
func followSplit(m *process.Model, x process.Explorer, run Run, id ir.PropertyID) *Execution {
	e := start(m, x, len(run))
	e.split = true
	passing := simulate.IsCondition(m.Properties[id].Kind) // the other targets are never left
	if passing && e.Reaches(id) {
		return e
	}
	pending := make([]Run, e.Processes)
	for _, step := range run {
		pending[step.Process] = append(pending[step.Process], step)
		for todo := []ir.ProcessID{step.Process}; len(todo) > 0; todo = todo[1:] {
			for p := todo[0]; len(pending[p]) > 0 && e.take(pending[p][0]) == nil; pending[p] = pending[p][1:] {
				if move := pending[p][0].Move; move.Op == ir.Send && move.Peer != p {
					todo = append(todo, move.Peer)
				}
				if passing && e.Reaches(id) {
					return e
				}
			}
		}
	}
	if passing || !e.Reaches(id) {
		return nil
	}
	return e
}

// join finds an order of a split execution's steps that real queues allow, or else the queues to blame.
func (e *Execution) join(id ir.PropertyID) (_ *Execution, broken []process.Queue) {
	arcs := e.demands()
	for _, heads := range e.headChoices(id) {
		arcs := slices.Clip(arcs)
		for _, head := range heads {
			for _, other := range e.offers(e.QueueOf(head)) {
				if other != head {
					arcs = append(arcs, graph.Arc[Index]{From: e.Messages[head].Sent, To: e.Messages[other].Sent})
				}
			}
		}
		g := graph.New(len(e.Run), arcs)
		cycle := g.Cycle()
		for i, before := range cycle {
			if a, b := e.Events[before], e.Events[cycle[(i+1)%len(cycle)]]; a.Process != b.Process && b.Op == ir.Send {
				broken = append(broken, e.QueueOf(b.Message))
			}
		}
		if cycle == nil {
			if real, err := Replay(e.Model, e.Explorer, e.Run.pick(g.Sorted(cmp.Compare))); err == nil && real.Reaches(id) {
				return real, nil
			}
		}
	}
	return nil, broken
}

// demands lists all that real queues demand of the order of the steps. A receive takes the oldest
// of equal messages, so its send is the same in every order. That send must come before those
// of the messages that are received later or never, unless the receiving state defers them.
func (e *Execution) demands() []graph.Arc[Index] {
	var arcs []graph.Arc[Index]
	previous := slices.Repeat([]Index{Never}, e.Processes)
	for i, event := range e.Events {
		if before := previous[event.Process]; before != Never {
			arcs = append(arcs, graph.Arc[Index]{From: before, To: Index(i)})
		}
		previous[event.Process] = Index(i)
	}
	// The messages of each queue, in the order of their receives.
	byReceipt := make([]MessageID, len(e.Messages))
	for id := range byReceipt {
		byReceipt[id] = MessageID(id)
	}
	slices.SortStableFunc(byReceipt, func(a, b MessageID) int {
		p, q := e.QueueOf(a), e.QueueOf(b)
		return cmp.Or(cmp.Compare(p.To, q.To), cmp.Compare(p.Lane, q.Lane), cmp.Compare(uint32(e.Messages[a].Received), uint32(e.Messages[b].Received)))
	})
	for i, id := range byReceipt {
		m := e.Messages[id]
		if m.Received == Never {
			continue
		}
		arcs = append(arcs, graph.Arc[Index]{From: m.Sent, To: m.Received})
		for _, laterID := range byReceipt[i+1:] {
			later := e.Messages[laterID]
			if e.Model.Queues == ir.Unordered || e.QueueOf(laterID) != e.QueueOf(id) {
				break
			}
			if e.reaction(e.From[m.Received], laterID).Deferred {
				continue
			}
			arcs = append(arcs, graph.Arc[Index]{From: m.Sent, To: later.Sent})
			if later.Received != Never && !e.Explorer.State(m.Channel.To, e.From[later.Received]).Defers {
				break // that one comes before all the rest
			}
		}
	}
	return arcs
}

// headChoices lists sets of unreceived messages that reach the target if each heads its queue.
func (e *Execution) headChoices(id ir.PropertyID) (choices [][]MessageID) {
	if e.Model.Properties[id].Kind != ir.Reception || e.Model.Queues == ir.Unordered {
		return [][]MessageID{nil}
	}
	for p := range ir.ProcessID(e.Processes) {
		if len(e.refusedBy(p)) == 0 {
			continue
		}
		own := [][]MessageID{nil}
		for _, lane := range e.listens(p) {
			var longer [][]MessageID
			for _, head := range slices.DeleteFunc(e.offers(process.Queue{To: p, Lane: lane}), e.takes) {
				for _, heads := range own {
					longer = append(longer, append(slices.Clip(heads), head))
				}
			}
			own = longer[:min(len(longer), mostHeadChoices)]
		}
		choices = append(choices, own...)
	}
	return choices[:min(len(choices), mostHeadChoices)]
}
