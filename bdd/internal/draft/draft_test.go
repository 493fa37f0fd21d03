package draft

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/work"
)

const testVars = 10

// truth is a function's value at each assignment.
type truth [1 << testVars]bool

func newBuilder(meter *work.Meter) *Builder { return New(testVars, table.New(testVars, meter), meter) }

func (b *Builder) draftOf(f *truth, v circuit.Var, assignment int) Draft {
	switch {
	case v < testVars:
		return b.Ite(b.Var(v), b.draftOf(f, v+1, assignment|1<<v), b.draftOf(f, v+1, assignment))
	case f[assignment]:
		return One
	}
	return Zero
}

func (b *Builder) truthOf(d Draft) (f truth) {
	n := b.Finish(d)
	for assignment := range f {
		f[assignment] = b.table.Follow(n, testVars, func(v circuit.Var) bool { return assignment>>v&1 == 1 }) == table.One
	}
	return f
}

// randomTruth is true at about one assignment in so many.
func randomTruth(r *rand.Rand, oneIn int) *truth {
	f := new(truth)
	for i := range f {
		f[i] = r.IntN(oneIn) == 0
	}
	return f
}

func TestANodeOutlivesMoreHandlesThanRuddCanCount(t *testing.T) {
	b, r := newBuilder(nil), rand.New(rand.NewPCG(1, 0))
	f := randomTruth(r, 2)
	kept := b.draftOf(f, 0, 0)
	for range 1100 {
		b.And(kept, One)
	}
	// Go's collector runs the finalizers, and a full table then runs rudd's.
	for range 100 {
		runtime.GC()
		b.draftOf(randomTruth(r, 2), 0, 0)
	}
	if b.truthOf(kept) != *f {
		t.Error("the function has changed")
	}
}

func TestOperationsAgainstTruthTables(t *testing.T) {
	b, r := newBuilder(nil), rand.New(rand.NewPCG(2, 0))
	for range 10 {
		f, g := randomTruth(r, 2), randomTruth(r, 2)
		x, y := b.draftOf(f, 0, 0), b.draftOf(g, 0, 0)
		for _, c := range []struct {
			name string
			got  Draft
			want func(i int) bool
		}{
			{"not", b.Not(x), func(i int) bool { return !f[i] }},
			{"or", b.Or(x, y), func(i int) bool { return f[i] || g[i] }},
			// In rudd, the first would set the error, and the second would then quantify nothing.
			{"exist nothing", b.AndExist(x, y, One), func(i int) bool { return f[i] && g[i] }},
			{"exist one", b.AndExist(x, y, b.Var(3)), func(i int) bool { return f[i] && g[i] || f[i^8] && g[i^8] }},
		} {
			for i, got := range b.truthOf(c.got) {
				if got != c.want(i) {
					t.Fatalf("%s is wrong at %b", c.name, i)
				}
			}
		}
	}
}

func TestNoResultIsTakenAfterAnError(t *testing.T) {
	b := newBuilder(nil)
	x, y := b.Var(0), b.Var(1)
	b.lib.Ithvar(testVars)
	defer func() {
		if fault, _ := recover().(string); !strings.HasPrefix(fault, "rudd: ") {
			t.Errorf("got the panic %q", fault)
		}
	}()
	b.And(x, y)
}

func TestWorkStopsBetweenCalls(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for want, meter := range map[error]*work.Meter{context.Canceled: work.Until(ended, work.Unlimited), work.ErrBudget: work.Until(t.Context(), 1)} {
		if err := work.Run(func() { newBuilder(meter).draftOf(randomTruth(rand.New(rand.NewPCG(3, 0)), 2), 0, 0) }); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestTooManyVariablesAreRefused(t *testing.T) {
	if err := work.Run(func() { New(1<<22, nil, nil) }); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Errorf("got %v", err)
	}
}
