// Package bdd computes the k-synchronous configurations as a fixpoint over BDDs, from the rules of
// package encode. It never lists configurations. It computes the base once, and then the tails.
package bdd

import (
	"context"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
)

// A few tenths of a second's work, in steps of recursion.
const frugalWork = 2_000_000

// search is the state of one query that does not live in a manager.
type search struct {
	*engine.Query
	*workspace
	open    []engine.Goal
	summary engine.Summary
}

// Search is an engine.Search.
func Search(ctx context.Context, q *engine.Query) (engine.Summary, error) {
	s := &search{Query: q, open: q.Goals, summary: engine.Summary{Offers: map[reduced.Offer]bool{}}}
	err := unwound(func() {
		s.workspace = newWorkspace(ctx, q, prime.Singles(q.Model))
		s.exploreBase()
		s.summary.States = s.vectors()
		s.checkBase()
		if slices.ContainsFunc(s.open, s.InTail) {
			s.exploreTails()
		}
		s.summary.Complete = true
	})
	if s.workspace != nil {
		s.summary.Nodes, s.summary.Shapes = max(s.summary.Nodes, s.size()), len(s.shapes)
	}
	return s.summary, err
}

// unwound runs work that may halt, and returns the reason.
func unwound(work func()) (err error) {
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case halt:
			err = stop.err
		default:
			panic(stop)
		}
	}()
	work()
	return nil
}
