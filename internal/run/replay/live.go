package replay

import (
	"slices"

	"symsync/internal/process"
	"symsync/ir"
)

// Neglect is what no continuation of a run serves: a message that is never received, or if that is
// NoMessage, a waiting process that never moves. No single run shows that, so a search must vouch for it.
type Neglect struct {
	Process ir.ProcessID // the one that waits, or the message's receiver
	Message MessageID
}

// Neglecting returns the execution with a Neglect.
func (e *Execution) Neglecting(n Neglect) *Execution {
	marked := *e
	marked.Neglect = &n
	return &marked
}

// Evident finds a stuck process or an unread message for which the last configuration is proof
// enough: no process can move, or this one can do nothing whatever else it is sent.
func (e *Execution) Evident(kind ir.Kind) (Neglect, bool) {
	halted := true
	for p := range ir.ProcessID(e.Processes) {
		halted = halted && len(e.State(p).Own) == 0 && !slices.ContainsFunc(e.inboxes[p], func(l lane) bool { return e.canServe(e.Final[p], l) })
	}
	for p := range ir.ProcessID(e.Processes) {
		state := e.State(p)
		stopped := state.Rest == ir.Final || state.Fails != process.NoFailure
		if !halted && !stopped && (e.Model.Queues == ir.Unordered || len(e.refusedBy(p)) == 0) {
			continue
		}
		if kind == ir.Stuck && state.Rest == ir.Waiting && !state.End {
			return Neglect{p, NoMessage}, true
		}
		if m := slices.IndexFunc(e.Messages, func(m Message) bool { return m.Received == Never && m.Channel.To == p }); kind == ir.Unread && m >= 0 {
			return Neglect{p, MessageID(m)}, true
		}
	}
	return Neglect{}, false
}

// canServe reports whether a state could take a message from a queue as it is at the end.
func (e *Execution) canServe(s ir.StateID, queue lane) bool {
	for _, m := range queue.messages {
		if reaction := e.reaction(s, m); len(reaction.Moves) > 0 {
			return true
		} else if !reaction.Deferred && e.Model.Queues != ir.Unordered {
			break
		}
	}
	return false
}

// Repeated is the index of the first step that repeats, or the length of a run that ends.
func (e *Execution) Repeated() Index {
	if e.Loop == nil {
		return Index(len(e.Run))
	}
	return e.Loop.Start
}

// IsFair reports whether the run may end here, or go round its loop for ever.
func (e *Execution) IsFair() bool {
	type send struct {
		from, to ir.ProcessID
		label    ir.LabelID
	}
	arrives := map[send]bool{}
	own := make([][]Index, e.Processes)
	for i := e.Repeated(); int(i) < len(e.Run); i++ {
		p, move := e.Run[i].Process, e.Run[i].Move
		if own[p] = append(own[p], i); move.Op == ir.Send || move.Lost {
			key := send{p, move.Peer, move.Label}
			arrives[key] = arrives[key] || !move.Lost
		}
	}
	for _, arrived := range arrives {
		if !arrived {
			return false
		}
	}
	for p, steps := range own {
		if !e.isFairTo(ir.ProcessID(p), steps) {
			return false
		}
	}
	return !slices.ContainsFunc(e.Run, func(s Step) bool { return s.Move.Task == process.Settle })
}

// isFairTo is given the steps of a process that repeat. A queue that they do not serve only grows,
// and one round has put in it all that it will ever offer.
func (e *Execution) isFairTo(p ir.ProcessID, steps []Index) bool {
	opens := func(s ir.StateID, task process.Task) bool {
		return slices.ContainsFunc(e.Explorer.State(p, s).Own, func(m process.Move) bool { return m.Task == task })
	}
	if len(steps) == 0 && opens(e.Final[p], process.Due) {
		return false
	}
	between, ran, served := []ir.StateID{e.Final[p]}, map[process.Task]bool{}, map[ir.Lane]bool{}
	for _, i := range steps {
		between, ran[e.Run[i].Move.Task] = append(between, e.From[i]), true
		if event := e.Events[i]; event.Op == ir.Receive {
			served[e.QueueOf(event.Message).Lane] = true
		}
	}
	if between = slices.DeleteFunc(between, func(s ir.StateID) bool { return !e.Explorer.State(p, s).Between }); len(between) == 0 {
		return true
	}
	always := func(test func(ir.StateID) bool) bool {
		return !slices.ContainsFunc(between, func(s ir.StateID) bool { return !test(s) })
	}
	return !slices.ContainsFunc(e.Explorer.State(p, between[0]).Own, func(m process.Move) bool {
		return m.Task > 0 && !ran[m.Task] && always(func(s ir.StateID) bool { return opens(s, m.Task) })
	}) && !slices.ContainsFunc(e.inboxes[p], func(l lane) bool {
		return !served[l.id] && always(func(s ir.StateID) bool { return e.canServe(s, l) })
	})
}

// Unmet finds a promise of an eventually property that the run leaves unmet to its end, and how many
// steps the run has made when it is raised.
func (e *Execution) Unmet(id ir.PropertyID) (_ process.Promise, since Index, found bool) {
	// The run starts once every process has its first values.
	var start Index
	for int(start) < len(e.Run) && e.Explorer.State(e.Run[start].Process, e.From[start]).Starting {
		start++
	}
	for p, s := range e.StatesAt(start) {
		if e.Explorer.State(ir.ProcessID(p), s).Starting {
			return process.Promise{}, 0, false
		}
	}
	for _, promise := range e.Model.Properties[id].Promises {
		states := slices.Clone(e.Final)
		for i := Index(len(e.Run)); !e.Explorer.Meets(promise.Then, states); i-- {
			if i <= e.Repeated() && (promise.If == process.AtStart && i == start || promise.If != process.AtStart && e.Explorer.Meets(promise.If, states)) {
				since, found = i, true
			}
			if i == start {
				break
			}
			states[e.Run[i-1].Process] = e.From[i-1]
		}
		if found {
			return promise, since, true
		}
	}
	return process.Promise{}, 0, false
}

// StatesAt gives each process's state after so many steps.
func (e *Execution) StatesAt(steps Index) []ir.StateID {
	states := slices.Clone(e.Final)
	for i := Index(len(e.Run)) - 1; i >= steps; i-- {
		states[e.Run[i].Process] = e.From[i]
	}
	return states
}
