package exchanges

import (
	"context"
	"errors"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/work"
	"symsync/ir"
)

// Run is Decide for a listing of a model. Its options and findings speak of the model, not of the listing.
func Run(ctx context.Context, m *process.Model, listing *process.Listing, options Options) (Findings, error) {
	if listing.Stash != nil {
		return runStashed(ctx, m, listing, options)
	}
	return runListed(ctx, m, listing, options)
}

func runListed(ctx context.Context, m *process.Model, listing *process.Listing, options Options) (Findings, error) {
	t := &translator{model: m, listing: listing, lifted: map[*replay.Execution]*replay.Execution{nil: nil}, latest: Nothing(m)}
	t.lifted[options.Known.Exchange] = options.Known.Exchange
	inner := options
	if options.Wanted != nil {
		inner.Wanted = func(id ir.PropertyID) bool { return options.Wanted(listing.ModelProperty(id)) }
	}
	inner.Publish = func(f Findings) {
		if t.enter(f); options.Publish != nil {
			options.Publish(t.latest)
		}
	}
	f, err := Decide(ctx, listing.System, inner)
	if err == nil {
		t.enter(f)
	}
	if errors.Is(t.err, ErrInternal) {
		err = t.err
	}
	return t.latest, err
}

// A translator puts findings on a listing in the model's terms.
type translator struct {
	model   *process.Model
	listing *process.Listing
	lifted  map[*replay.Execution]*replay.Execution
	latest  Findings
	err     error // what halted the listing's explorer
}

func (t *translator) enter(f Findings) {
	if t.err == nil {
		t.err = work.Run(func() { t.latest = t.translate(f) })
	}
	if t.err != nil {
		t.latest.Stopped = t.err
	}
}

func (t *translator) translate(f Findings) Findings {
	all := Nothing(t.model)
	for id, p := range t.model.Properties {
		// A listing leaves out the implicit checks that none of its states fails.
		all.Impossible[id] = p.Implicit
	}
	for listed := range ir.PropertyID(len(t.listing.Properties())) {
		id := t.listing.ModelProperty(listed)
		all.Reached[id], all.Impossible[id] = t.lift(f.Reached[listed]), f.Impossible[listed]
		if run := all.Reached[id]; run != nil && !run.Reaches(id) {
			work.Halt(noReplay(errors.New("the model does not end in the listing's target")))
		}
	}
	f.Reached, f.Impossible, f.Exchange = all.Reached, all.Impossible, t.lift(f.Exchange)
	return f
}

// lift replays a run of the listing on the model.
func (t *translator) lift(e *replay.Execution) *replay.Execution {
	if lifted, ok := t.lifted[e]; ok {
		return lifted
	}
	l, run := t.listing, make(replay.Run, len(e.Run))
	for i, step := range e.Run {
		p, want := step.Process, *step.Move
		if want.To = l.ExplorerState(p, want.To); want.Op != ir.Silent || want.Lost {
			want.Label = l.ExplorerLabel(want.Label)
		}
		from := l.ExplorerState(p, e.From[i])
		moves := l.Explorer.State(p, from).Own
		if want.Op == ir.Receive {
			moves = l.Explorer.Take(p, from, process.Message{From: want.Peer, Label: want.Label}).Moves
		}
		n := slices.IndexFunc(moves, func(m process.Move) bool { return m.Action == want.Action && m.To == want.To && m.Lost == want.Lost })
		if n < 0 {
			work.Halt(noReplay(errors.New("the model lacks a move of its listing")))
		}
		run[i] = replay.Step{Process: p, Move: &moves[n]}
	}
	t.lifted[e] = mustReplay(t.model, l.Explorer, run).Detach()
	return t.lifted[e]
}
