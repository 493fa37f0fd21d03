package bdd

import (
	"context"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/prime"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
)

// search is the state of one query.
type search struct {
	*engine.Query
	*workspace
	ctx     context.Context
	open    []engine.Goal
	summary engine.Summary
}

// fixpoint is an engine.Search. It computes the base once, and then the tails.
func fixpoint(ctx context.Context, q *engine.Query) (engine.Summary, error) {
	s := &search{Query: q, ctx: ctx, open: q.Goals, summary: engine.Summary{Offers: map[reduced.Offer]bool{}}}
	err := work.Run(func() {
		s.workspace = newWorkspace(q, prime.Singles(q.Model))
		s.exploreBase()
		s.summary.States = s.vectors()
		s.checkBase()
		if slices.ContainsFunc(s.open, s.InTail) {
			s.exploreTails()
		}
		s.summary.Complete = true
	})
	if s.workspace != nil {
		s.summary.Nodes, s.summary.Shapes = max(s.summary.Nodes, uint64(s.Peak())), len(s.shapes)
		s.share.Set(0)
	}
	return s.summary, err
}
