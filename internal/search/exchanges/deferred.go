package exchanges

import (
	"context"
	"errors"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/work"
	"symsync/ir"
)

// runStashed decides a model with defer, on a listing that keeps deferred messages in lists.
// Whenever a run overfills a list, it starts again with more room.
func runStashed(ctx context.Context, m *process.Model, listing *process.Listing, options Options) (Findings, error) {
	for {
		stash, inner := listing.Stash, options
		u := &unstasher{model: m, stash: stash, lifted: map[*replay.Execution]*replay.Execution{}}
		inner.Wanted = func(id ir.PropertyID) bool {
			source, ok := stash.Source(id)
			return !ok || options.Wanted == nil || options.Wanted(source)
		}
		inner.Publish = func(f Findings) {
			if options.Publish != nil {
				options.Publish(u.translate(f))
			}
		}
		f, err := runListed(ctx, stash.Model, listing, inner)
		if err != nil {
			return Findings{}, err
		}
		found, overflow := u.translate(f), f.Reached[stash.Overflow()]
		if u.err != nil || overflow == nil || f.Never || f.Stopped != nil {
			return found, u.err
		}
		if listing, found.Stopped = widen(listing, overflow); found.Stopped != nil {
			return found, nil
		}
		options.Known = f.Need
	}
}

// widen lists the model again, with room for the message that overfills a list in the run.
func widen(listing *process.Listing, e *replay.Execution) (*process.Listing, error) {
	var wider *process.Stash
	err := work.Run(func() {
		overfull := e.Model.Properties[listing.Stash.Overflow()].Target
		for i, step := range e.Run {
			if e.Explorer.View(overfull, step.Process, step.Move.To) == 1 {
				wider = listing.Stash.Widen(e.Explorer, step.Process, e.From[i], process.Message{From: step.Move.Peer, Label: step.Move.Label})
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return listing.With(wider)
}

// An unstasher puts findings on a stash in the model's terms. The run that shows k stays as it is,
// since k counts a deferred message as received.
type unstasher struct {
	model  *process.Model
	stash  *process.Stash
	lifted map[*replay.Execution]*replay.Execution
	err    error
}

func (u *unstasher) translate(f Findings) Findings {
	all, fits := Nothing(u.model), f.Impossible[u.stash.Overflow()]
	for id := range all.Impossible {
		all.Impossible[id] = fits
	}
	for id := range ir.PropertyID(len(f.Reached)) {
		if source, ok := u.stash.Source(id); ok {
			all.Impossible[source] = all.Impossible[source] && f.Impossible[id]
			if f.Reached[id] != nil && all.Reached[source] == nil {
				all.Reached[source] = u.lift(f.Reached[id], source)
			}
		}
	}
	if f.Reached[u.stash.Overflow()] != nil {
		f.K = 0 // the search was cut short
	}
	if f.Reached, f.Impossible = all.Reached, all.Impossible; !fits {
		f.Synchronizable, f.Coverage = false, nil
	}
	return f
}

func (u *unstasher) lift(e *replay.Execution, id ir.PropertyID) *replay.Execution {
	if u.lifted[e] == nil && u.err == nil {
		u.err = work.Run(func() {
			x, unstash := u.stash.Unstash(e.Explorer)
			var run replay.Run
			for i, step := range e.Run {
				if move := unstash(step.Process, e.From[i], *step.Move); move != nil {
					run = append(run, replay.Step{Process: step.Process, Move: move})
				}
			}
			lifted := mustReplay(u.model, x, run)
			if !lifted.Reaches(id) {
				work.Halt(noReplay(errors.New("the model does not end in its stash's target")))
			}
			u.lifted[e] = lifted.Detach()
		})
	}
	return u.lifted[e]
}
