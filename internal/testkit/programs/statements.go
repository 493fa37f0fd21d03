package programs

import "fmt"

func (w *writer) statements(count, depth int) {
	for range count {
		switch n := w.IntN(20); {
		case n < 2:
			w.send()
		case n < 3:
			w.variable()
		case n < 4 && (w.risky || w.oneIn(3)):
			w.line("assert %s", w.expr("likely", 2))
		case n < 7 && len(w.named("act", false)) > 0 && (w.credit > 0 || w.floods):
			w.credit = 0
			w.line("act(%s)", w.expr("Num", 1))
		case n < 13 || depth == 0:
			w.assign()
		case n < 16:
			w.branches("if "+w.expr("test", 2), pick(w, []string{"", "else", "else if " + w.expr("test", 1)}), depth)
		case n < 18:
			w.branches("choose", "or", depth)
		default:
			w.loop(depth)
		}
	}
}

func (w *writer) branches(first, second string, depth int) {
	credit := w.credit
	w.line("%s {", first)
	w.inside(func() { w.body(depth - 1) })
	if second != "" {
		w.line("} %s {", second)
		w.credit, credit = credit, w.credit
		w.inside(func() { w.body(depth - 1) })
		w.credit = min(w.credit, credit)
	}
	w.line("}")
}

func (w *writer) loop(depth int) {
	outer := len(w.scope)
	w.credit = 0
	switch counters := w.named("Num", true); {
	case w.risky && w.oneIn(2):
		w.block("while "+w.expr("test", 1), func() { w.body(depth - 1) })
	case w.oneIn(6):
		w.block("while any bool", func() { w.statements(1, depth-1) })
	case len(counters) > 0 && w.oneIn(3):
		counter := pick(w, counters)
		w.block("while "+counter+" < 2", func() {
			w.line("%s += 1", counter)
			if w.oneIn(2) {
				w.send()
			}
		})
	default:
		domain, typ := w.domain()
		w.block(fmt.Sprintf("for %s in %s", w.declare(typ, false), domain), func() {
			w.statements(1, depth-1)
			w.body(0)
		})
	}
	w.scope = w.scope[:outer]
}
