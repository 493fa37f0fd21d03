// Package bounded searches a system with real queues of bounded length. It applies where no k
// exists: the faults that it finds are real, and if the bound never holds up a send, it has seen
// every run.
package bounded

import (
	"context"
	"math"

	"symsync/internal/run/replay"
	"symsync/ir"
)

// Options steer Search.
type Options struct {
	// Bound is the queue length to search up to. If it is 0, the bound grows within a budget.
	Bound int
	// Progress, if set, is called every few milliseconds, on the goroutine of Search.
	Progress func(states uint64, bound int)
}

// Result is what a search established.
type Result struct {
	Bound        int  // the greatest queue length that was searched in full; 0 if none was
	Complete     bool // no send was ever held up, so every run was covered
	LongestQueue int
	States       uint64
	// Runs has a run to each target that was reached: a shortest one within the bound, unless
	// the search was cut short.
	Runs     map[ir.PropertyID]replay.Run
	Coverage ir.Coverage // valid if Complete
}

// Work is counted and not timed, so that the result is the same on every machine.
// A unit is about a nanosecond.
type work int64

const (
	defaultBudget work = 4e8
	reportEvery   work = 4e6

	storeCost      work = 130 // to look a configuration up, mostly a cache miss
	byteCost       work = 3   // to build, hash and keep one byte of it
	transitionCost work = 5   // to try a transition, or to evaluate a node of a formula
)

// Search raises the bound one by one, and each time goes on from the sends that were held up.
// When ctx is done, it returns what it has.
func Search(ctx context.Context, sys *ir.System, options Options) Result {
	if options.Bound > 0 {
		return searchWithin(ctx, sys, options, math.MaxInt64)
	}
	return searchWithin(ctx, sys, options, defaultBudget)
}

func searchWithin(ctx context.Context, sys *ir.System, options Options, budget work) Result {
	var result Result
	net := compile(sys)
	s := newSearch(ctx, net, 1, budget)
	s.progress = options.Progress
	for s.exhaust() {
		result.Bound, result.Complete = s.bound, len(s.heldUp) == 0
		if result.Complete {
			result.Bound = max(result.Bound, options.Bound)
		}
		if result.Complete || s.bound == options.Bound || !s.raise() {
			break
		}
	}
	result.States, result.LongestQueue, result.Coverage = uint64(s.store.len()), s.longestQueue, s.coverage
	result.Runs = s.runs()
	if s.bound > 1 && len(result.Runs) > 0 {
		// Longer queues may allow shorter runs, which only a search from the start will find.
		again := newSearch(ctx, net, s.bound, budget)
		again.wantOnly(result.Runs)
		again.exhaust()
		for id, run := range again.runs() {
			result.Runs[id] = run
		}
	}
	return result
}
