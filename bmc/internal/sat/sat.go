// Package sat is the small interface to SAT solvers, with an embedded one and an adapter for
// external programs.
package sat

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// Lit is a variable, from 1, or its negation.
type Lit int32

// Var is the literal's variable.
func (l Lit) Var() Lit { return max(l, -l) }

// Solver is what any incremental solver offers.
type Solver interface {
	// Add adds a clause for good. It does not keep the slice.
	Add(clause ...Lit)
	// Solve returns a model of the clauses and the assumptions, or nil if there is none.
	Solve(ctx context.Context, assumptions ...Lit) (Model, error)
}

// Model gives each variable's value, by its number. Variables past its end are false.
type Model []bool

// Holds reports whether a literal is true.
func (m Model) Holds(l Lit) bool { return (int(l.Var()) < len(m) && m[l.Var()]) == (l > 0) }

// Formula is a set of clauses without repeated literals or tautologies.
type Formula struct {
	clauses [][]Lit
	vars    Lit
}

// Add adds a clause.
func (f *Formula) Add(clause ...Lit) {
	if clause, consistent := f.tidy(clause); consistent {
		f.clauses = append(f.clauses, clause)
	}
}

// tidy copies literals without repeats, and reports whether no variable has both signs.
func (f *Formula) tidy(lits []Lit) (tidied []Lit, consistent bool) {
	tidied = slices.Clone(lits)
	slices.SortFunc(tidied, func(a, b Lit) int { return cmp.Or(cmp.Compare(a.Var(), b.Var()), cmp.Compare(a, b)) })
	tidied, consistent = slices.Compact(tidied), true
	for i, l := range tidied {
		f.vars = max(f.vars, l.Var())
		consistent = consistent && (i == 0 || tidied[i-1] != -l)
	}
	return tidied, consistent
}

func (f *Formula) satisfiedBy(m Model, assumptions []Lit) bool {
	return !slices.ContainsFunc(assumptions, func(l Lit) bool { return !m.Holds(l) }) &&
		!slices.ContainsFunc(f.clauses, func(clause []Lit) bool { return !slices.ContainsFunc(clause, m.Holds) })
}

// Write writes the clauses, and a unit clause for each assumption, as DIMACS. It stops once the
// context is done.
func (f *Formula) Write(ctx context.Context, to io.Writer, assumptions ...Lit) error {
	assumptions, _ = f.tidy(assumptions)
	w := bufio.NewWriter(to)
	fmt.Fprintf(w, "p cnf %d %d\n", f.vars, len(f.clauses)+len(assumptions))
	write := func(clause ...Lit) {
		line := w.AvailableBuffer()
		for _, l := range clause {
			line = append(strconv.AppendInt(line, int64(l), 10), ' ')
		}
		w.Write(append(line, "0\n"...))
	}
	for i, clause := range f.clauses {
		if i%1024 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		write(clause...)
	}
	for _, l := range assumptions {
		write(l)
	}
	return w.Flush()
}
