package symsync

import (
	"cmp"
	"context"
	"errors"
	"time"

	"symsync/internal/search"
	"symsync/internal/work"
)

// ErrInternal marks a fault in symsync itself, such as a witness that does not replay.
var ErrInternal = work.ErrInternal

// Check answers each property for queues of any length, and finds the least k or shows that there is none.
// When the context ends or a limit is reached, it returns what it has established, and no error.
// It is safe to call from several goroutines, also on one System.
func Check(ctx context.Context, system *System, options Options) (*Result, error) {
	started := time.Now()
	if system == nil || system.model == nil {
		return nil, errors.New("no system to check")
	}
	options.Engine = cmp.Or(options.Engine, BDD)
	model, err := options.adapt(system.model)
	if err != nil {
		return nil, err
	}
	plan, err := options.plan()
	if err != nil {
		return nil, err
	}
	resultOf := func(f *search.Findings) *Result {
		result := newResult(options, f)
		result.Statistics.Seconds = time.Since(started).Seconds()
		return result
	}
	if options.Settled != nil {
		plan.Settled = func(f *search.Findings) { options.Settled(resultOf(f)) }
	}
	findings, err := search.Run(ctx, model, plan)
	if err != nil {
		return nil, err
	}
	return resultOf(findings), nil
}
