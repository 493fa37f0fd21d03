package bdd

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/work"
)

const testVars = 10

// table is a function's value at each assignment.
type table [1 << testVars]bool

func (m *manager) draftOf(f *table, v circuit.Var, assignment int) draft {
	switch {
	case v < testVars:
		return m.draftIte(m.draftVar(v), m.draftOf(f, v+1, assignment|1<<v), m.draftOf(f, v+1, assignment))
	case f[assignment]:
		return draft(one)
	}
	return draft(zero)
}

func (m *manager) tableOf(d draft) (f table) {
	for assignment := range f {
		n := m.finish(d)
		for n > one {
			v := m.vertices[n]
			if n = v.low; assignment>>v.level&1 == 1 {
				n = v.high
			}
		}
		f[assignment] = n == one
	}
	return f
}

func randomTable(r *rand.Rand) (f *table) {
	f = new(table)
	for i := range f {
		f[i] = r.IntN(2) == 1
	}
	return f
}

func TestANodeOutlivesMoreHandlesThanRuddCanCount(t *testing.T) {
	m, r := newManager(testVars, work.Until(t.Context(), work.Unlimited)), rand.New(rand.NewPCG(1, 0))
	f := randomTable(r)
	kept := m.draftOf(f, 0, 0)
	for range 1100 {
		m.draftAnd(kept, draft(one))
	}
	// Go's collector runs the finalizers, and a full table then runs rudd's.
	for range 100 {
		runtime.GC()
		m.draftOf(randomTable(r), 0, 0)
	}
	if m.tableOf(kept) != *f {
		t.Error("the function has changed")
	}
}

func TestOperationsAgainstTruthTables(t *testing.T) {
	m, r := newManager(testVars, work.Until(t.Context(), work.Unlimited)), rand.New(rand.NewPCG(2, 0))
	for range 10 {
		f, g := randomTable(r), randomTable(r)
		a, b := m.draftOf(f, 0, 0), m.draftOf(g, 0, 0)
		for _, c := range []struct {
			name string
			got  draft
			want func(i int) bool
		}{
			{"not", m.draftNot(a), func(i int) bool { return !f[i] }},
			{"or", m.draftOr(a, b), func(i int) bool { return f[i] || g[i] }},
			{"minus", draft(m.minus(m.finish(a), m.finish(b))), func(i int) bool { return f[i] && !g[i] }},
			// In rudd, the first would set the error, and the second would then quantify nothing.
			{"exist nothing", m.draftAndExist(a, b, one), func(i int) bool { return f[i] && g[i] }},
			{"exist one", m.draftAndExist(a, b, m.branch(3, zero, one)), func(i int) bool { return f[i] && g[i] || f[i^8] && g[i^8] }},
		} {
			for i, got := range m.tableOf(c.got) {
				if got != c.want(i) {
					t.Fatalf("%s is wrong at %b", c.name, i)
				}
			}
		}
	}
}

func TestNoResultIsTakenAfterAnError(t *testing.T) {
	m := newManager(testVars, work.Until(t.Context(), work.Unlimited))
	a, b := m.draftVar(0), m.draftVar(1)
	m.lib.Ithvar(testVars)
	defer func() {
		if fault, _ := recover().(string); !strings.HasPrefix(fault, "rudd: ") {
			t.Errorf("got the panic %q", fault)
		}
	}()
	m.draftAnd(a, b)
}

func TestWorkStopsBetweenCalls(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	frugal := newManager(testVars, work.Until(t.Context(), 1))
	for want, m := range map[error]*manager{context.Canceled: newManager(testVars, work.Until(ended, work.Unlimited)), work.ErrBudget: frugal} {
		if err := work.Run(func() { m.draftOf(randomTable(rand.New(rand.NewPCG(3, 0))), 0, 0) }); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestTooManyVariablesAreRefused(t *testing.T) {
	if err := work.Run(func() { newManager(1<<22, nil) }); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Errorf("got %v", err)
	}
}
