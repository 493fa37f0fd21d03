package expand

import (
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/ir"
)

// wire is one label on one channel.
type wire struct {
	ir.Channel
	label ir.LabelID
}

// offer is a message that some local state sends.
type offer struct {
	wire
	message *program.Message
	fields  []int32
	pos     source.Pos
}

func (b *builder) label(text string) ir.LabelID {
	b.meter.Spend(entryCost + len(text))
	id, ok := b.labels[text]
	if !ok {
		if len(b.labels) >= limits.MessageKinds {
			program.Exceed("takes the model past %d different messages, which is the limit", limits.MessageKinds)
		}
		id = ir.LabelID(len(b.labels))
		b.labels[text], b.sys.Labels = id, append(b.sys.Labels, text)
	}
	return id
}

func labelText(message *program.Message, slots []int32) string {
	if len(message.Fields) == 0 {
		return message.Name
	}
	fields := make([]string, len(message.Fields))
	for i, field := range message.Fields {
		fields[i] = field.Name + ": " + field.Type.Format(field.Of(slots)...)
	}
	return message.Name + "(" + strings.Join(fields, ", ") + ")"
}

// expand adds a new state's transitions, but for the receives of messages not yet offered.
func (p *process) expand(id ir.StateID) {
	l := p.locals[id]
	if l.kind == sending {
		for _, at := range l.at {
			p.send(id, at)
		}
		return
	}
	handlers := p.handlersAt(id)
	for _, h := range handlers.anytime {
		p.step(id, h)
	}
	for _, message := range handlers.messages {
		p.meter.Spend(entryCost)
		p.listeners[message] = append(p.listeners[message], id)
		for _, o := range p.inbox[message] {
			p.receive(id, o)
		}
	}
}

func (p *process) handlersAt(id ir.StateID) *handlers {
	return &p.family.handlers[p.family.instr(p.locals[id].at[0]).State]
}

func (p *process) send(from ir.StateID, at snapshot) {
	in := p.load(at)
	p.runner.Evaluate(in)
	w := wire{ir.Channel{From: p.id, To: in.To.Process(p.runner.Cond)}, p.label(labelText(in.Message, p.runner.Values))}
	if !p.sent[w] {
		p.sent[w] = true
		p.undelivered = append(p.undelivered, offer{w, in.Message, slices.Clone(p.runner.Values), in.Pos})
	}
	next := p.after(in.Next[0], in.Message.Part)
	p.connect(from, ir.Transition{Action: ir.Action{Op: ir.Send, Peer: w.To, Label: w.label}, Pos: in.Pos, Covers: next.covers}, next.states...)
}

// deliver shows a new offer to the states that were expanded before it came.
func (p *process) deliver(o offer) {
	// A process that never waits, or never listens to that queue, would show no fault for it.
	if !p.family.known[o.message] {
		p.family.known[o.message] = true
		p.sys.Parts = append(p.sys.Parts, ir.Part{Kind: ir.ReceiptPart, Name: o.message.Name + " in " + p.family.Name, Pos: o.pos})
	}
	p.inbox[o.message] = append(p.inbox[o.message], o)
	for _, id := range p.listeners[o.message] {
		p.receive(id, o)
	}
}

func (p *process) receive(id ir.StateID, o offer) {
	taken := false
	for rank := program.StateOn; rank < program.Ranks && !taken; rank++ {
		for _, h := range p.handlersAt(id).on[o.message] {
			if h.Rank == rank && p.handle(id, h, o) {
				taken = true
			}
		}
	}
}

// handle adds the transitions by which one handler takes the offer, and reports whether it does.
func (p *process) handle(id ir.StateID, h *program.Handler, o offer) bool {
	p.meter.Spend(4)
	sender := p.program.Processes[o.From]
	if h.From != nil && h.From != sender.Family {
		return false
	}
	p.load(p.locals[id].at[0])
	copy(p.runner.Slots[h.Slot:], o.fields)
	if h.From != nil {
		p.runner.Slots[h.Slot+len(o.fields)] = sender.Index
	}
	start, applies := p.admit(h)
	if applies {
		next := p.after(start, p.family.Code[h.Start].Covers...)
		p.connect(id, ir.Transition{Action: ir.Action{Op: ir.Receive, Peer: o.From, Label: o.label}, Pos: h.Pos, Covers: next.covers}, next.states...)
	}
	return applies
}

// admit tests a handler's guard, and says where to run from. A guard that faults is run, to fail there.
func (p *process) admit(h *program.Handler) (start program.PC, applies bool) {
	guard := &p.family.Code[h.Start]
	if !p.runner.Evaluate(guard) {
		return h.Start, true
	}
	return guard.Next[0], p.runner.Cond == 1
}

// step adds an anytime step. If it leads to a send and shows nothing before it, the waiting state
// makes that send itself: a silent step would only add a state in which the process is committed.
func (p *process) step(id ir.StateID, h *program.Handler) {
	at := p.locals[id].at[0]
	view := p.view(at)
	copy(p.runner.Slots[h.Slot:], h.Values)
	start, applies := p.admit(h)
	if !applies {
		return
	}
	stops, covers := p.runner.run(start)
	p.out.States[id].Covers = append(append(p.out.States[id].Covers, p.family.Code[h.Start].Covers...), covers...)
	stops = slices.DeleteFunc(stops, func(s stop) bool {
		direct := s.kind == sending && p.view(s.at) == view
		if direct {
			p.send(id, s.at)
		}
		return direct
	})
	p.connect(id, ir.Transition{Action: ir.Action{Op: ir.Silent}, Pos: h.Pos}, p.statesOf(stops)...)
}
