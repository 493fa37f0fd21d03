package bmc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// searcher is engine.BMC. The engine asks about each length in turn, of one solver, so each witness
// is a shortest one.
func searcher(depth int, command string) (engine.Search, error) {
	newSolver := func(meter *work.Meter) sat.Solver { return &sat.Embedded{Meter: meter} }
	if command != "" {
		blank, err := sat.NewExternal(command)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", engine.ErrFailed, err)
		}
		newSolver = func(*work.Meter) sat.Solver { return new(*blank) }
	}
	return func(ctx context.Context, q *engine.Query) (summary engine.Summary, err error) {
		s := &search{Query: q, solver: newSolver(q.Meter), summary: engine.Summary{Depth: -1}, share: engine.Share{Meter: q.Meter}}
		defer s.share.Set(0)
		halted := work.Run(func() { err = s.run(ctx, depth) })
		return s.summary, cmp.Or(halted, err)
	}, checkDepth(depth)
}

func (s *search) run(ctx context.Context, depth int) error {
	s.Meter.Enter("shapes")
	m, err := symbolic.NewMachine(s.Query)
	if err != nil {
		return err
	}
	s.summary.Shapes, s.unrolling = m.Shapes, newUnrolling(m, s.Meter, s.solver.Add)
	for _, id := range s.Goals {
		s.open = append(s.open, goal{id, m.Goal(id)})
	}
	if pairs := newPairs(m); depth > shallow && s.Uses(engine.Invariants) && pairs.atoms != nil {
		s.pairs = pairs
	}
	if depth > shallow && s.Uses(engine.Census) {
		s.census = newCensus(m, s.open)
		if s.census.from = s.Meter.Spent(); s.pairs != nil {
			s.census.from += headStart
		}
	}
	s.Meter.Enter("unroll")
	for {
		s.Meter.Depth.Store(uint64(s.summary.Depth + 1))
		// A gate's clauses, in the formula and in the solver, take some ten times what it does.
		s.share.Set(m.Circuit.Bytes() + 10*s.circuit.Bytes() + s.census.bytes())
		if violated, err := s.exhaust(ctx); violated || err != nil {
			return err
		}
		if s.summary.Depth++; s.summary.Depth < depth && len(s.open) > 0 && s.pairs != nil {
			if err := s.shortcut(ctx); err != nil {
				return err
			}
		}
		if s.summary.Depth < depth && len(s.open) > 0 && s.census != nil {
			if err := s.count(ctx, depth); err != nil {
				return err
			}
		}
		if len(s.open) == 0 && s.dropped {
			s.summary.Depth = depth
		}
		if s.summary.Depth == depth || len(s.open) == 0 {
			return nil
		}
		s.extend(m.Moves)
		s.assert(s.last().all(s.known)...)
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

	pairs   *pairs        // nil if no invariants are sought
	known   []circuit.Lit // the invariants, once they are all there
	census  *census       // nil if there is none to take
	dropped bool          // some goal is out of reach within the depth

	summary engine.Summary
	share   engine.Share
}

// drop closes a goal that no run within the depth reaches.
func (s *search) drop(g goal) {
	if i := slices.Index(s.open, g); i >= 0 {
		s.open, s.dropped = slices.Delete(s.open, i, i+1), true
	}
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
