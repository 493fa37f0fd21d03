package programs

import (
	"fmt"
	"slices"
)

func (w *writer) process(p *process) {
	w.self = p
	p.opens = p == w.processes[0] || w.oneIn(3)
	if p.opens {
		p.states++
	}
	head := "process " + p.name
	if p.family {
		head += "[self: Id]"
	}
	w.block(head, func() {
		if p.family {
			w.scope = append(w.scope, name{text: "self", typ: "Id"})
		}
		w.line("var fuel: 0..2 = %d", 1+w.IntN(2))
		first := len(w.scope)
		for range 1 + w.IntN(3) {
			if w.risky && w.oneIn(12) { // an initialiser that may fail, perhaps on one branch only
				value := pick(w, []string{"fuel + 1", "fuel + (any 0..1)", "2 / (fuel - 1)", "fuel + " + w.expr("Num", 1)})
				w.line("var %s: Num = %s", w.declare("Num", true), value)
			} else {
				w.variable()
			}
		}
		p.vars = slices.Clone(w.scope[first:])
		w.helpers()
		for s := range p.states {
			w.state(s)
		}
	})
}

// helpers writes the functions of a process, and the handlers of all its states.
func (w *writer) helpers() {
	if w.has(Functions) && w.oneIn(4) {
		w.function("holds", "bool")
	}
	if w.has(Functions) && w.oneIn(4) { // one with a result, which also assigns and chooses
		outer := len(w.scope)
		w.block(fmt.Sprintf("fun next(%s: Num): Num", w.declare("Num", true)), func() {
			w.assign()
			w.block("if "+w.expr("bool", 1), func() { w.line("return %s", w.expr("Num", 1)) })
			w.assign()
			w.line("return %s", w.expr("Num", 1))
		})
		w.scope = append(w.scope[:outer], name{text: "next", typ: "next"})
	}
	if w.has(Functions) && w.oneIn(3) {
		outer := len(w.scope)
		w.credit = 1
		w.block(fmt.Sprintf("fun act(%s: Num)", w.declare("Num", false)), func() {
			if w.oneIn(4) {
				w.block("if "+w.expr("test", 1), func() { w.line("return") })
			}
			w.body(1)
		})
		w.scope = append(w.scope[:outer], name{text: "act", typ: "act"})
	}
	if w.has(Always) && w.oneIn(3) {
		w.block("always", func() { w.handlers(w.IntN(3), w.oneIn(2)) })
	}
}

func (w *writer) state(s int) {
	head := fmt.Sprint("state S", s)
	if w.tolerant && !w.oneIn(8) || w.oneIn(3) {
		head = "end " + head
	}
	w.block(head, func() {
		w.credit = 0
		if s == 0 && w.self.opens {
			for range 1 + w.IntN(2) {
				w.credit = 1
				w.statements(w.IntN(2), 1)
				w.credit = 1
				w.send()
			}
			if !w.oneIn(4) {
				w.jump()
				return
			}
		} else if w.oneIn(3) {
			w.statements(1+w.IntN(2), 1)
		}
		if s == 0 || !w.oneIn(8) && (w.tolerant || !w.oneIn(4)) {
			w.handlers(1+w.IntN(3), w.tolerant && !w.oneIn(12))
		}
	})
}

func (w *writer) handlers(count int, tolerant bool) {
	for range count {
		outer := len(w.scope)
		if w.oneIn(6) || w.idle && w.oneIn(2) {
			w.anytime()
		} else {
			w.on()
		}
		w.scope = w.scope[:outer]
	}
	for _, m := range w.messages {
		switch {
		case w.has(Defer) && w.oneIn(7):
			w.line("defer %s", m.name)
		case tolerant || w.oneIn(4):
			w.line("ignore %s", m.name)
		}
	}
}

