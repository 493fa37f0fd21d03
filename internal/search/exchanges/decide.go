// Package exchanges drives an engine to an answer: it raises k to the least that fits, or shows that
// none does, and replays every witness.
package exchanges

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// ErrInternal marks a fault of our own, such as a witness that does not replay.
var ErrInternal = work.ErrInternal

// Options steer Run.
type Options struct {
	Search engine.Search
	// Second, if set, races Search wherever only k is in question.
	Second engine.Search
	FirstK int  // the search starts here ...
	LastK  int  // ... and gives up past here
	Fixed  bool // LastK is the user's claim, so passing it is a finding and no limit
	Off    engine.Reductions
	Meter  *work.Meter
	// Known is what Sample has shown. If it is zero, Run samples by itself.
	Known Need
	// Wanted, if set, is asked before each search. What it turns down stays open.
	Wanted func(ir.PropertyID) bool
	// Publish, if set, is given the findings whenever they grow.
	Publish func(Findings)
}

// Need is what a run shows about k.
type Need struct {
	AtLeast  int                // no smaller k fits
	Never    bool               // no k fits
	Exchange *replay.Execution  // shows Never, or else AtLeast if that is above 1
	Stretch  []replay.MessageID // the part of Exchange that can repeat at will, if that is the cause
}

// Findings are what has been established. Every execution in them has been replayed.
type Findings struct {
	Need
	Synchronizable bool // the last K searched fits

	Reached    []*replay.Execution // by PropertyID: a run to the target
	Impossible []bool              // by PropertyID: no run reaches the target
	Coverage   process.Coverage

	K           int            // the last that was searched ...
	Summary     engine.Summary // ... and how that went
	Refinements int
	Stopped     error // what cut the work short
}

const reduceCost work.Units = 1500 // for each local state

type decider struct {
	Options
	Findings
	source *process.Model
	model  *reduced.Model
	sketch *reduced.Sketch // made when first needed
	race   race
	goals  []engine.Goal // the properties of the last search
	rows   []ir.ProcessID
}

// Decide decides a system whose states are written out. Running out of time or passing a limit is
// no error: see Findings.Stopped.
func Decide(ctx context.Context, sys *ir.System, options Options) (Findings, error) {
	m := process.FromTables(sys)
	d := &decider{Options: options, Findings: Nothing(m), source: m}
	if reason := NoK(m); reason != "" {
		d.Stopped = errors.New(reason)
		return d.Findings, nil
	}
	err := d.run(ctx, sys)
	if errors.Is(err, ErrInternal) || errors.Is(err, engine.ErrFailed) {
		return Findings{}, err
	}
	if err != nil {
		d.Stopped = err
	}
	return d.Findings, nil
}

// Nothing is what is known of a model before any search.
func Nothing(m *process.Model) Findings {
	n := len(m.Properties)
	return Findings{Need: Need{AtLeast: 1}, Reached: make([]*replay.Execution, n), Impossible: make([]bool, n)}
}

func (d *decider) run(ctx context.Context, sys *ir.System) (err error) {
	d.Meter.Enter("reduce")
	// Reducing cannot be paused, so it is paid for first, and other searches get their turns before it.
	for _, p := range sys.Processes {
		if err := d.Meter.Charge(reduceCost * work.Units(len(p.States))); err != nil {
			return err
		}
	}
	if d.model, err = reduced.New(ctx, sys, d.Off&engine.Merging == 0); err != nil {
		return err
	}
	for id, property := range d.model.Properties {
		d.Impossible[id] = property.Target != nil && process.IsFalse(property.Target)
	}
	d.Coverage = d.model.Coverage(func(reduced.Offer) bool { return true })

	switch err := d.climb(ctx); {
	case err != nil:
		return err
	case d.AtLeast <= d.LastK && !d.Never:
		return nil
	case d.Fixed && !d.Never:
		// The faults of the runs that do fit k are still real.
		return d.search(ctx, d.LastK, false, false)
	case !d.Never:
		return fmt.Errorf("the search for k passed its limit of %d", d.LastK)
	}
	// Without a k nothing can be proved, but exchanges may reach faults that are too deep for others.
	if err := d.search(ctx, max(d.K, d.FirstK), false, true); !errors.Is(err, work.ErrBudget) {
		return err
	}
	return nil
}

// climb searches at each k that the last violation shows to be needed.
func (d *decider) climb(ctx context.Context) error {
	sampled, err := d.sample()
	switch {
	case err != nil:
		return err
	case sampled.Never || sampled.AtLeast > d.LastK:
		// The first search is still worth making, for its faults, and for a shorter witness.
		err := d.search(ctx, d.FirstK, true, false)
		if d.Summary.Complete {
			return fmt.Errorf("%w: the search missed a run that breaks k = %d", ErrInternal, d.FirstK)
		}
		if !d.Never && (sampled.Never || d.AtLeast <= d.LastK) {
			sampled.AtLeast = max(sampled.AtLeast, d.AtLeast)
			d.Need = sampled
		}
		return err
	}
	d.Need = sampled
	d.publish()
	for k := max(d.FirstK, d.AtLeast); k <= d.LastK; k = d.AtLeast {
		if err := d.search(ctx, k, true, false); err != nil || d.Never {
			return err
		}
		if d.AtLeast <= k {
			if d.Synchronizable = d.Summary.Complete; d.Synchronizable {
				d.prove()
			}
			return nil
		}
	}
	return nil
}

func (d *decider) sample() (Need, error) {
	switch {
	case d.Known.AtLeast > 0:
		return d.Known, nil
	case d.Off&engine.Sampling != 0:
		return d.Need, nil
	}
	return Sample(d.source, d.Meter)
}

// prove records that every run has been covered.
func (d *decider) prove() {
	for _, goal := range d.goals {
		d.Impossible[goal] = d.Reached[goal] == nil
	}
	d.Coverage = d.model.Coverage(func(o reduced.Offer) bool { return d.Summary.Offers[o] })
	d.publish()
}

// search asks the engine for the open goals, until it has no witness that real queues forbid.
func (d *decider) search(ctx context.Context, k int, violations, frugal bool) error {
	d.Meter.K.Store(uint64(k))
	for {
		d.goals = d.open()
		q := &engine.Query{Model: d.model, K: k, Goals: slices.Clone(d.goals), Rows: d.rows, Off: d.Off, Meter: d.Meter}
		if frugal {
			q.Meter, q.Off = d.Meter.Within(300*work.Millisecond), q.Off|engine.SecondCore
		}
		if violations {
			q.Goals = append(q.Goals, engine.Violation)
		}
		if len(q.Goals) == 0 {
			return nil
		}
		q.Found = func(goal engine.Goal, w *engine.Witness) error { return d.found(k, goal, w) }
		d.Meter.Depth.Store(0)
		summary, err := d.ask(ctx, q)
		summary.Nodes = max(summary.Nodes, d.Summary.Nodes)
		d.K, d.Summary = k, summary
		if !errors.Is(err, errRefined) {
			d.publish()
			return err
		}
		d.Refinements++
	}
}

func (d *decider) open() []engine.Goal {
	var goals []engine.Goal
	for id := range d.model.Properties {
		if d.Reached[id] == nil && !d.Impossible[id] && (d.Wanted == nil || d.Wanted(ir.PropertyID(id))) {
			goals = append(goals, engine.Goal(id))
		}
	}
	return goals
}

func (d *decider) publish() {
	if d.Publish != nil {
		copied := d.Findings
		copied.Reached, copied.Impossible = slices.Clone(d.Reached), slices.Clone(d.Impossible)
		d.Publish(copied)
	}
}
