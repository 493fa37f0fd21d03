package programs

import "fmt"

// restless writes a program that mostly runs for ever, so that its claims hang on what is fair.
// A Token goes round without being copied. A Note goes just ahead of one, so that the queues stay
// short, or else is sent again and again.
func (w *writer) restless() {
	w.floods = w.oneIn(4)
	lossy := ""
	if w.has(Lossy) && !w.oneIn(3) {
		lossy = "lossy "
	}
	w.line("message Token\n%smessage Note(f0: bool)", lossy)
	for i := range 2 + w.IntN(4)/3 {
		w.processes = append(w.processes, &process{name: string(rune('P' + i)), states: 1 + w.IntN(2)})
	}
	for i, p := range w.processes {
		w.self = p
		w.block("process "+p.name, func() {
			w.line("var x = false\n  var y = false")
			if i == 0 && !w.oneIn(6) || w.oneIn(6) {
				w.block("state Start", func() {
					w.pass()
					w.line("goto S0")
				})
			}
			if w.has(Always) && w.oneIn(4) {
				w.block("always", w.fidget)
			}
			for s := range p.states {
				w.block(fmt.Sprintf("%sstate S%d", pick(w, []string{"end ", "end ", ""}), s), w.restlessState)
			}
		})
	}
	fact := func() string {
		p := pick(w, w.processes)
		return p.name + pick(w, []string{".x", ".y", ".y", fmt.Sprint(" at S", p.states-1)})
	}
	w.line("invariant I0: !(%s && %s && !(%s))", fact(), fact(), fact())
	if !w.has(Live) {
		return
	}
	for i := range 4 {
		a, b := fact(), fact()
		w.line("eventually E%d: %s", i, pick(w, []string{a, a, a + " || " + b, a + " ~> " + b, a + " ~> !(" + a + ")", "true ~> " + a}))
	}
}

func (w *writer) restlessState() {
	when := func(guards ...string) string {
		if w.oneIn(4) {
			return " when " + pick(w, guards)
		}
		return ""
	}
	guard := when("x", "!x", "!y")
	w.block("on Token"+guard, func() {
		if w.oneIn(2) {
			w.flip()
		}
		if !w.oneIn(10) {
			w.pass()
		}
		w.wander()
	})
	if guard != "" && w.has(Defer) && !w.oneIn(4) {
		w.line("defer Token")
	} else if guard != "" && w.oneIn(2) {
		w.block("on Token", w.pass)
	}
	w.block("on Note(b)"+when("b", "!b", "b == x"), func() {
		w.line("%s", pick(w, []string{"y = true", "y = true", "y = b", "y = !y", "x = b"}))
		w.wander()
	})
	if w.has(Defer) && w.oneIn(6) {
		w.line("defer Note")
	} else {
		w.line("ignore Note")
	}
	for range w.IntN(3) {
		w.fidget()
	}
}

func (w *writer) pass() {
	to := w.neighbour()
	if !w.oneIn(3) {
		w.note(to)
	}
	w.line("send Token to %s", to)
}

func (w *writer) neighbour() string {
	to := pick(w, w.processes)
	for to == w.self && !w.oneIn(8) {
		to = pick(w, w.processes)
	}
	return to.name
}

func (w *writer) note(to string) {
	w.line("send Note(%s) to %s", pick(w, []string{"true", "x", "x", "!y"}), to)
}

func (w *writer) flip() {
	w.line("%s", pick(w, []string{"x = !x", "x = !x", "x = true", "y = x", "y = true", "x = any bool"}))
}

func (w *writer) wander() {
	if w.oneIn(2) {
		w.jump()
	}
}

func (w *writer) fidget() {
	head, ranges := "anytime", w.has(Ranges) && w.oneIn(6)
	if w.has(Live) && w.oneIn(4) {
		head = "unfair anytime"
	}
	if ranges {
		head += " c in bool"
	}
	w.block(head+pick(w, []string{"", "", " when x", " when !x", " when !y"}), func() {
		switch {
		case ranges:
			w.line("%s = c", pick(w, []string{"x", "y"}))
		case w.floods && w.oneIn(2):
			w.note(w.neighbour())
		default:
			w.flip()
		}
		w.wander()
	})
}
