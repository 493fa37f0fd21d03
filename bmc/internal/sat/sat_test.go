package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func holds(assignment int, l Lit) bool { return (assignment>>(l.Var()-1)&1 == 1) == (l > 0) }

// converse adds random clauses, and after each asks under random assumptions. It keeps the list
// of all assignments that are left. Units, repeats, tautologies and late variables are all common.
func converse(t *testing.T, solver Solver, seed uint64) (answers [2]int) {
	const vars = 9
	r := rand.New(rand.NewPCG(seed, 0))
	left := make([]int, 1<<vars)
	for i := range left {
		left[i] = i
	}
	for round := 0; len(left) > 0; round++ {
		draw := func(n int) (lits []Lit) {
			for range n {
				lits = append(lits, Lit((1+r.IntN(min(vars, 2+round)))*(2*r.IntN(2)-1)))
			}
			return lits
		}
		clause, assumptions := draw([]int{1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5}[r.IntN(16)]), draw(r.IntN(4))
		solver.Add(clause...)
		left = slices.DeleteFunc(left, func(a int) bool { return !slices.ContainsFunc(clause, func(l Lit) bool { return holds(a, l) }) })
		fits := func(a int) bool { return !slices.ContainsFunc(assumptions, func(l Lit) bool { return !holds(a, l) }) }
		model, err := solver.Solve(t.Context(), assumptions...)
		if want := slices.ContainsFunc(left, fits); err != nil || (model != nil) != want {
			t.Errorf("seed %d, round %d: got %v, %v; want satisfiable: %v", seed, round, model, err, want)
			return answers
		}
		if model == nil {
			answers[0]++
			continue
		}
		answers[1]++
		assignment := 0
		for v := range vars {
			if model.Holds(Lit(v + 1)) {
				assignment |= 1 << v
			}
		}
		if !fits(assignment) || !slices.Contains(left, assignment) {
			t.Errorf("seed %d, round %d: %v is no model", seed, round, model)
		}
	}
	return answers
}

func TestEmbeddedAgainstAllAssignments(t *testing.T) {
	var unsatisfiable, satisfiable int
	for seed := range uint64(1000) {
		answers := converse(t, &Embedded{}, seed)
		unsatisfiable, satisfiable = unsatisfiable+answers[0], satisfiable+answers[1]
	}
	if t.Logf("%d satisfiable, %d not", satisfiable, unsatisfiable); min(satisfiable, unsatisfiable) < 5000 {
		t.Error("one answer is too rare")
	}
}

func TestEmbeddedAvoidsTheFaultsOfGophersat(t *testing.T) {
	type step struct {
		add         [][]Lit
		assume      []Lit
		satisfiable bool
	}
	for name, steps := range map[string][]step{
		"no clauses":                  {{nil, nil, true}},
		"an empty clause":             {{[][]Lit{{1, 2}, {}}, nil, false}, {[][]Lit{{40, 41}}, nil, false}},
		"assuming keeps the units":    {{[][]Lit{{1}, {-1, 2}}, []Lit{3}, true}, {nil, []Lit{-2}, false}},
		"assumptions do not last":     {{[][]Lit{{1, 2}}, []Lit{1}, true}, {[][]Lit{{-1, 3}, {1, 4}}, []Lit{-3}, true}, {nil, []Lit{-1, -4}, false}},
		"a failure does not last":     {{[][]Lit{{1, 2}, {1, -2}}, []Lit{-1}, false}, {nil, nil, true}},
		"late variables":              {{[][]Lit{{1, 2}}, nil, true}, {[][]Lit{{-1, 500}, {-2, 500}}, []Lit{-500}, false}, {nil, []Lit{5000}, true}},
		"a repeated literal":          {{[][]Lit{{1, 1}}, []Lit{-1}, false}},
		"a tautology":                 {{[][]Lit{{1, -1}}, []Lit{-1}, true}},
		"contradictory assumptions":   {{[][]Lit{{1, 2}}, []Lit{1, -1}, false}},
		"an assumption against units": {{[][]Lit{{1}}, []Lit{-1}, false}, {nil, []Lit{1, 1}, true}},
	} {
		var solver Embedded
		for i, s := range steps {
			for _, clause := range s.add {
				solver.Add(clause...)
			}
			if model, err := solver.Solve(t.Context(), s.assume...); err != nil || (model != nil) != s.satisfiable {
				t.Errorf("%s, step %d: got %v, %v", name, i, model, err)
			}
		}
	}
}

// crowd says that there is one pigeon more than there are holes, unless the result is assumed.
func crowd(solver Solver, holes Lit) (spared Lit) {
	in := func(pigeon, hole Lit) Lit { return 2 + pigeon*holes + hole }
	for pigeon := range holes + 1 {
		somewhere := []Lit{1}
		for hole := range holes {
			somewhere = append(somewhere, in(pigeon, hole))
			for other := range pigeon {
				solver.Add(-in(pigeon, hole), -in(other, hole))
			}
		}
		solver.Add(somewhere...)
	}
	return 1
}

func TestConcurrentSolversShareNothing(t *testing.T) {
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 10 {
				var solver Embedded
				spared := crowd(&solver, 6)
				for _, l := range []Lit{-spared, spared} {
					if model, err := solver.Solve(t.Context(), l); err != nil || (model != nil) != (l > 0) {
						t.Errorf("assuming %d: got %v, %v", l, model, err)
					}
				}
			}
		})
	}
	group.Wait()
}

// fickle is a context that calls cancel just after it has said that it goes on, and so once the search is due.
type fickle struct {
	context.Context
	cancel context.CancelFunc
}

func (f fickle) Err() error {
	defer f.cancel()
	return f.Context.Err()
}

func TestEmbeddedStopsInMidSearchAndCanGoOn(t *testing.T) {
	var solver Embedded
	spared := crowd(&solver, 20)
	ctx, cancel := context.WithCancel(t.Context())
	// The search would take ages, so any delay puts the stop in its midst.
	later := func() { time.AfterFunc(50*time.Millisecond, cancel) }
	if model, err := solver.Solve(fickle{ctx, later}, -spared); model != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", model, err)
	}
	if model, err := solver.Solve(t.Context(), spared); model == nil || err != nil {
		t.Errorf("afterwards: got %v, %v", model, err)
	}
}

func TestConcurrentStopNeverSpoilsTheNextSearch(t *testing.T) {
	for range 200 {
		var solver Embedded
		spared := crowd(&solver, 3)
		ctx, cancel := context.WithCancel(t.Context())
		// So short a search may end before the stop reaches it.
		if _, err := solver.Solve(fickle{ctx, cancel}, spared); err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		runtime.Gosched()
		if model, err := solver.Solve(t.Context(), -spared); model != nil || err != nil {
			t.Fatalf("afterwards: got %v, %v", model, err)
		}
	}
}

func TestTheHeaderCountsExactly(t *testing.T) {
	var f Formula
	f.Add(2, -1, 2)
	f.Add(3, -3)
	f.Add()
	var text strings.Builder
	if err := f.Write(t.Context(), &text, -7, -7); err != nil || text.String() != "p cnf 7 3\n-1 2 0\n0\n-7 0\n" {
		t.Errorf("got %q, %v", &text, err)
	}
}
