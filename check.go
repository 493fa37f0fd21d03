package symsync

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"symsync/internal/bdd"
	"symsync/internal/bmc"
	"symsync/internal/decide"
	"symsync/internal/engine"
	"symsync/internal/explicit"
	"symsync/internal/ir"
	"symsync/internal/sat"
)

// ErrInternal marks a fault in symsync itself, such as a witness that does not replay.
var ErrInternal = decide.ErrInternal

// A library call cannot always be interrupted, so Check waits only this long for a stopped engine.
const grace = 500 * time.Millisecond

// Check finds the least k, or shows that there is none, and answers each property.
// When the context ends or a limit is reached, it returns what it has established, and no error.
// It is safe to call from several goroutines, also on one System.
func Check(ctx context.Context, system *System, options Options) (*Result, error) {
	started := time.Now()
	if system == nil || system.ir == nil {
		return nil, errors.New("no system to check")
	}
	options.Engine = cmp.Or(options.Engine, BDD)
	sys := *system.ir
	plan, err := options.plan(&sys)
	if err != nil {
		return nil, err
	}
	ctx, stop := watch(ctx, options, plan.Meter)
	defer stop()
	findings, err := await(ctx, &sys, plan)
	if err != nil {
		return nil, err
	}
	result := newResult(&sys, options, &findings)
	result.Statistics.Seconds = time.Since(started).Seconds()
	return result, nil
}

// plan checks the options, and sets the system's kind of queues.
func (o Options) plan(sys *ir.System) (decide.Options, error) {
	plan := decide.Options{FirstK: 1, LastK: cmp.Or(o.K, o.MaxK, defaultMaxK), Fixed: o.K > 0, Bound: o.Bound, Meter: &engine.Meter{}}
	if min(o.K, o.MaxK, o.Depth, o.Bound) < 0 {
		return plan, errors.New("the options K, MaxK, Depth and Bound cannot be negative")
	}
	switch o.Queues {
	case "":
	case Mailbox:
		sys.Queues = ir.Mailbox
	case Pairwise:
		sys.Queues = ir.Pairwise
	default:
		return plan, fmt.Errorf("unknown queues %q: expected mailbox or pairwise", o.Queues)
	}
	switch o.Engine {
	case BDD:
		plan.Search = bdd.Search
	case BMC:
		newSolver, err := o.solver()
		if err != nil {
			return plan, err
		}
		// A run that fits k, but not the least k, may be within the depth only at k itself.
		plan.Search, plan.FirstK = bmc.Searcher(cmp.Or(o.Depth, bmc.DefaultDepth), newSolver), max(1, o.K)
	case Explicit:
		plan.Search = explicit.Search
	default:
		return plan, fmt.Errorf("unknown engine %q: expected bdd, bmc or explicit", o.Engine)
	}
	return plan, nil
}

func (o Options) solver() (func() sat.Solver, error) {
	if o.Solver == "" {
		return func() sat.Solver { return &sat.Embedded{} }, nil
	}
	blank, err := sat.NewExternal(o.Solver)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", engine.ErrFailed, err)
	}
	return func() sat.Solver {
		solver := *blank
		return &solver
	}, nil
}

// await runs the plan, and returns soon after the context ends even if the engine does not.
func await(ctx context.Context, sys *ir.System, plan decide.Options) (decide.Findings, error) {
	var latest atomic.Pointer[decide.Findings]
	plan.Publish = func(f decide.Findings) { latest.Store(&f) }
	plan.Publish(decide.Nothing(sys))
	done := make(chan error, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- fmt.Errorf("%w: %v\n%s", ErrInternal, fault, debug.Stack())
			}
		}()
		findings, err := decide.Run(ctx, sys, plan)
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
