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

// step adds an allowed step into a set. If it can, it loses no message, and lets the receiver of the
// last one go on, since that reads best.
func (a *analysis[S]) step(w *way, into S, allowed stepSet) {
	var first ir.ProcessID
	length, c := len(w.steps), slices.Clone(w.at)
	if length > 0 {
		before := w.steps[length-1]
		if first = before.Process; len(before.Puts) > 0 && a.State(first, before.To).Between {
			first = a.Queues[before.Puts[0].Queue].To
		}
	}
	var best *network.Step
	for i := 0; i < len(a.In) && (best == nil || losses(best) > 0); i++ {
		a.Successors(c, (first+ir.ProcessID(i))%ir.ProcessID(len(a.In)), func(s *network.Step) {
			if allowed.has(s) && (best == nil || losses(s) < losses(best)) && a.Has(into, c) {
				best, w.at = s, slices.Clone(c)
			}
		})
	}
	if best == nil {
		work.Halt(errNoPath)
	}
	w.steps, w.passed = append(w.steps, best), append(w.passed, w.at)
}

func losses(s *network.Step) (n int) {
	for _, move := range s.Moves {
		if move.Lost {
			n++
		}
	}
	return n
}

// component goes on from a member of a region to a component that meets the demands. Those that no
// step leaves must all do so.
func (a *analysis[S]) component(c network.Config, r region[S], demands []demand) region[S] {
	along := a.Along(r.steps)
	for {
		ahead := along.Closure(network.Forward, a.Only(c), r.set)
		own := along.Closure(network.Backward, a.Only(c), ahead)
		inside := along.Inside(own)
		if a.unmet(demands, own, a.setOf(inside)) == nil {
			return region[S]{own, inside}
		}
		if ahead = a.Minus(ahead, own); ahead == a.none {
			work.Halt(errNoPath)
		}
		c = a.Pick(ahead)
	}
}

// unmet gives the answer to the first demand that the configurations and steps raise, and do not meet.
func (a *analysis[S]) unmet(demands []demand, passed S, made stepSet) *event {
	for i, d := range demands {
		if a.mayRaise(d, passed, made) && !a.mayOccur(d.answer, passed, made) {
			return &demands[i].answer
		}
	}
	return nil
}

// loop goes round a fair component. It answers only the demands that it has raised on its way.
func (a *analysis[S]) loop(start network.Config, r region[S], demands []demand) steps {
	along, allowed := a.Along(r.steps), a.setOf(r.steps)
	w, passed, noted := &way{at: start}, a.Only(start), 0
	for {
		for ; noted < len(w.passed); noted++ {
			passed = a.Union(passed, a.Only(w.passed[noted]))
		}
		switch answer := a.unmet(demands, passed, a.setOf(w.steps)); {
		case answer != nil:
			if a.extend(w, a.answering(*answer, r.set, allowed), r.set, along, allowed); !a.Has(a.where(answer.at), w.at) {
				a.step(w, r.set, a.setOf(a.those(answer.steps, allowed.has)))
			}
		case slices.Equal(w.at, start):
			return w.steps
		default:
			a.extend(w, a.Only(start), r.set, along, allowed)
		}
	}
}