func (w *writer) on() {
	m := pick(w, w.messages)
	from, sender := "", pick(w, w.processes)
	if w.oneIn(3) {
		switch from = " from " + sender.name; {
		case !sender.family || w.oneIn(4):
		case w.oneIn(2):
			w.pure = true
			from += "[" + pick(w, []string{w.expr("Id", 0), w.expr("Num", 0)}) + "]"
		default:
			from += "[" + w.declare("Id", false) + "]"
		}
	}
	var fields []string
	if !w.oneIn(6) {
		for _, typ := range m.fields {
			fields = append(fields, w.declare(typ, false))
		}
	}
	head := "on " + m.name + bracket(fields) + from + w.guard(w.oneIn(3))
	w.credit = 1
	w.block(head, func() { w.body(2) })
}

func (w *writer) guard(wanted bool) string {
	w.pure = true
	defer func() { w.pure = false }()
	if !wanted {
		return ""
	}
	return " when " + w.expr("test", 2)
}

func (w *writer) anytime() {
	head := "anytime"
	if w.has(Live) && w.oneIn(4) {
		head = "unfair anytime"
	}
	if w.has(Ranges) && w.oneIn(3) {
		w.pure = true
		domain, typ := w.domain()
		head += " " + w.declare(typ, false) + " in " + domain
	}
	w.pure, w.credit = false, 0
	switch w.IntN(4) {
	case 0:
		w.credit = 1
		w.block(head+" when fuel > 0", func() {
			w.line("fuel -= 1")
			w.send()
			w.body(1)
		})
	case 1: // steps without a send, which may go round for ever
		w.block(head+w.guard(w.oneIn(2)), func() {
			if w.assign(); w.oneIn(2) {
				w.jump()
			}
		})
	default:
		w.block(head+w.guard(!w.oneIn(3)), func() { w.body(1) })
	}
}

// domain is something to range over, with the type of its values.
func (w *writer) domain() (text, typ string) {
	for _, of := range [][2]string{{"Set", "Id"}, {"Pairs", "Pair"}, {"List", "Num"}} {
		if collections := w.named(of[0], false); len(collections) > 0 && w.oneIn(2) {
			return pick(w, collections), of[1]
		}
	}
	if w.oneIn(3) {
		return w.expr("Num", 0) + ".." + w.expr("Num", 0), "Num"
	}
	typ = pick(w, []string{"Id", "Id", "Hue", "bool"})
	return typ, typ
}

func (w *writer) body(depth int) {
	w.statements(w.IntN(depth+2), depth)
	if w.credit > 0 && w.oneIn(3) {
		w.send()
	}
	if w.oneIn(3) {
		w.jump()
	}
}

func (w *writer) jump() {
	s := w.IntN(w.self.states)
	if s == 0 && w.self.opens && !w.floods {
		s = 1
	}
	w.line("goto S%d", s)
}

func (w *writer) send() {
	if w.credit == 0 && !w.floods {
		w.block("if fuel > 0", func() {
			w.line("fuel -= 1")
			w.credit = 1
			w.send()
		})
		return
	}
	w.credit = 0
	m, to := pick(w, w.messages), pick(w, w.processes)
	for to == w.self && !w.oneIn(4) {
		to = pick(w, w.processes)
	}
	var args []string
	named := w.oneIn(4)
	for i, typ := range m.fields {
		if args = append(args, w.expr(typ, 1)); named {
			args[i] = fmt.Sprintf("f%d: %s", i, args[i])
		}
	}
	target := w.member(to)
	if to.family && w.has(Broadcast) && w.oneIn(3) {
		if target = "all " + to.name; to == w.self && !w.oneIn(3) {
			target = "other " + to.name
		}
	}
	w.line("send %s%s to %s", m.name, bracket(args), target)
}

func (w *writer) variable() {
	typ := pick(w, w.types)
	value, constant := " = "+w.expr(typ, 1), w.oneIn(8)
	if !constant && w.oneIn(3) {
		value = ""
	}
	word := map[bool]string{false: "var", true: "const"}[constant]
	w.line("%s %s: %s%s", word, w.declare(typ, !constant), spell(typ), value)
}

func (w *writer) assign() {
	if text := w.expr("assignment", 2); text != "" {
		w.line("%s", text)
	}
}
