// Package bdd computes the k-synchronous configurations as a fixpoint over BDDs, from the rules of
// package encode. It never lists configurations.
package bdd

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"symsync/internal/encode"
	"symsync/internal/engine"
	"symsync/internal/exchange"
	"symsync/internal/model"
)

// About a second's work, in steps of recursion.
const frugalWork = 12_000_000

type search struct {
	*engine.Query
	*space
	open   []engine.Goal
	offers map[model.Offer]bool
	shapes []*exchange.Shape

	baseGroups []*group
	base       node
	headless   node   // the base without the queues' heads
	forward    *sweep // through the base, shared by the witnesses

	start      node // the base, ready for a message to be held
	tailGroups []*group
	saturator  *saturator
}

// Search is an engine.Search.
func Search(ctx context.Context, q *engine.Query) (summary engine.Summary, err error) {
	s := &search{Query: q, open: q.Goals, offers: map[model.Offer]bool{}}
	defer func() {
		if s.space != nil {
			summary.Offers, summary.Nodes, summary.Shapes = s.offers, uint64(len(s.vertices)), len(s.shapes)
		}
		switch stop := recover().(type) {
		case nil:
		case halt:
			err = stop.err
		default:
			panic(stop)
		}
	}()
	e := encode.New(q)
	s.space = newSpace(newManager(ctx, e.Vars, q.Meter), e)
	if q.Frugal {
		s.budget = frugalWork
	}
	s.exploreBase()
	trace("base", s, s.base)
	summary.States = s.vectors()
	s.checkBase()
	trace("checked", s, s.base)
	if slices.ContainsFunc(s.open, s.InTail) {
		s.exploreTails()
	}
	summary.Complete = true
	return summary, nil
}

var t0 = time.Now()

func trace(what string, s *search, n node) {
	if !encode.X("trace") {
		return
	}
	seen := map[node]bool{}
	var walk func(node)
	walk = func(n node) {
		if n > one && !seen[n] {
			seen[n] = true
			walk(s.vertices[n].low)
			walk(s.vertices[n].high)
		}
	}
	walk(n)
	fmt.Fprintln(os.Stderr, time.Since(t0).Round(time.Millisecond), "k", s.K, "rows", s.Rows, what, "size", len(seen), "nodes", len(s.vertices), "work", s.work, "shapes", len(s.shapes))
}
