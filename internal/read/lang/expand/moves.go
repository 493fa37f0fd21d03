package expand

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

const moveBytes = 64

// expand finds a state's own moves.
func (a *automaton) expand(id ir.StateID) {
	a.begin()
	l := a.locals[id]
	if l.kind == sending {
		for _, at := range l.at {
			l.Own = a.send(l.Own, at, process.Due)
		}
		l.stage = complete
	} else {
		a.wait(id)
	}
	a.meter.Spend(entryCost * len(l.Own))
	a.hold(moveBytes*cap(l.Own) + 4*cap(l.Covers))
}

func (a *automaton) handlersAt(at snapshot) *handlers {
	return &a.family.handlers[a.family.instr(at).State]
}

func (a *automaton) wait(id ir.StateID) {
	l := a.locals[id]
	written := &a.family.States[a.family.instr(l.at[0]).State]
	for _, h := range a.handlersAt(l.at[0]).anytime {
		a.step(l, h)
	}
	// Steps that change nothing stay among others, since a fair handler may always choose them.
	if !slices.ContainsFunc(l.Own, func(m process.Move) bool { return communicates(m) || m.To != id }) {
		l.Own = nil
	}
	l.End, l.Between, l.Defers, l.stage = written.End, true, a.handlersAt(l.at[0]).defers, complete
	switch {
	case len(written.Handlers) == 0:
		l.Rest = ir.Final
	case len(l.Own) == 0:
		l.Rest = ir.Waiting
	case !slices.ContainsFunc(l.Own, func(m process.Move) bool { return communicates(m) || a.locals[m.To].kind != waiting }):
		l.stage = idling
	}
}

func communicates(m process.Move) bool { return m.Op != ir.Silent || m.Lost }

// send appends the moves that make the send at a snapshot.
func (a *automaton) send(moves []process.Move, at snapshot, task process.Task) []process.Move {
	r := &a.runner
	in := r.load(at)
	r.Evaluate(in)
	action := ir.Action{Op: ir.Send, Peer: in.To.Process(r.Cond), Label: a.label(in.Message, r.Values)}
	next := a.after(in.Next[0], []ir.PartID{in.Message.Part})
	move := process.Move{Action: action, Task: task, Pos: in.Pos, Covers: next.covers}
	if moves = toEach(moves, move, next.states); in.Message.Lossy {
		move.Op, move.Lost = ir.Silent, true
		moves = toEach(moves, move, next.states)
	}
	return moves
}

// step adds an anytime step. If it leads to a send and shows nothing before it, the waiting state
// makes that send itself: a silent step would only add a state in which the process is committed.
func (a *automaton) step(l *local, h *program.Handler) {
	r := &a.runner
	r.load(l.at[0])
	copy(r.Slots[h.Slot:], h.Values)
	start, applies := a.admit(h)
	if !applies {
		return
	}
	stops, covers := r.run(start)
	for _, parts := range [...][]ir.PartID{a.family.Code[h.Start].Covers, covers} {
		for _, part := range parts {
			if !slices.Contains(l.Covers, part) {
				l.Covers = append(l.Covers, part)
			}
		}
	}
	task := process.Task(h.Task)
	if h.Unfair {
		task = process.Unfair
	}
	before := string(a.outside(l.at[0]))
	stops = slices.DeleteFunc(slices.Clone(stops), func(s stop) bool {
		direct := s.kind == sending && string(a.outside(s.at)) == before
		if direct {
			l.Own = a.send(l.Own, s.at, task)
		}
		return direct
	})
	if len(stops) > 0 {
		l.Own = toEach(l.Own, process.Move{Action: ir.Action{Op: ir.Silent}, Task: task, Pos: h.Pos}, a.statesOf(stops))
	}
}

// admit tests a handler's guard, and says where to run from. A guard that faults is run, to fail there.
func (a *automaton) admit(h *program.Handler) (start program.PC, applies bool) {
	guard := &a.family.Code[h.Start]
	if !a.runner.Evaluate(guard) {
		return h.Start, true
	}
	return guard.Next[0], a.runner.Cond == 1
}

func (a *automaton) take(id ir.StateID, m process.Message) (reaction process.Reaction) {
	l := a.locals[id]
	if l.kind != waiting {
		return reaction
	}
	a.begin()
	// A circle defers a message only if all its waits do, since any of them may take the next.
	reaction.Deferred = true
	for _, at := range l.at {
		a.meter.Spend(entryCost / 2)
		won, deferred := program.Ranks, false
		for _, h := range a.handlersAt(at).on[a.labels[m.Label].message] {
			if h.Rank > won {
				break
			}
			start, applies := a.offer(at, h, m)
			if !applies {
				continue
			}
			if won = h.Rank; h.Defers && start != h.Start {
				deferred = true
				continue
			}
			next := a.after(start, a.family.Code[h.Start].Covers)
			move := process.Move{Action: ir.Action{Op: ir.Receive, Peer: m.From, Label: m.Label}, Pos: h.Pos, Covers: next.covers}
			reaction.Moves = toEach(reaction.Moves, move, next.states)
		}
		reaction.Deferred = reaction.Deferred && deferred && reaction.Moves == nil
	}
	a.meter.Spend(entryCost * len(reaction.Moves))
	return reaction
}

// offer shows a message to a handler.
func (a *automaton) offer(at snapshot, h *program.Handler, m process.Message) (start program.PC, applies bool) {
	sender, fields := a.Processes[m.From], a.labels[m.Label].fields
	if h.From != nil && h.From != sender.Family {
		return 0, false
	}
	a.runner.load(at)
	copy(a.runner.Slots[h.Slot:], fields)
	if h.From != nil {
		a.runner.Slots[h.Slot+len(fields)] = sender.Index
	}
	return a.admit(h)
}
