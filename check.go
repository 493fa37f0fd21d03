package symsync

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search"
	"symsync/internal/search/bounded"
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/work"
	"symsync/ir"
)

// ErrInternal marks a fault in symsync itself, such as a witness that does not replay.
var ErrInternal = exchanges.ErrInternal

// A library call cannot always be interrupted, so Check waits only this long for a stopped engine.
const grace = 500 * time.Millisecond

// Check finds the least k, or shows that there is none, and answers each property.
// When the context ends or a limit is reached, it returns what it has established, and no error.
// It is safe to call from several goroutines, also on one System.
func Check(ctx context.Context, system *System, options Options) (*Result, error) {
	started := time.Now()
	if system == nil || system.model == nil {
		return nil, errors.New("no system to check")
	}
	options.Engine = cmp.Or(options.Engine, BDD)
	sys := ir.System{Queues: system.model.Queues}
	plan, err := options.plan(&sys)
	if err != nil {
		return nil, err
	}
	ctx, meter, stop := watch(ctx, options)
	defer stop()
	plan.Meter = meter
	model := *system.model
	model.Queues = sys.Queues
	listing, err := process.ListFully(&model, work.Until(ctx, work.Unlimited))
	if _, ok := errors.AsType[*process.LimitError](err); ok {
		return nil, err
	} else if err != nil {
		return newResult(options, &search.Findings{Model: &model, Stopped: err, Answers: []search.Answer{{Property: model.Properties[0]}}}), nil
	}
	sys = *listing.System
	findings, err := await(ctx, &sys, plan)
	if err != nil {
		return nil, err
	}
	result := newResult(options, adapt(&sys, options, &findings, fallBack(ctx, &sys, options, &findings)))
	result.Statistics.Seconds = time.Since(started).Seconds()
	return result, nil
}

// await runs the plan, and returns soon after the context ends even if the engine does not.
func await(ctx context.Context, sys *ir.System, plan exchanges.Options) (exchanges.Findings, error) {
	var latest atomic.Pointer[exchanges.Findings]
	plan.Publish = func(f exchanges.Findings) { latest.Store(&f) }
	plan.Publish(exchanges.Nothing(process.FromTables(sys)))
	done := make(chan error, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- fmt.Errorf("%w: %v\n%s", ErrInternal, fault, debug.Stack())
			}
		}()
		findings, err := exchanges.Decide(ctx, sys, plan)
		plan.Publish(findings)
		done <- err
	}()
	select {
	case err := <-done:
		return *latest.Load(), err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return *latest.Load(), err
	case <-time.After(grace):
		findings := *latest.Load()
		findings.Stopped, findings.K = context.Cause(ctx), int(plan.Meter.K.Load())
		findings.Summary = engine.Summary{Depth: int(plan.Meter.Depth.Load()) - 1, Nodes: plan.Meter.Nodes.Load()}
		return findings, nil
	}
}

// fallBack searches bounded queues for what is open, if there is no k.
func fallBack(ctx context.Context, sys *ir.System, o Options, f *exchanges.Findings) *bounded.Result {
	open := false
	for id := range sys.Properties() {
		open = open || f.Reached[id] == nil && !f.Impossible[id]
	}
	if !open || ctx.Err() != nil || !f.Never && f.Stopped == nil {
		return nil
	}
	result, m := bounded.Search(ctx, sys, bounded.Options{Bound: o.Bound}), process.FromTables(sys)
	for id := range ir.PropertyID(len(sys.Properties())) {
		if run, ok := result.Runs[id]; ok && f.Reached[id] == nil {
			if e, err := replay.Replay(m, m.Open(nil), run); err == nil && e.Reaches(id) {
				f.Reached[id] = replay.Shorten(e, id, nil)
			}
		} else if result.Complete {
			f.Impossible[id], f.Coverage = f.Reached[id] == nil, result.Coverage
		}
	}
	f.Stopped = cmp.Or(context.Cause(ctx), f.Stopped)
	return &result
}

// adapt puts what the exchanges found in the schedule's form.
func adapt(sys *ir.System, o Options, e *exchanges.Findings, b *bounded.Result) *search.Findings {
	f := &search.Findings{
		Model: process.FromTables(sys), Need: e.Need, Synchronizable: e.Synchronizable, Listing: sys, Stopped: e.Stopped,
		Statistics: search.Statistics{States: e.Summary.States, Nodes: e.Summary.Nodes, Shapes: e.Summary.Shapes, Refinements: e.Refinements},
	}
	for _, p := range sys.Processes {
		f.Statistics.LocalStates += len(p.States)
	}
	by, proof := search.Exchanges, (*search.Proof)(nil)
	if o.Engine == BMC && e.K > 0 && e.Summary.Depth >= 0 {
		by, f.Unrolled = search.Unrolling, &search.Unrolled{Depth: e.Summary.Depth, K: e.K}
	}
	if b != nil {
		f.Bounded = &search.Bounded{Bound: b.Bound, Complete: b.Complete, LongestQueue: b.LongestQueue, States: b.States}
		if b.Complete {
			by, proof = search.Queues, &search.Proof{Configurations: float64(b.States), LongestQueue: b.LongestQueue}
		}
	}
	for id, run := range e.Reached[:len(sys.Properties())] {
		a := search.Answer{Property: f.Model.Properties[id], ID: ir.PropertyID(id), Run: run}
		if run != nil || e.Impossible[id] {
			a.Status, a.By = search.Holds, by
			if (run != nil) != (a.Kind == ir.Reachable) {
				a.Status = search.Violated
			}
			if run == nil {
				a.Proof = proof
			}
		}
		f.Answers = append(f.Answers, a)
	}
	for id, reached := range e.Coverage {
		if !reached {
			f.Unmet = append(f.Unmet, sys.Parts[id])
		}
	}
	return f
}
