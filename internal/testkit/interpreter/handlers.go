package interpreter

import (
	"slices"

	"symsync/internal/read/lang/syntax"
)

// A local is a moment at which a process rests, with what has been worked out about it.
type local struct {
	moment
	*process
	number    int
	moves     []move
	reactions map[message]reaction // nil until moves is known
	circle    []*local
	circled   bool
}

// A move is a send, or an anytime step.
type move struct {
	to     *local
	task   task // the handler that it runs
	unfair bool
}

// A task is an anytime handler with one value of its range.
type task struct {
	handler *syntax.Handler
	value   string
}

// A reaction without any next state defers or refuses its message.
type reaction struct {
	next   []*local
	defers bool
}

func (p *process) intern(moments []moment) (locals []*local) {
	for _, m := range moments {
		key := m.key()
		if p.locals[key] == nil {
			p.locals[key] = &local{moment: m, process: p, number: len(p.locals)}
		}
		if !slices.Contains(locals, p.locals[key]) {
			locals = append(locals, p.locals[key])
		}
	}
	return locals
}

func (p *process) starts() []*local {
	return p.intern(p.settle(p.attempts(moment{}, func(r *runner) {
		if p.Index != nil {
			r.names = []binding{{name: p.Index.Name.Text, value: p.index}}
		}
		for _, v := range p.Vars {
			r.line = line(v)
			r.declare(v)
		}
		r.enter(p.States[0])
	})...))
}

func (l *local) handlers() []*syntax.Handler {
	if !l.between() {
		return nil
	}
	return slices.Concat(l.state.Handlers, l.Always)
}

func (l *local) between() bool {
	return l.failure == 0 && len(l.outbox) == 0 && len(l.state.Handlers)+len(l.Always) > 0
}
func (l *local) ended() bool { return l.failure == 0 && len(l.outbox) == 0 && !l.between() }

// run gives where a handler leads, if it applies. The function tests that, and declares its names.
func (l *local) run(h *syntax.Handler, applies func(*runner) bool) []*local {
	started := l.attempts(l.moment, func(r *runner) {
		r.line = line(h)
		if r.push(h.Body); !applies(r) || h.When != nil && !r.test(h.When) {
			r.blocks = nil
		}
	})
	return l.intern(l.settle(slices.DeleteFunc(started, func(m moment) bool { return m.failure == 0 && m.blocks == nil })...))
}

// ownMoves lists what the process can do without a message.
func (l *local) ownMoves() []move {
	if l.reactions != nil {
		return l.moves
	}
	l.reactions = map[message]reaction{}
	if len(l.outbox) > 0 {
		after := l.moment
		after.outbox = after.outbox[1:]
		for _, to := range l.intern(l.settle(after)) {
			l.moves = append(l.moves, move{to: to})
		}
	}
	for _, h := range l.handlers() {
		if h.Kind == syntax.Anytime {
			l.addSteps(h)
		}
	}
	return l.moves
}

func (l *local) addSteps(h *syntax.Handler) {
	add := func(v value, declare func(*runner)) {
		for _, to := range l.run(h, func(r *runner) bool { declare(r); return true }) {
			l.moves = append(l.moves, move{to, task{h, string(v.appendKey(nil))}, h.Unfair})
		}
	}
	if h.Each == nil {
		add(value{}, func(*runner) {})
		return
	}
	var values []value
	if l.attempts(l.moment, func(r *runner) { r.line = line(h); values = r.domain(h.Each.Domain) })[0].failure != 0 {
		add(value{}, func(r *runner) { r.domain(h.Each.Domain) })
	}
	for _, v := range values {
		add(v, func(r *runner) { r.names = append(r.names, binding{name: h.Each.Name.Text, value: v}) })
	}
}

func (l *local) react(m message) reaction {
	l.ownMoves()
	if known, ok := l.reactions[m]; ok {
		return known
	}
	var result reaction
	sent := l.program.letters[m]
	if l.between() {
		if result = l.offer(sent, l.state.Handlers); result.refuses() {
			result = l.offer(sent, l.Always)
		}
	}
	l.reactions[m] = result
	return result
}

func (r reaction) refuses() bool { return len(r.next) == 0 && !r.defers }

func (l *local) offer(sent letter, handlers []*syntax.Handler) (result reaction) {
	for _, kind := range []syntax.HandlerKind{syntax.On, syntax.Ignore, syntax.Defer} {
		for _, h := range handlers {
			if h.Kind == kind && h.Message.Text == sent.kind {
				result.next = append(result.next, l.run(h, func(r *runner) bool { return r.matches(h, sent) })...)
			}
		}
		if len(result.next) > 0 && kind == syntax.Defer {
			return reaction{defers: true}
		} else if len(result.next) > 0 {
			break
		}
	}
	return result
}

// matches declares a handler's names for a message, and reports whether it is for its sender.
func (r *runner) matches(h *syntax.Handler, sent letter) bool {
	sender := r.processes[sent.from]
	if name, index := family(h.From); name != "" && name != sender.Name.Text {
		return false
	} else if r.isNew(h, index) {
		r.names = append(r.names, binding{name: index.(*syntax.Name).Text, value: sender.index})
	} else if index != nil && r.integer(index) != sender.index.n {
		return false
	}
	for i, field := range h.Fields {
		r.names = append(r.names, binding{name: field.Text, value: sent.fields[i]})
	}
	return true
}

func (r *runner) isNew(h *syntax.Handler, e syntax.Expr) bool {
	visible := r.names
	if slices.Contains(r.self.Always, h) {
		visible = visible[:r.self.own]
	}
	name, ok := e.(*syntax.Name)
	return ok && lookUp(visible, name.Text) == nil && !r.isValue(name.Text)
}

// waitsIn gives the locals among which a waiting process goes round by anytime steps without a
// send. That is only this one if it has no such step, and none if the process is not waiting.
func (l *local) waitsIn() []*local {
	if l.circled {
		return l.circle
	}
	l.circled = true
	all, before := l.drift()
	back := map[*local]bool{l: true}
	for todo := []*local{l}; len(todo) > 0; todo = todo[1:] {
		for _, other := range before[todo[0]] {
			if !back[other] {
				back[other], todo = true, append(todo, other)
			}
		}
	}
	if len(back) == len(all) {
		for _, other := range all {
			other.circle, other.circled = all, true
		}
	}
	return l.circle
}

// drift lists where anytime steps lead, and from where, or nothing if they can lead to a send or an end.
func (l *local) drift() (all []*local, before map[*local][]*local) {
	if !l.between() {
		return nil, nil
	}
	all, before = []*local{l}, map[*local][]*local{}
	for i := 0; i < len(all); i++ {
		for _, m := range all[i].ownMoves() {
			if !m.to.between() || m.to != l && m.to.circled && m.to.circle == nil { // a circle leads only into itself
				return nil, nil
			}
			if before[m.to] == nil && m.to != l {
				all = append(all, m.to)
			}
			before[m.to] = append(before[m.to], all[i])
		}
	}
	return all, before
}

// needy reports whether the process waits outside an end state.
func (l *local) needy() bool {
	return slices.ContainsFunc(l.waitsIn(), func(in *local) bool { return !in.state.End })
}
