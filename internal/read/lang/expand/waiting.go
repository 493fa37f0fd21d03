package expand

import (
	"slices"

	"symsync/internal/graph"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/source"
	"symsync/ir"
)

func (p *process) waits(id ir.StateID) bool {
	return p.locals[id].kind == waiting && len(p.locals[id].at) > 0
}

func has(state *ir.State, op ir.Op) bool {
	return slices.ContainsFunc(state.Out, func(t ir.Transition) bool { return t.Op == op })
}

// listen gives a state a receive that can never fire for each peer that it waits for in vain.
// Without one it would pass for final, or with pairwise queues ignore that peer's queue.
func (p *process) listen() {
	heard := map[ir.ProcessID]ir.StateID{} // 1 + the last state known to listen to the peer
	for id := range ir.StateID(len(p.locals)) {
		if !p.waits(id) || has(&p.out.States[id], ir.Send) {
			continue
		}
		for _, t := range p.out.States[id].Out {
			if t.Op == ir.Receive {
				heard[t.Peer] = id + 1
			}
		}
		handlers := p.handlersAt(id)
		for _, message := range handlers.messages {
			for _, h := range handlers.on[message] {
				p.peers(id, h, func(peer ir.ProcessID) {
					if heard[peer] != id+1 {
						heard[peer] = id + 1
						p.waitInVain(id, h, peer)
					}
				})
			}
		}
		if len(handlers.messages) > 0 && !has(&p.out.States[id], ir.Receive) {
			p.waitInVain(id, handlers.on[handlers.messages[0]][0], p.id)
		}
	}
}

// peers visits those that a handler listens to: the one that it names, or else all that send its message.
func (p *process) peers(id ir.StateID, h *program.Handler, visit func(ir.ProcessID)) {
	switch {
	case h.From != nil && h.From.Self == nil:
		visit(h.From.Members[0])
	case h.Sender != nil:
		p.load(p.locals[id].at[0])
		if index := p.runner.Eval(h.Sender); p.runner.Fault == nil && h.From.Self.Type.Has(index) {
			visit(h.From.Process(index))
		}
	default:
		p.meter.Spend(len(p.inbox[h.Message]))
		for _, o := range p.inbox[h.Message] {
			if h.From == nil || h.From == p.program.Processes[o.From].Family {
				visit(o.From)
			}
		}
	}
}

func (p *process) waitInVain(id ir.StateID, h *program.Handler, peer ir.ProcessID) {
	label := p.label(h.Wants)
	if p.sent[wire{ir.Channel{From: peer, To: p.id}, label}] {
		label = p.label(h.Wants + " from another process")
	}
	p.connect(id, ir.Transition{Action: ir.Action{Op: ir.Receive, Peer: peer, Label: label}, Pos: h.Pos}, id)
}

// settleIdling keeps anytime steps that lead nowhere from hiding a deadlock. A process that can only
// go round in them is as good as waiting, for any message that it could take on the way round.
// If there is none, it can never communicate again.
func (p *process) settleIdling() {
	var silent []graph.Arc[ir.StateID]
	for id := range p.out.States {
		state := &p.out.States[id]
		stutters := func(t ir.Transition) bool { return t.Op == ir.Silent && int(t.To) == id }
		if slices.ContainsFunc(state.Out, func(t ir.Transition) bool { return !stutters(t) }) {
			state.Out = slices.DeleteFunc(state.Out, stutters)
		}
		for _, t := range state.Out {
			if t.Op == ir.Silent {
				silent = append(silent, graph.Arc[ir.StateID]{From: ir.StateID(id), To: t.To})
			}
		}
	}
	if silent == nil {
		return
	}
	for _, trap := range graph.New(len(p.locals), silent).Traps() {
		if !slices.ContainsFunc(trap, func(id ir.StateID) bool { return has(&p.out.States[id], ir.Send) }) {
			p.settle(trap)
		}
	}
}

func (p *process) settle(trap []ir.StateID) {
	first := trap[0]
	model := p.out.States[first]
	rest := p.add(p.locals[first], ir.State{Name: model.Name, Values: model.Values, Pos: model.Pos, End: true})
	var step source.Pos
	for _, id := range trap {
		p.out.States[rest].End = p.out.States[rest].End && p.out.States[id].End
		for _, t := range p.out.States[id].Out {
			if t.Op == ir.Receive {
				p.connect(rest, t, t.To)
			} else if id == first {
				step = t.Pos
			}
		}
	}
	p.connect(first, ir.Transition{Action: ir.Action{Op: ir.Silent}, Pos: step}, rest)
	if len(p.out.States[rest].Out) == 0 {
		p.out.States[rest].End = false
		p.failInLoop(rest, step)
	}
}
