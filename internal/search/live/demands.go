package live

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/process"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// An event is being in one of some configurations, or making one of some steps.
type event struct {
	at    *ir.Formula
	steps steps
}

// A demand says that if each of its causes happens again and again, then so does its answer.
// A run that ends counts as staying in its last configuration.
type demand struct {
	causes  []event
	answer  event
	implied bool // a run that ends meets it if it meets the others
}

// fairness lists the demands that the runs of some scheduler meet, as the network shows them.
// Each holds of real queues, so a fold or a split can only leave too many runs fair.
type fairness struct {
	*terms
	// If eager, the scheduler also takes turns among all choices, and serves any queue that is
	// ready again and again. Such a run starts from every configuration, so whatever all of them
	// do is possible. If not, the runs are the fair ones of an eventually claim.
	eager   bool
	demands []demand
	inboxes []*inbox // by queue
}

// An inbox is one real queue.
type inbox struct {
	lane      []network.QueueID
	listeners []listener
	served    steps
	away      *ir.Formula // its receiver may never be between handlers again
}

func newFairness(t *terms, eager bool) *fairness {
	f := &fairness{terms: t, eager: eager, inboxes: make([]*inbox, len(t.Queues))}
	for p := range ir.ProcessID(len(t.In)) {
		f.ofProcess(p)
	}
	var costly []demand // they have two causes, so a search must try both ways to avoid them
	for _, lane := range t.lanes {
		box := f.ofInbox(lane)
		for _, q := range lane {
			folded := !t.Queues[q].IsExact()
			if !folded && (t.isBag() && !eager || !t.isBag() && len(lane) == 1) {
				continue
			}
			for _, c := range t.classes(q, folded) {
				present := event{at: t.mustHold(c)}
				if folded {
					present.steps = t.putting(c)
					// What is taken again and again is appended again and again.
					f.demand(event{steps: t.taking(c)}, event{steps: present.steps})
				}
				first, others := f.ofMessage(box, c, present)
				f.demands, costly = append(f.demands, first...), append(costly, others...)
			}
		}
	}
	f.demands = append(f.demands, costly...)
	return f
}

func (f *fairness) demand(cause, answer event) {
	if cause.at != nil || len(cause.steps) > 0 {
		f.demands = append(f.demands, demand{causes: []event{cause}, answer: answer})
	}
}

func opens(task process.Task) func(*process.State) bool {
	return func(s *process.State) bool {
		return slices.ContainsFunc(s.Own, func(m process.Move) bool { return m.Task == task })
	}
}

func taskOf(s *network.Step) process.Task { return s.Moves[0].Task }

func (f *fairness) ofProcess(p ir.ProcessID) {
	if f.eager {
		f.demand(event{at: f.in(p, func(s *process.State) bool { return len(s.Own) > 0 })}, event{steps: f.made[p]})
		f.ofChoices(p)
		return
	}
	f.demand(event{at: f.in(p, opens(process.Due))}, event{steps: f.made[p]})
	var tasks []process.Task
	for _, s := range f.states[p] {
		for _, move := range f.State(p, s).Own {
			tasks = append(tasks, move.Task)
		}
	}
	slices.Sort(tasks)
	for _, task := range slices.Compact(tasks) {
		if task > 0 {
			closed := f.in(p, func(s *process.State) bool { return s.Between && !opens(task)(s) })
			f.demand(event{at: f.in(p, opens(task))}, event{closed, f.those(f.made[p], func(s *network.Step) bool { return taskOf(s) == task })})
		}
	}
	f.ofLosses(p)
}

// ofLosses demands that a message which is sent again and again is not lost every time.
func (f *fairness) ofLosses(p ir.ProcessID) {
	type send struct {
		*process.Move
		step *network.Step
	}
	var sends []send
	for _, s := range f.made[p] {
		for _, move := range s.Moves {
			if move.Op == ir.Send || move.Lost {
				sends = append(sends, send{move, s})
			}
		}
	}
	f.Meter.Spend(work.Units(100 * len(sends)))
	for _, same := range groupBy(sends, func(s send) ir.Action { return ir.Action{Peer: s.Peer, Label: s.Label} }) {
		var lost, kept steps
		for _, s := range same {
			if s.Lost {
				lost = append(lost, s.step)
			} else {
				kept = append(kept, s.step)
			}
		}
		f.demand(event{steps: slices.Compact(lost)}, event{steps: slices.Compact(kept)})
	}
}

