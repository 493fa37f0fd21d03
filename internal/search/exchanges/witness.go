package exchanges

import (
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// errRefined ends a search whose witness real queues forbid, once the rows that forbid it are on.
var errRefined = errors.New("the B-sets have been refined")

// script is a trace in the system's terms.
type script struct {
	actions [][]ir.Action    // by process
	ends    []ir.StateID     // by process: the model's state to end in, or model.Anywhere
	head    *process.Channel // the held message's
	last    ir.Action        // the receive that would take it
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
	paths := make([][]process.EdgeID, len(s.actions))
	for p, actions := range s.actions {
		var err error
		if paths[p], err = m.Path(ir.ProcessID(p), actions, s.ends[p]); err != nil {
			return nil, err
		}
	}
	return replay.Schedule(m.System(), paths, s.head)
}

// found checks a witness against real queues, and records what it shows.
func (d *decider) found(k int, goal engine.Goal, w *engine.Witness) error {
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
		return noReplay(err)
	}
	e, err := d.model.Replay(run)
	if err != nil {
		return noReplay(err)
	}
	defer d.publish()
	if goal == engine.Violation {
		return d.raise(e, k)
	}
	return d.accept(ir.PropertyID(goal), e)
}

func noReplay(cause error) error {
	return fmt.Errorf("%w: a witness does not replay: %w", ErrInternal, cause)
}

// refine makes rows of B exact, and reports whether any was not. It takes the mailboxes that
// the contradiction runs through, and failing that the held message's.
func (d *decider) refine(mailboxes []ir.ProcessID, head *process.Channel) bool {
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

func (d *decider) accept(id ir.PropertyID, e *replay.Execution) error {
	if !e.Reaches(id) {
		return fmt.Errorf("%w: a witness does not end in its target", ErrInternal)
	}
	d.Reached[id] = replay.Trim(e, d.Meter, func(e *replay.Execution) bool { return e.Reaches(id) }).Detach()
	return nil
}

// raise records what a run that is not k-synchronous shows.
func (d *decider) raise(e *replay.Execution, k int) (err error) {
	var need Need
	if halted := work.Run(func() { need, err = needOf(e, k, d.model.Class, d.Meter) }); halted != nil {
		return halted
	}
	if err == nil {
		need.AtLeast = max(need.AtLeast, d.AtLeast)
		d.Need = need
	}
	return err
}

// needOf checks that a run is not k-synchronous, and says what it takes. It may Halt.
func needOf(e *replay.Execution, k int, class classOf, meter *work.Meter) (Need, error) {
	full := e.Worst()
	if !full.Bad && len(full.Messages) <= k {
		return Need{}, fmt.Errorf("%w: a witness does not break the bound", ErrInternal)
	}
	e = replay.Trim(e, meter, func(e *replay.Execution) bool {
		meter.Spend(graphCost * work.Units(len(e.Run)))
		worst := e.Worst()
		return worst.Bad || !full.Bad && len(worst.Messages) >= len(full.Messages)
	})
	worst := e.Worst()
	if worst.Bad {
		return Need{AtLeast: 1, Never: true, Exchange: e.Detach()}, nil
	}
	stretch := findStretch(e, worst.Messages, class, meter)
	return Need{len(worst.Messages), stretch != nil, e.Detach(), stretch}, nil
}
