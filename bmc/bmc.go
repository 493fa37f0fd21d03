// Package bmc looks for short runs with a SAT solver, by unrolling the machine of package encode.
// It can refute, but never prove.
package bmc

import (
	"context"
	"fmt"
	"io"
	"slices"

	"symsync/encode"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/sat"
)

// DefaultDepth is the depth for users who give none.
const DefaultDepth = 20

// Searcher returns an engine that covers every run of at most depth prime exchanges. It asks about
// each length in turn, of one solver, so each witness is a shortest one.
func Searcher(depth int, newSolver func() sat.Solver) engine.Search {
	return func(ctx context.Context, q *engine.Query) (engine.Summary, error) {
		summary := engine.Summary{Depth: -1}
		q.Meter.Enter("shapes")
		m, err := encode.NewMachine(ctx, q)
		if err != nil {
			return summary, err
		}
		summary.Shapes = m.Shapes()
		solver := newSolver()
		s := &search{q, newUnrolling(m, solver.Add), solver, nil, nil}
		for _, id := range q.Goals {
			s.open = append(s.open, goal{id, m.Goal(id)})
		}
		q.Meter.Enter("unroll")
		for {
			q.Meter.Depth.Store(uint64(summary.Depth + 1))
			if violated, err := s.exhaust(ctx); violated || err != nil {
				return summary, err
			}
			if summary.Depth++; summary.Depth == depth || len(s.open) == 0 {
				return summary, nil
			}
			if summary.Depth == invariantDepth && q.Uses(engine.Invariants) {
				if err := s.strengthen(ctx); err != nil {
					return summary, err
				}
			}
			s.extend(m.Moves)
			s.assert(s.last().all(s.known)...)
		}
	}
}

type goal struct {
	id     engine.Goal
	target circuit.Lit
}

type search struct {
	*engine.Query
	*unrolling
	solver sat.Solver
	open   []goal
	known  []circuit.Lit // invariants
}

func (s *search) strengthen(ctx context.Context) (err error) {
	if s.known, err = invariants(ctx, s.machine); err != nil {
		return err
	}
	for _, f := range s.frames {
		s.assert(f.all(s.known)...)
	}
	return nil
}

// exhaust reports every goal that a run of the present length reaches.
func (s *search) exhaust(ctx context.Context) (violated bool, err error) {
	for i := 0; i < len(s.open) && ctx.Err() == nil; {
		g := s.open[i]
		target := s.last()(g.target)
		if target == circuit.False {
			i++
			continue
		}
		model, err := s.solver.Solve(ctx, s.literal(target))
		switch {
		case err != nil && ctx.Err() == nil:
			return false, fmt.Errorf("%w: %w", engine.ErrFailed, err)
		case err != nil:
			return false, err
		case model == nil:
			// The solver would have to find this out again for each longer run.
			s.assert(target.Not())
			i++
		default:
			if err := s.Found(g.id, s.witness(s.evaluator(model))); err != nil || g.id == engine.Violation {
				return true, err
			}
			s.open = slices.Delete(s.open, i, i+1)
		}
	}
	return false, context.Cause(ctx)
}

// WriteDIMACS writes a formula that is satisfiable exactly if a run of at most depth prime
// exchanges reaches the target.
func WriteDIMACS(w io.Writer, m *encode.Machine, target circuit.Lit, depth int) error {
	var formula sat.Formula
	u := newUnrolling(m, formula.Add)
	for range depth {
		u.extend(circuit.True)
	}
	u.assert(u.last()(target))
	return formula.Write(w)
}
