package live

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/read/lang"
	"symsync/internal/read/source"
	"symsync/internal/search/queues/fold"
	"symsync/internal/testkit/interpreter"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/programs"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

var (
	programCount = flag.Int("programs", 200, "how many random programs to try")
	firstSeed    = flag.Int("seed", 0, "the seed of the first program")
)

// An answer says whether a property is violated.
type answer = interpreter.Truth

const violated, holds, unknown = interpreter.Yes, interpreter.No, interpreter.Maybe

func answerOf(found, closed bool) answer {
	switch {
	case found:
		return violated
	case closed:
		return holds
	}
	return unknown
}

// recipeOf spells a number out as a recipe, so that counting goes through all of them.
func recipeOf(n int, queues ir.Queues) recipe {
	folds := []fold.Fold{
		{}, {}, {}, {}, {Kind: fold.Set}, {Kind: fold.Stars}, {Kind: fold.Firsts}, {Kind: fold.Pairs},
		{Kind: fold.Ends, N: 1}, {Kind: fold.Ends, N: 2}, {Kind: fold.Runs, N: 2},
	}
	if queues == ir.Unordered {
		folds = []fold.Fold{{}, {}, {Kind: fold.Set}, {Kind: fold.Counts}, {Kind: fold.Counts, N: 1}}
	}
	r := recipe{joined: n&1 == 0, single: n&2 == 0, fold: folds[n/8%len(folds)], bound: 1}
	if r.fold.IsExact() {
		r.bound = 2 + n&4
		r.lastBound = r.bound
	} else {
		r.foldAll = n&4 == 0
	}
	return r
}

// follow gives the answers of one attempt, or nil if it takes too long.
func follow(m *process.Model, r recipe, engine Engine, budget work.Units) (*attempt, map[ir.PropertyID]answer, error) {
	a := &attempt{recipe: r, meter: work.Until(context.Background(), budget), model: m, engine: engine, isWanted: func(ir.PropertyID) bool { return true }}
	if !r.single {
		a.meter.Memory = 1 // so that the diagrams free their nodes all the time
	}
	var err error
	if halted := work.Run(func() { err = a.run() }); errors.Is(errors.Join(err, halted), work.ErrBudget) {
		return nil, nil, nil
	} else if halted != nil || err != nil {
		return nil, nil, errors.Join(err, halted)
	}
	answers := map[ir.PropertyID]answer{}
	for _, report := range a.reports {
		answers[report.ID] = answerOf(report.Run != nil, true)
	}
	return a, answers, nil
}

// A tally counts the answers that the oracle has confirmed.
type tally map[confirmed]int

type confirmed struct {
	kind   ir.Kind
	real   bool
	answer answer
}

// hold holds both engines against the oracle and each other.
func (t tally) hold(m *process.Model, r recipe, want func(*process.Property) answer) error {
	const budget = 6 * work.Millisecond
	a, byDiagrams, err := follow(m, r, OnDiagrams, budget)
	if a == nil {
		return err
	}
	_, byComponents, err := follow(m, r, ByComponents, budget)
	if byComponents == nil {
		return err
	}
	real := r.fold.IsExact() && a.net.IsReal()
	for id := range m.Properties {
		p := &m.Properties[id]
		if !Covers(p.Kind) {
			continue
		}
		x, y, truth := byDiagrams[ir.PropertyID(id)], byComponents[ir.PropertyID(id)], want(p)
		// Unless the network is real, the engines may pick different runs, of which only one replays.
		if x*truth < 0 || y*truth < 0 || x != y && (real || x == holds || y == holds) || real && len(a.net.Full) == 0 && x == unknown {
			return fmt.Errorf("with %+v, is %v %s violated? The diagrams say %v, the components %v, and the oracle %v", r, p.Kind, p.Name, x, y, truth)
		}
		if x == truth && x != unknown {
			t[confirmed{p.Kind, real, x}]++
		}
	}
	return nil
}

func (t tally) demand(test *testing.T, least int, kinds ...ir.Kind) {
	test.Log(t)
	for _, kind := range kinds {
		for _, c := range []confirmed{{kind, true, holds}, {kind, true, violated}, {kind, false, holds}, {kind, false, violated}} {
			if t[c] < least {
				test.Errorf("only %d answers like %+v were compared", t[c], c)
			}
		}
	}
}

func TestAutomata(t *testing.T) {
	counts := tally{}
	for name, systems := range map[string]*rapid.Generator[*ir.System]{
		"acyclic": random.Acyclic(random.Networks), "cyclic": random.Cyclic(random.Networks), "resending": random.Resending(random.Networks),
	} {
		t.Run(name, func(t *testing.T) {
			random.Check(t, 120, systems, func(t *rapid.T, sys *ir.System) {
				truth := oracle.Survey(sys, 1000)
				want := func(p *process.Property) answer {
					return answerOf(p.Kind == ir.Stuck && truth.Stuck || p.Kind == ir.Unread && truth.Unread, truth.Closed)
				}
				for range 3 {
					r := recipeOf(rapid.IntRange(0, 87).Draw(t, "recipe")*37, sys.Queues)
					if err := counts.hold(process.FromTables(sys), r, want); err != nil {
						t.Fatal(err)
					}
				}
			})
		})
	}
	counts.demand(t, 5, ir.Stuck, ir.Unread)
}

func compile(t *testing.T, text string, queues ir.Queues) *process.Model {
	t.Helper()
	m, err := lang.Compile(context.Background(), &source.File{Name: "test.sym", Text: text}, nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	m.Queues = queues
	return m
}

func TestPrograms(t *testing.T) {
	counts := tally{}
	for seed := *firstSeed; seed < *firstSeed+*programCount; seed++ {
		text, queues := programs.Random(uint64(seed), programs.All), []ir.Queues{ir.Mailbox, ir.Mailbox, ir.Pairwise, ir.Unordered}[seed%4]
		truth, err := interpreter.Decide(t.Context(), text, queues, 1000)
		if err != nil {
			t.Fatal(err)
		}
		want := func(p *process.Property) answer {
			return map[ir.Kind]answer{ir.Stuck: truth.Stuck, ir.Unread: truth.Unread, ir.Eventually: truth.Claims[p.Name]}[p.Kind]
		}
		m := compile(t, text, queues)
		for i := range 4 {
			if err := counts.hold(m, recipeOf((4*seed+i)*37+seed/22, queues), want); err != nil {
				t.Fatalf("-seed %d, %v queues, %v\n%s", seed, queues, err, text)
			}
		}
	}
	counts.demand(t, *programCount/20, ir.Stuck, ir.Unread, ir.Eventually)
}
