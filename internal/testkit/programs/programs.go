// Package programs writes small random models in the language, and shrinks one that fails a test.
// Most have finitely many configurations, and some flood their queues. Each statement and each
// handler has a line to itself, so a line number tells one assertion from another.
package programs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Forms is a set of what a program may use besides states, handlers, arrays, invariants and goals.
type Forms uint16

// The forms.
const (
	Defer Forms = 1 << iota
	Always
	Functions
	Broadcast
	Ranges // anytime over a range
	Records
	Sets
	Lists
	Optionals
	Lossy
	Live // eventually, ~> and unfair

	Plain Forms = 0
	All         = Live<<1 - 1
)

func (w *writer) has(forms Forms) bool { return w.forms&forms == forms }

// Random writes the program that belongs to a seed.
func Random(seed uint64, forms Forms) string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 0)), forms: forms}
	if w.oneIn(5) {
		w.forms &= Live
	}
	if w.oneIn(4) {
		w.restless()
		return w.text.String()
	}
	w.risky, w.floods, w.tolerant, w.idle = w.oneIn(3), w.oneIn(6), !w.oneIn(3), w.oneIn(4)
	w.declarations()
	for i := range 2 + w.IntN(3)/2 {
		w.processes = append(w.processes, &process{name: string(rune('P' + i)), states: 1 + w.IntN(3)})
	}
	w.processes[1].family = w.oneIn(3)
	for _, p := range w.processes {
		w.process(p)
	}
	w.claims()
	return w.text.String()
}

type writer struct {
	*rand.Rand
	forms    Forms
	risky    bool // expressions may fail
	floods   bool // sends are not rationed
	tolerant bool // processes mostly drop what they do not expect, and may wait for ever
	idle     bool // anytime steps are common

	text      strings.Builder
	indent    int
	types     []string // the few that this program favours
	messages  []message
	processes []*process
	self      *process
	scope     []name
	names     int  // how many have been made up
	pure      bool // any cannot stand here
	credit    int  // how many sends may follow without making the queues grow for ever
}

type message struct {
	name   string
	fields []string // their types
}

type process struct {
	name   string
	family bool
	states int
	opens  bool // its first state sends, so going back there would flood
	vars   []name
}

// A name is a value in scope, or a function, whose type is then its own name.
type name struct {
	text, typ string
	variable  bool
}

func (w *writer) oneIn(n int) bool { return w.IntN(n) == 0 }

func pick[T any](w *writer, from []T) T { return from[w.IntN(len(from))] }

func (w *writer) line(format string, args ...any) {
	fmt.Fprintf(&w.text, "%s%s\n", strings.Repeat("  ", w.indent), fmt.Sprintf(format, args...))
}

// inside writes an indented body, whose names end with it.
func (w *writer) inside(body func()) {
	outer := len(w.scope)
	w.indent++
	body()
	w.indent--
	w.scope = w.scope[:outer]
}

func (w *writer) block(head string, body func()) {
	w.line("%s {", head)
	w.inside(body)
	w.line("}")
}

// declare makes up a name and puts it in scope.
func (w *writer) declare(typ string, variable bool) string {
	w.names++
	text := fmt.Sprint("v", w.names)
	w.scope = append(w.scope, name{text, typ, variable})
	return text
}

func (w *writer) declarations() {
	w.line("const N = 2\ntype Id = 1..N\ntype Num = 0..2\nenum Hue { Red, Blue }")
	others := []string{"bool", "Id", "Hue", "Flags", "Table"}
	if w.has(Records) {
		w.line("record Pair { n: Num, on: bool }")
	}
	for _, rich := range []struct {
		needs Forms
		typ   string
	}{
		{Records, "Pair"}, {Sets, "Set"}, {Lists, "List"}, {Optionals, "Maybe"}, {Records | Lists, "Log"},
		{Records | Sets, "Pairs"}, {Records | Optionals, "Draft"}, {Sets, "Votes"},
	} {
		if w.has(rich.needs) {
			others = append(others, rich.typ)
		}
	}
	w.types = []string{"bool", "Num", pick(w, others), pick(w, others)}
	for i := range 2 + w.IntN(2) {
		m, head := message{name: string(rune('A' + i))}, "message "
		var fields []string
		for j := range w.IntN(2) + w.IntN(8)/7 {
			m.fields = append(m.fields, pick(w, w.types))
			fields = append(fields, fmt.Sprintf("f%d: %s", j, spell(m.fields[j])))
		}
		if w.has(Lossy) && w.oneIn(6) {
			head = "lossy message "
		}
		w.line("%s%s%s", head, m.name, bracket(fields))
		w.messages = append(w.messages, m)
	}
	if w.has(Functions) && w.oneIn(2) {
		w.function("calc", "Num")
	}
}

