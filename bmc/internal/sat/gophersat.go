package sat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"symsync/internal/work"

	"github.com/crillab/gophersat/solver"
)

// This file is the only one that calls gophersat. Used as its API suggests it gives wrong
// answers: Assume erases the unit clauses, and AppendClause simplifies for good under the last
// assumptions. So:
//
//   - It starts from an empty problem with every variable declared. For more, it starts again.
//   - It never gets a unit or an empty clause. The units go into every Assume.
//   - The assumptions are withdrawn before a clause is added.
//   - It never sees a repeated literal, a tautology or contradictory assumptions.
//   - Every model is checked.
//   - Only one search runs at a time in the whole program, because all share a buffer.

// Embedded is the solver that needs no other program. Its zero value has no clauses.
type Embedded struct {
	Formula
	// Meter is spent on after each search, which may halt.
	Meter    *work.Meter
	engine   *solver.Solver
	declared Lit
	given    int // how many of the clauses the engine has
	units    []Lit
	empty    bool
}

var turn = make(chan struct{}, 1)

// Solve implements Solver.
func (e *Embedded) Solve(ctx context.Context, assumptions ...Lit) (Model, error) {
	e.tidy(assumptions)
	e.catchUp()
	assumed, consistent := e.tidy(slices.Concat(e.units, assumptions))
	if e.empty || !consistent {
		return nil, nil
	}
	before := e.engine.Stats
	status, err := search(ctx, e.engine, convert(assumed))
	if err != nil {
		e.engine = nil
		return nil, err
	}
	conflicts := e.engine.Stats.NbConflicts - before.NbConflicts
	e.Meter.Spend(work.Units(50*len(e.clauses) + conflicts*(20_000+10*int(e.vars))))
	if status != solver.Sat {
		return nil, nil
	}
	model := append(Model{false}, e.engine.Model()...)
	if !e.satisfiedBy(model, assumptions) {
		return nil, errors.New("the embedded solver gave a model that breaks a clause")
	}
	return model, nil
}

func (e *Embedded) catchUp() {
	if e.engine == nil || e.vars > e.declared {
		e.declared, e.given, e.units = 2*e.vars+1, 0, nil
		e.engine = solver.New(solver.ParseSliceNb(nil, int(e.declared)))
	}
	e.engine.Assume(nil)
	for _, clause := range e.clauses[e.given:] {
		switch len(clause) {
		case 0:
			e.empty = true
		case 1:
			e.units = append(e.units, clause[0])
		default:
			e.engine.AppendClause(solver.NewClause(convert(clause)))
		}
	}
	e.given = len(e.clauses)
}

func convert(lits []Lit) []solver.Lit {
	converted := make([]solver.Lit, len(lits))
	for i, l := range lits {
		converted[i] = solver.IntToLit(int32(l))
	}
	return converted
}

// search solves until the context ends. Gophersat ignores its stop channel. But it can be made to
// send each clause that it learns, and sending on a closed channel panics, which ends the search.
// After an error the solver is of no use.
func search(ctx context.Context, s *solver.Solver, assumed []solver.Lit) (status solver.Status, err error) {
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return solver.Indet, context.Cause(ctx)
	}
	if s.Assume(assumed) == solver.Unsat {
		return solver.Unsat, nil
	}
	s.CertChan = closedChannel
	disarm := context.AfterFunc(ctx, func() { trip(s) })
	defer func() {
		switch fault := recover(); {
		case !disarm(): // even if the search got to its end: the trip would hit the next one
			err = context.Cause(ctx)
		case fault != nil:
			err = fmt.Errorf("the embedded solver crashed: %v", fault)
		}
	}()
	return s.Solve(), nil
}

// trip makes the solver send its clauses. It must not do so sooner, because it formats each as text,
// which is slow. Nothing can order this write with the solver's reads. It is one byte, so a read gets
// the old value or the new, and either is fine: hence the exemption from the race detector.
//
//go:norace
func trip(s *solver.Solver) { s.Certified = true }

var closedChannel = func() chan string {
	c := make(chan string)
	close(c)
	return c
}()
