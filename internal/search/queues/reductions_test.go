package queues

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/process"
	"symsync/internal/read/lang"
	"symsync/internal/read/source"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/diagram"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/programs"
	"symsync/internal/testkit/random"
	"symsync/internal/work"
	"symsync/ir"
)

// A setting turns each reduction on or off.
type setting struct {
	whole, split, lean bool
	fold               fold.Fold
}

var (
	exactly = fold.Fold{Kind: fold.Exact, N: 4}
	ordered = []fold.Fold{
		exactly, exactly, exactly, {Kind: fold.Set}, {Kind: fold.Stars}, {Kind: fold.Firsts}, {Kind: fold.Pairs},
		{Kind: fold.Ends, N: 1}, {Kind: fold.Ends, N: 2}, {Kind: fold.Runs, N: 2},
	}
	unordered = []fold.Fold{{Kind: fold.Bag, N: 4}, {Kind: fold.Bag, N: 4}, {Kind: fold.Set}, {Kind: fold.Counts}, {Kind: fold.Counts, N: 1}}
)

// settingOf spells a number out as a setting, so that counting goes through all of them.
func settingOf(n int, queues ir.Queues) setting {
	folds := ordered
	if queues == ir.Unordered {
		folds = unordered
	}
	return setting{whole: n&1 == 0, split: n&2 == 0, lean: n&4 == 0, fold: folds[n/8%len(folds)]}
}

// outcome is what a whole search of a network meets.
type outcome struct {
	*network.Network
	network.Summary
	runs map[ir.PropertyID][]*network.Step
}

func (o *outcome) Wanted() (ids []ir.PropertyID) {
	for id, p := range o.Model.Properties {
		if _, reached := o.runs[ir.PropertyID(id)]; !reached && p.Kind <= ir.Reachable {
			ids = append(ids, ir.PropertyID(id))
		}
	}
	return ids
}

func (o *outcome) Reached(id ir.PropertyID, steps []*network.Step) { o.runs[id] = steps }

// searchWith gives nil if the search takes too long. It starts without a wire, to test that all are found.
func searchWith(m *process.Model, s setting, engine Engine) *outcome {
	return searchWithin(10*work.Millisecond, m, s, engine)
}

func searchWithin(budget work.Units, m *process.Model, s setting, engine Engine) *outcome {
	meter := work.Until(context.Background(), budget)
	x := m.Open(meter)
	plan := network.Plan{
		Whole: s.whole, Lean: s.lean,
		Joined: func(process.Queue) bool { return !s.split }, Fold: func([]network.Wire) fold.Fold { return s.fold },
	}
	for i := range m.Properties {
		if p := &m.Properties[i]; network.HasCondition(p) {
			plan.Watched = append(plan.Watched, p.Target)
		}
	}
	for {
		o := &outcome{runs: map[ir.PropertyID][]*network.Step{}}
		err := work.Run(func() {
			o.Network = network.New(m, x, meter, plan)
			o.Summary = engine(o.Network, o)
		})
		switch {
		case errors.Is(err, work.ErrBudget):
			return nil
		case err != nil:
			panic(err)
		case len(o.Missing) == 0:
			return o
		}
		plan.Wires = network.SortWires(append(plan.Wires, o.Missing...))
	}
}

// truth is what an independent search knows: whatever it has reached, and if it is closed, nothing else.
type truth struct {
	reached  map[ir.PropertyID]bool
	closed   bool
	coverage process.Coverage
}

func truthOf(listing *process.Listing) truth {
	answer := oracle.Survey(listing.System, 1500)
	t := truth{map[ir.PropertyID]bool{}, answer.Closed, answer.Coverage}
	for id, reached := range answer.Reached {
		t.reached[listing.ModelProperty(ir.PropertyID(id))] = reached
	}
	return t
}

// hold holds both engines against the truth and each other, and reports whether they covered every run.
func hold(m *process.Model, s setting, want truth) (covered bool, err error) {
	byDiagram, byStates := searchWith(m, s, diagram.Search), searchWith(m, s, explicit.Search)
	if byDiagram == nil || byStates == nil {
		return false, nil
	}
	covered = len(byStates.Full) == 0
	// A diagram keeps the steps that it made before it knew all that a state defers. On stars those
	// also lose deferred messages, which gives values that stand for fewer words than the right ones.
	spare := s.fold.Kind == fold.Stars && m.File != nil && strings.Contains(m.File.Text, "defer") && byDiagram.Configurations > byStates.Configurations
	if byDiagram.Configurations != byStates.Configurations && !spare || covered != (len(byDiagram.Full) == 0) || !slices.Equal(byDiagram.Wanted(), byStates.Wanted()) {
		return covered, fmt.Errorf("the diagram has %v configurations and misses %v, but the explicit search has %v and misses %v",
			byDiagram.Configurations, byDiagram.Wanted(), byStates.Configurations, byStates.Wanted())
	}
	for _, o := range []*outcome{byDiagram, byStates} {
		for _, id := range o.Wanted() {
			if covered && want.reached[id] {
				return covered, fmt.Errorf("the search misses %v %d", m.Properties[id].Kind, id)
			}
		}
		for id, steps := range o.runs {
			real, join := replay.Reorder(m, o.Explorer, network.RunOf(steps), id)
			if real == nil && (o.IsReal() || s.fold.IsExact() && len(join) == 0) || real != nil && want.closed && !want.reached[id] {
				return covered, fmt.Errorf("the run to %v %d is not real", m.Properties[id].Kind, id)
			}
		}
		for part, reached := range o.Coverage() {
			if covered && part < len(want.coverage) && want.coverage[part] && !reached {
				return covered, fmt.Errorf("the search does not cover %s", m.Parts[part].Name)
			}
		}
	}
	return covered, nil
}

