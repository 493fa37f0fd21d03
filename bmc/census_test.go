package bmc

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// rulesOut takes a census for a query's only goal, in turns so short that it is often halted.
func rulesOut(t *rapid.T, q *engine.Query, depth int) bool {
	m, err := symbolic.NewMachine(q)
	if err != nil {
		t.Fatal(err)
	}
	c := newCensus(m, []goal{{q.Goals[0], m.Goal(q.Goals[0])}})
	for budget := work.Millisecond / 100; ; budget += budget / 2 {
		var unreached []goal
		halted := work.Run(func() { unreached, err = c.take(context.Background(), work.Until(context.Background(), budget), depth) })
		if errors.Is(halted, work.ErrBudget) {
			continue
		}
		if err = errors.Join(halted, err); err != nil {
			t.Fatal(err)
		}
		return len(unreached) > 0
	}
}

func TestACensusRulesOutExactlyTheGoalsBeyondItsDepth(t *testing.T) {
	const deepest = 4
	reached := 0
	systems := rapid.OneOf(random.Acyclic(random.Everything), random.Cyclic(random.Everything))
	random.Check(t, 30, systems, func(t *rapid.T, sys *ir.System) {
		model, err := reduced.New(context.Background(), sys, true)
		if err != nil {
			t.Fatal(err)
		}
		k := rapid.IntRange(1, 2).Draw(t, "k")
		for g := engine.Violation; int(g) < len(model.Properties); g++ {
			// Without its reductions the explicit engine is a plain breadth-first search.
			nearest := deepest + 1
			q := &engine.Query{Model: model, K: k, Goals: []engine.Goal{g}, Off: engine.AllReductions, Meter: work.Until(context.Background(), work.Unlimited)}
			q.Found = func(_ engine.Goal, w *engine.Witness) error {
				nearest = min(nearest, len(w.Exchanges))
				return nil
			}
			if _, err := explicit.Search(context.Background(), q); err != nil {
				t.Fatal(err)
			}
			if nearest > 0 && !rulesOut(t, q, nearest-1) {
				t.Fatalf("k = %d: goal %d is met in fewer than %d exchanges", k, g, nearest)
			}
			if nearest <= deepest {
				if reached++; rulesOut(t, q, nearest) {
					t.Fatalf("k = %d: goal %d is ruled out, but %d exchanges reach it", k, g, nearest)
				}
			}
		}
	})
	if reached < 20 {
		t.Errorf("only %d goals were reached", reached)
	}
}
