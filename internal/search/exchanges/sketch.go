package exchanges

import (
	"context"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// ask puts a query to the engine. If only k is in question, the model's sketch answers it as well.
func (d *decider) ask(ctx context.Context, q *engine.Query) (_ engine.Summary, err error) {
	if !q.Uses(engine.Sketching) || !slices.Equal(q.Goals, []engine.Goal{engine.Violation}) {
		return d.Search(ctx, q)
	}
	if d.sketch == nil {
		d.race = race{favourite: d.Search, other: d.Second}
		if d.sketch, err = d.model.Sketch(ctx); err != nil {
			return engine.Summary{}, err
		}
	}
	sketched := *q
	sketched.Model = d.sketch.Model
	sketched.Found = func(goal engine.Goal, w *engine.Witness) error { return q.Found(goal, fillIn(d.sketch, w)) }
	search := d.Search
	if d.Second != nil && q.K > 1 {
		search = d.race.search
	}
	summary, err := search(ctx, &sketched)
	offers := map[reduced.Offer]bool{}
	for c := range reduced.ChannelID(len(d.model.Channels)) {
		for o := range d.model.Acceptable(c) {
			offers[o] = summary.Offers[d.sketch.Offer(o)]
		}
	}
	summary.Offers, summary.States = offers, 0 // the sketch's states are not the model's
	return summary, err
}

// fillIn gives a witness of the sketch the payloads and the states of the model.
func fillIn(sketch *reduced.Sketch, w *engine.Witness) *engine.Witness {
	scripts := make([][]reduced.Move, len(sketch.Processes))
	for _, e := range w.Exchanges {
		for _, part := range e.Shape.Parts {
			for _, a := range e.Shape.Actions(&part) {
				scripts[part.Process] = append(scripts[part.Process], reduced.Move{Port: a.Port, Payload: e.Payloads[a.Message]})
			}
		}
	}
	actors := make([]*reduced.Actor, len(scripts))
	for p, script := range scripts {
		actors[p] = sketch.Cast(ir.ProcessID(p), script, w.Final[p])
	}
	full := &engine.Witness{}
	for _, e := range w.Exchanges {
		e.Payloads = make([]reduced.Payload, len(e.Payloads))
		for _, part := range e.Shape.Parts {
			for _, i := range part.Sends {
				e.Payloads[i] = actors[part.Process].Act(0)
			}
		}
		for _, part := range e.Shape.Parts {
			for _, i := range part.Receives {
				actors[part.Process].Act(e.Payloads[i])
			}
		}
		full.Exchanges = append(full.Exchanges, e)
	}
	for _, a := range actors {
		full.Final = append(full.Final, a.State)
	}
	return full
}