func TestReductionsOnAutomata(t *testing.T) {
	for name, systems := range map[string]*rapid.Generator[*ir.System]{
		"acyclic": random.Acyclic(random.Networks), "cyclic": random.Cyclic(random.Networks), "resending": random.Resending(random.Networks),
	} {
		t.Run(name, func(t *testing.T) {
			covers := 0
			random.Check(t, 400, systems, func(t *rapid.T, sys *ir.System) {
				m := process.FromTables(sys)
				listing, _ := process.ListFully(m, nil)
				want := truthOf(listing)
				for range 3 {
					s := settingOf(rapid.IntRange(0, 8*len(ordered)-1).Draw(t, "setting")*37, sys.Queues)
					covered, err := hold(m, s, want)
					if err != nil {
						t.Fatalf("with %+v: %v", s, err)
					}
					if covered {
						covers++
					}
				}
			})
			if covers < 300 {
				t.Errorf("only %d searches covered every run", covers)
			}
		})
	}
}

func TestReductionsOnPrograms(t *testing.T) {
	covers := 0
	for seed := range *programCount {
		text := programs.Random(uint64(seed), programs.All&^programs.Live)
		m, err := lang.Compile(context.Background(), &source.File{Name: "random.sym", Text: text}, nil)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		m.Queues = []ir.Queues{ir.Mailbox, ir.Mailbox, ir.Pairwise, ir.Unordered}[seed%4]
		want, ok := truthOfProgram(m)
		for i := 0; ok && i < 4; i++ {
			s := settingOf((4*seed+i)*37+seed/20, m.Queues)
			covered, err := hold(m, s, want)
			if err != nil {
				t.Fatalf("seed %d, %v queues, with %+v: %v\n%s", seed, m.Queues, s, err, text)
			}
			if covered {
				covers++
			}
		}
	}
	if covers < *programCount {
		t.Errorf("only %d searches covered every run", covers)
	}
}

// Random programs never have a handler that is too wide or too long for one step.
func TestHandlersPastTheLimitsOfAStep(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		fold fold.Fold
	}{
		"wide": {`lossy message M(n: 1..8); message Stop
			process P { state S { anytime { for i in 1..8 { send M(i) to Q }; send Stop to Q; goto T } } state T {} }
			process Q { var left: 0..9 = 0; state S { on M(n) { left = n % 2 == 1 && left == n / 2 ? left + 1 : 9 }; on Stop { goto T } } state T {} }
			reachable JustTheOddOnes: Q at T && Q.left == 4`, fold.Fold{Kind: fold.Exact, N: 9}},
		"long": {`message M, Stop
			process P { state S { for i in 1..2100 { send M to Q }; send Stop to Q } }
			process Q { state S { ignore M; on Stop { goto T } } end state T { ignore M, Stop } }
			reachable Stopped: Q at T`, fold.Fold{Kind: fold.Firsts}},
	} {
		m, err := lang.Compile(t.Context(), &source.File{Name: name, Text: c.text}, nil)
		if err != nil {
			t.Fatal(err)
		}
		goal := ir.PropertyID(slices.IndexFunc(m.Properties, func(p process.Property) bool { return p.Kind == ir.Reachable }))
		for i, engine := range []Engine{diagram.Search, explicit.Search} {
			o := searchWithin(work.Second, m, setting{whole: true, split: true, lean: true, fold: c.fold}, engine)
			if o == nil || o.runs[goal] == nil {
				t.Errorf("%s, with engine %d: the goal is not reached", name, i)
			}
		}
	}
}

var programCount = flag.Int("programs", 300, "how many random programs to try")

// truthOfProgram asks the oracle. That knows no defer, so there it asks the search without
// reductions, which other tests hold against the language's interpreter.
func truthOfProgram(m *process.Model) (truth, bool) {
	if !strings.Contains(m.File.Text, "defer") {
		listing, err := process.ListFully(m, work.Until(context.Background(), 50*work.Millisecond))
		if err != nil {
			return truth{}, false
		}
		return truthOf(listing), true
	}
	plain := searchWith(m, setting{fold: settingOf(0, m.Queues).fold}, explicit.Search)
	if plain == nil {
		return truth{}, false
	}
	t := truth{map[ir.PropertyID]bool{}, len(plain.Full) == 0, nil}
	for id := range plain.runs {
		t.reached[id] = true
	}
	return t, true
}