func bracket(list []string) string {
	if len(list) == 0 {
		return ""
	}
	return "(" + strings.Join(list, ", ") + ")"
}

// function writes one that takes a Num and has a result.
func (w *writer) function(called, result string) {
	outer := len(w.scope)
	w.pure = true
	w.block(fmt.Sprintf("fun %s(%s: Num): %s", called, w.declare("Num", false), result), func() {
		switch w.IntN(4) {
		case 0:
			w.block("if "+w.expr("bool", 1), func() { w.line("return %s", w.expr(result, 1)) })
		case 1:
			w.block(fmt.Sprintf("for %s in Id", w.declare("Id", false)), func() {
				w.block("if "+w.expr("bool", 1), func() { w.line("return %s", w.expr(result, 1)) })
			})
			w.scope = w.scope[:len(w.scope)-1]
		case 2:
			w.variable()
			if w.risky {
				w.line("assert %s", w.expr("likely", 2))
			}
		}
		w.line("return %s", w.expr(result, 2))
	})
	w.pure = false
	w.scope = append(w.scope[:outer], name{text: called, typ: called})
}

// claims writes properties over the variables and states of all processes.
func (w *writer) claims() {
	w.pure = true
	w.risky = w.risky && w.oneIn(2)
	for i := range w.IntN(3) {
		if w.oneIn(2) {
			w.line("invariant I%d: !(%s && %s)", i, w.fact(), w.fact())
		} else {
			w.line("reachable R%d: %s %s %s", i, w.fact(), pick(w, []string{"&&", "||", "=="}), w.fact())
		}
	}
	if !w.has(Live) {
		return
	}
	for i := range w.IntN(3) {
		head := fmt.Sprintf("eventually E%d:", i)
		if w.processes[1].family && w.oneIn(3) {
			head += " forall " + w.declare("Id", false) + " in Id:"
		}
		switch fact := w.fact(); w.IntN(4) {
		case 0:
			w.line("%s %s", head, fact)
		case 1:
			w.line("%s %s ~> %s", head, fact, w.fact())
		default:
			w.line("%s %s ~> !%s", head, fact, fact)
		}
		w.scope = slices.DeleteFunc(w.scope, func(n name) bool { return n.typ == "Id" })
	}
}

// fact is a condition that mostly reads one process, and sometimes all.
func (w *writer) fact() string {
	outer := len(w.scope)
	defer func() { w.scope = w.scope[:outer] }()
	p, prefix := pick(w, w.processes), ""
	if p.family && w.oneIn(3) {
		prefix = pick(w, []string{"forall ", "exists "}) + w.declare("Id", false) + " in Id: "
	}
	who := w.member(p)
	if w.oneIn(3) {
		return fmt.Sprintf("(%s%s at S%d)", prefix, who, w.IntN(p.states))
	}
	for _, q := range w.processes {
		if whose := who; q == p || w.oneIn(4) {
			if q != p {
				whose = w.member(q)
			}
			for _, v := range q.vars {
				w.scope = append(w.scope, name{whose + "." + v.text, v.typ, true})
			}
		}
	}
	return "(" + prefix + w.expr("test", 2) + ")"
}

func (w *writer) member(p *process) string {
	if p.family {
		return p.name + "[" + w.expr("Id", 1) + "]"
	}
	return p.name
}
