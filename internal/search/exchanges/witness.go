package exchanges

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/ir"
)

// errRefined ends a search whose witness real queues forbid, once the rows that forbid it are on.
var errRefined = errors.New("the B-sets have been refined")

// script is a trace in the system's terms.
type script struct {
	actions [][]ir.Action // by process
	ends    []ir.StateID  // by process: the model's state to end in, or model.Anywhere
	head    *ir.Channel   // the held message's
	last    ir.Action     // the receive that would take it
}

func scriptOf(m *reduced.Model, w *engine.Witness) *script {
	s := &script{actions: make([][]ir.Action, len(m.Processes)), ends: slices.Clone(w.Final)}
	for _, e := range w.Exchanges {
		for _, part := range e.Shape.Parts {
			for _, a := range e.Shape.Actions(&part) {
				s.actions[part.Process] = append(s.actions[part.Process], m.Action(a.Port, e.Payloads[a.Message]))
			}
		}
		if e.Held != prime.None {
			c := e.Shape.Messages[e.Held].Channel
			s.head, s.last = &m.Channels[c].Channel, m.Action(c.ReceivePort(), e.Payloads[e.Held])
		}
	}
	return s
}

func (s *script) schedule(m *reduced.Model) (replay.Run, error) {
	paths := make([][]ir.EdgeID, len(s.actions))
	for p, actions := range s.actions {
		var err error
		if paths[p], err = m.Path(ir.ProcessID(p), actions, s.ends[p]); err != nil {
			return nil, err
		}
	}
	return replay.Schedule(m.System(), paths, s.head)
}

// found checks a witness against real queues, and records what it shows.
func (d *decider) found(ctx context.Context, k int, goal engine.Goal, w *engine.Witness) error {
	s := scriptOf(d.model, w)
	run, err := s.schedule(d.model)
	if order, ok := errors.AsType[*replay.OrderError](err); ok && d.refine(order.Mailboxes, s.head) {
		return errRefined
	}
	if err == nil && goal == engine.Violation && s.head != nil {
		q := s.head.To
		s.actions[q], s.ends[q], s.head = append(s.actions[q], s.last), reduced.Anywhere, nil
		run, err = s.schedule(d.model)
	}
	if err != nil {
		return fmt.Errorf("%w: a witness does not replay: %w", ErrInternal, err)
	}
	defer d.publish()
	if goal == engine.Violation {
		d.Need, err = d.need(ctx, k, run)
		return err
	}
	return d.accept(ir.PropertyID(goal), run)
}

// refine makes rows of B exact, and reports whether any was not. It takes the mailboxes that
// the contradiction runs through, and failing that the held message's.
func (d *decider) refine(mailboxes []ir.ProcessID, head *ir.Channel) bool {
	before := len(d.rows)
	add := func(q ir.ProcessID) {
		if d.model.Shared(q) && !slices.Contains(d.rows, q) {
			d.rows = append(d.rows, q)
		}
	}
	for _, q := range mailboxes {
		add(q)
	}
	if len(d.rows) == before && head != nil {
		add(head.To)
	}
	return len(d.rows) > before
}

func (d *decider) accept(id ir.PropertyID, run replay.Run) (err error) {
	d.Reached[id], err = d.replay(run, "end in its target", func(e *replay.Execution) bool { return e.Reaches(id) })
	return err
}

// need checks that a run is not k-synchronous, and says what it takes.
func (d *decider) need(ctx context.Context, k int, run replay.Run) (Need, error) {
	var full *replay.Component
	e, err := d.replay(run, "break the bound", func(e *replay.Execution) bool {
		worst := e.Worst()
		if full == nil {
			full = &worst
		}
		return worst.Bad || !full.Bad && len(worst.Messages) > k && len(worst.Messages) >= len(full.Messages)
	})
	if err != nil {
		return Need{}, err
	}
	worst := e.Worst()
	if worst.Bad {
		return Need{AtLeast: d.AtLeast, Never: true, Exchange: e}, nil
	}
	stretch := findStretch(ctx, d.model, e, worst.Messages)
	return Need{len(worst.Messages), stretch != nil, e, stretch}, nil
}

// replay checks that the run shows what it should, and returns a short one that still does.
func (d *decider) replay(run replay.Run, claim string, shows func(*replay.Execution) bool) (*replay.Execution, error) {
	e, err := d.model.Replay(run)
	if err != nil {
		return nil, fmt.Errorf("%w: a witness does not replay: %w", ErrInternal, err)
	}
	if shows(e) {
		if e = replay.Trim(e, d.Meter, shows); shows(e) {
			return e.Detach(), nil
		}
	}
	return nil, fmt.Errorf("%w: a witness does not %s", ErrInternal, claim)
}
