package interpreter

import (
	"slices"

	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// Truth is a value of a logic with three, in which min is "and" and max is "or".
type Truth int8

// The truth values.
const (
	No Truth = iota - 1
	Maybe
	Yes
)

func (t Truth) String() string { return [...]string{"no", "maybe", "yes"}[t-No] }

func sure(b bool) Truth {
	if b {
		return Yes
	}
	return No
}

func (w *world) orphan(c *configuration) bool {
	return slices.ContainsFunc(c.flying, func(m message) bool { return c.locals[w.letters[m].to].ended() })
}

// offered gives the next messages of a waiting process that it takes in none of the locals that it
// goes round, and says whether it takes any other.
func (w *world) offered(c *configuration, l *local) (refused []message, canTake bool) {
	for _, at := range w.heads(c, l.waitsIn()...) {
		if m := c.flying[at]; slices.ContainsFunc(l.waitsIn(), func(in *local) bool { return len(in.react(m).next) > 0 }) {
			canTake = true
		} else {
			refused = append(refused, m)
		}
	}
	return refused, canTake
}

// refuses says whether a process has a reception fault.
func (w *world) refuses(c *configuration, l *local) Truth {
	if l.waitsIn() == nil {
		return No
	}
	refused, canTake := w.offered(c, l)
	if len(refused) == 0 || canTake && w.queues != ir.Unordered {
		return No
	}
	if w.queues != ir.Pairwise {
		return Yes
	}
	heard := make([]Truth, len(w.processes))
	for i, sender := range w.processes {
		heard[i] = No
		for _, in := range l.waitsIn() {
			heard[i] = max(heard[i], w.listens(in, sender))
		}
	}
	heard[l.id] = max(heard[l.id], -slices.Max(heard))
	some, all := No, Yes
	for i, sender := range w.processes {
		listens := heard[i]
		if slices.ContainsFunc(refused, func(m message) bool { return w.letters[m].from == sender.id }) {
			some = max(some, listens)
		} else {
			all = min(all, -listens)
		}
	}
	return min(some, all)
}

// listens says whether a process listens to a sender. That is open where the sender has a
// statement that sends the kind of message, but no run has been seen to get there.
func (w *world) listens(l *local, sender *process) Truth {
	result := No
	for _, h := range l.handlers() {
		name, index := family(h.From)
		if h.Kind == syntax.Anytime || name != "" && name != sender.Name.Text {
			continue
		}
		r := &runner{program: w.program, self: l.process, moment: l.clone()}
		switch {
		case name != "" && sender.Index == nil:
			return Yes
		case index != nil && !r.isNew(h, index):
			if _, failed := syntax.Catch[stop](func() { result = max(result, sure(r.integer(index) == sender.index.n)) }); failed {
				result = max(result, Maybe)
			}
		case w.routes[route{sender.id, l.id, h.Message.Text}]:
			return Yes
		case sender.mentions(h.Message.Text, l.Name.Text):
			result = max(result, Maybe)
		}
	}
	return result
}

// mentions reports whether the text of a process sends a kind of message to a family.
func (p *process) mentions(kind, receiver string) bool {
	var within func(body []syntax.Stmt) bool
	within = func(body []syntax.Stmt) bool {
		return slices.ContainsFunc(body, func(s syntax.Stmt) bool {
			switch s := s.(type) {
			case *syntax.Send:
				name, _ := family(s.To)
				return s.Message.Text == kind && name == receiver
			case *syntax.If:
				return slices.ContainsFunc(s.Arms, func(arm syntax.Arm) bool { return within(arm.Body) })
			case *syntax.Choose:
				return slices.ContainsFunc(s.Blocks, within)
			case *syntax.For:
				return within(s.Body)
			case *syntax.While:
				return within(s.Body)
			}
			return false
		})
	}
	handles := func(h *syntax.Handler) bool { return within(h.Body) }
	return slices.ContainsFunc(p.Always, handles) ||
		slices.ContainsFunc(p.Functions, func(f *syntax.Function) bool { return within(f.Body) }) ||
		slices.ContainsFunc(p.States, func(s *syntax.State) bool { return within(s.Entry) || slices.ContainsFunc(s.Handlers, handles) })
}

func (w *world) deadlock(c *configuration) Truth {
	result := sure(slices.ContainsFunc(c.locals, (*local).needy) && (w.queues == ir.Pairwise || !w.orphan(c)))
	for _, l := range c.locals {
		if result == No || l.ended() {
			continue
		}
		if l.waitsIn() == nil {
			return No
		}
		_, canTake := w.offered(c, l)
		result = min(result, sure(!canTake), -w.refuses(c, l))
	}
	return result
}
