package live

import (
	"fmt"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

var errNoPath = fmt.Errorf("%w: a search for liveness cannot find its run again", work.ErrInternal)

// A way is a run of the network from some configuration.
type way struct {
	steps  steps
	passed []network.Config // after each step
	at     network.Config
}

// extend adds a shortest path inside a set to one of the goals.
func (a *analysis[S]) extend(w *way, goals, within S, along network.Relation[S], allowed stepSet) {
	layers := []S{a.Only(w.at)}
	for last := layers[0]; a.Common(last, goals) == a.none; layers = append(layers, last) {
		within = a.Minus(within, last)
		if last = along.Next(network.Forward, last, within); last == a.none {
			work.Halt(errNoPath)
		}
	}
	layers[len(layers)-1] = a.Common(layers[len(layers)-1], goals)
	for i := len(layers) - 2; i > 0; i-- {
		layers[i] = along.Next(network.Backward, layers[i+1], layers[i])
	}
	for _, layer := range layers[1:] {
		a.step(w, layer, allowed)
	}
}

// step adds an allowed step into a set. If it can, it lets the receiver of the last message go on, since that reads best.
func (a *analysis[S]) step(w *way, into S, allowed stepSet) {
	var first ir.ProcessID
	length, c := len(w.steps), slices.Clone(w.at)
	if length > 0 {
		before := w.steps[length-1]
		if first = before.Process; len(before.Puts) > 0 && a.State(first, before.To).Between {
			first = a.Queues[before.Puts[0].Queue].To
		}
	}
	for i := range ir.ProcessID(len(a.In)) {
		a.Successors(c, (first+i)%ir.ProcessID(len(a.In)), func(s *network.Step) {
			if len(w.steps) == length && allowed.has(s) && a.Has(into, c) {
				w.at = slices.Clone(c)
				w.steps, w.passed = append(w.steps, s), append(w.passed, w.at)
			}
		})
		if len(w.steps) > length {
			return
		}
	}
	work.Halt(errNoPath)
}

// bottom finds a component of a region that no step leaves.
func (a *analysis[S]) bottom(r region[S]) S {
	along := a.Along(r.steps)
	for below := r.set; ; {
		member := a.Only(a.Pick(below))
		ahead := along.Closure(network.Forward, member, r.set)
		if below = a.Minus(ahead, along.Closure(network.Backward, member, ahead)); below == a.none {
			return ahead
		}
	}
}

// loop goes round a fair component. It answers only the demands that it has raised on its way.
func (a *analysis[S]) loop(start network.Config, r region[S], demands []demand) steps {
	along, allowed := a.Along(r.steps), a.setOf(r.steps)
	w, passed, noted := &way{at: start}, a.Only(start), 0
	for {
		for ; noted < len(w.passed); noted++ {
			passed = a.Union(passed, a.Only(w.passed[noted]))
		}
		made := a.setOf(w.steps)
		unmet := slices.IndexFunc(demands, func(d demand) bool { return a.mayRaise(d, passed, made) && !a.mayOccur(d.answer, passed, made) })
		if unmet < 0 && slices.Equal(w.at, start) {
			return w.steps
		}
		if unmet < 0 {
			a.extend(w, a.Only(start), r.set, along, allowed)
			continue
		}
		answer := demands[unmet].answer
		a.extend(w, a.answering(answer, r.set, allowed), r.set, along, allowed)
		if !a.Has(a.where(answer.at), w.at) {
			a.step(w, r.set, a.setOf(a.those(answer.steps, allowed.has)))
		}
	}
}