// ofChoices demands that a process which faces a choice again and again takes each option.
func (f *fairness) ofChoices(p ir.ProcessID) {
	type choice struct {
		from ir.StateID
		class
	}
	for _, options := range groupBy(f.made[p], func(s *network.Step) choice { return choice{s.From, class{s.Queue, s.Letter}} }) {
		from, faced := options[0].From, event{steps: options}
		if options[0].Queue == network.NoQueue && f.State(p, from).Between {
			faced = event{at: among(network.Slot(p), from)}
		} else if len(options) == 1 {
			continue
		}
		for i := range options {
			f.demands = append(f.demands, demand{causes: []event{faced}, answer: event{steps: options[i : i+1]}, implied: true})
		}
	}
}

// ofInbox demands that a real queue is served.
func (f *fairness) ofInbox(lane []network.QueueID) *inbox {
	p := f.Queues[lane[0]].To
	box := &inbox{lane: lane, listeners: f.listeners(lane), away: f.away(p)}
	for _, q := range lane {
		box.served, f.inboxes[q] = append(box.served, f.takes[q]...), box
	}
	ready, idle := box.split(func(s ir.StateID) *ir.Formula { return f.mayIdle(s, lane) })
	f.demand(event{at: ready}, f.excused(box.served, idle))
	return box
}

// split divides the configurations in which the receiver is between handlers by a test, false first.
func (b *inbox) split(test func(ir.StateID) *ir.Formula) (fails, passes *ir.Formula) {
	var no, yes []*ir.Formula
	for _, l := range b.listeners {
		f := test(l.sample)
		no, yes = append(no, all(l.in, not(f))), append(yes, all(l.in, f))
	}
	return some(no...), some(yes...)
}

// excused is the answer to a demand that plain fairness waives if it is not raised without a break.
func (f *fairness) excused(answer steps, lapse *ir.Formula) event {
	if f.eager {
		lapse = nil
	}
	return event{lapse, answer}
}

// away holds in the states in which a process can stay, or go round, without being between handlers.
func (f *fairness) away(p ir.ProcessID) *ir.Formula {
	var states []ir.StateID
	for _, s := range f.onCycles(f.those(f.made[p], func(s *network.Step) bool { return !f.State(p, s.From).Between })) {
		states = append(states, s.From)
	}
	states = append(states, f.statesOf(p, func(s *process.State) bool { return !s.Between && len(s.Own) == 0 })...)
	slices.Sort(states)
	return among(network.Slot(p), states...)
}

// ofMessage gives what follows from a message being in a real queue again and again. The first
// demands follow from the others, and settle most cases more cheaply.
func (f *fairness) ofMessage(box *inbox, c class, present event) (first, others []demand) {
	open, blocked := box.split(func(s ir.StateID) *ir.Formula {
		if f.passesOver(s, c) {
			return all()
		}
		return f.mayRefuse(s, box.lane)
	})
	taken, served := f.taking(c), box.served
	if f.isBag() && f.eager {
		served = taken
	} else if f.isBag() {
		taken = served // a bag may be served for ever, and keep this message
	}
	first = []demand{{causes: []event{present}, answer: event{some(blocked, box.away), taken}}}
	if blocked == nil && box.away == nil {
		return first, nil
	}
	others = []demand{{causes: []event{present, {at: open}}, answer: f.excused(served, blocked)}}
	if !f.isBag() {
		// A state that does not defer it takes either it or one of the finitely many ahead of it.
		nearing := f.those(served, func(s *network.Step) bool { return !f.passesOver(s.From, c) })
		others = append(others, demand{causes: []event{present, {steps: nearing}}, answer: event{steps: taken}})
	}
	return first, others
}

// assuming gives what follows if a message is known to stay in its queue, which a fold may have forgotten.
func (f *fairness) assuming(c class) (first, others []demand) {
	return f.ofMessage(f.inboxes[c.queue], c, event{at: all()})
}

// onCycles keeps the steps from which others of the same process can lead back to where they start.
func (t *terms) onCycles(all steps) steps {
	type local struct {
		process ir.ProcessID
		state   ir.StateID
	}
	t.Meter.Spend(work.Units(200 + 120*len(all)))
	numbers := map[local]int32{}
	number := func(l local) int32 {
		n, ok := numbers[l]
		if !ok {
			n = int32(len(numbers))
			numbers[l] = n
		}
		return n
	}
	arcs := make([]graph.Arc[int32], len(all))
	for i, s := range all {
		arcs[i] = graph.Arc[int32]{From: number(local{s.Process, s.From}), To: number(local{s.Process, s.To})}
	}
	component, _ := graph.New(len(numbers), arcs).Components()
	var kept steps
	for i, arc := range arcs {
		if component[arc.From] == component[arc.To] {
			kept = append(kept, all[i])
		}
	}
	return kept
}
