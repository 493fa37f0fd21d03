package exchanges_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

// For a longer campaign: go test ./internal/decide -timeout 0 -rapid.checks 20000 -rapid.seed 1000000007

const (
	allRuns  = 1_000_000 // more than an acyclic system has
	someRuns = 1500
	loopingK = 5 // the shapes of random loops multiply with k
)

var (
	acyclic = random.Acyclic(random.Everything)
	cyclic  = random.Cyclic(random.Everything)
)

// sweep checks a property of each setup, on fewer systems the more that the setup costs.
func sweep(t *testing.T, setups []setup, work int, systems *rapid.Generator[*ir.System], property func(*rapid.T, setup, *ir.System)) {
	for _, s := range setups {
		t.Run(s.name, func(t *testing.T) {
			random.Check(t, work/s.cost, systems, func(t *rapid.T, sys *ir.System) { property(t, s, sys) })
		})
	}
}

func wholeTruth(t *rapid.T, sys *ir.System) oracle.Answer {
	truth := oracle.Explore(sys, allRuns)
	if !truth.Complete {
		t.Fatal("the oracle did not complete")
	}
	return truth
}

func TestAcyclicSystems(t *testing.T) {
	sweep(t, engines, 1500, acyclic, func(t *rapid.T, s setup, sys *ir.System) { s.judge(t, sys, wholeTruth(t, sys)) })
}

func TestCyclicSystems(t *testing.T) {
	sweep(t, engines, 600, cyclic, func(t *rapid.T, s setup, sys *ir.System) {
		s.LastK, s.depth = loopingK, min(s.depth, 5)
		f := s.judge(t, sys, oracle.Explore(sys, someRuns))
		if f.Stretch != nil {
			pump(t, sys, f.Exchange, f.Stretch)
		}
		if other := plain; s.name != other.name {
			other.LastK = s.LastK
			agree(t, s, other.run(t, sys), f)
		}
	})
}

// agree checks findings against a prover's. Without a k, which run shows what is a matter of chance.
func agree(t rapid.TB, s setup, proved, f exchanges.Findings) {
	t.Helper()
	if f.Synchronizable != proved.Synchronizable && s.depth == 0 || f.Synchronizable && f.AtLeast != proved.AtLeast ||
		proved.Synchronizable && (f.Never || f.AtLeast > proved.AtLeast) {
		t.Fatalf("%v: k at least %d, never %v; the other has %d, %v", s, f.AtLeast, f.Never, proved.AtLeast, proved.Never)
	}
	for id := range f.Reached {
		if f.Reached[id] != nil && proved.Impossible[id] || proved.Reached[id] != nil && f.Impossible[id] {
			t.Fatalf("%v: property %d is both reached and impossible", s, id)
		}
	}
}

func TestReachableLocalStates(t *testing.T) {
	sweep(t, engines, 400, rapid.OneOf(acyclic, cyclic), func(t *rapid.T, s setup, sys *ir.System) {
		sys, s.LastK = askingForStates(sys), loopingK
		s.judge(t, sys, oracle.Explore(sys, someRuns))
	})
}

func TestNoReductionChangesAnAnswer(t *testing.T) {
	switchedOff := []engine.Reductions{engine.AllReductions}
	for r := engine.Reductions(1); r&engine.AllReductions != 0; r <<= 1 {
		switchedOff = append(switchedOff, r)
	}
	sweep(t, engines, 200, rapid.OneOf(acyclic, cyclic), func(t *rapid.T, s setup, sys *ir.System) {
		s.LastK, s.depth = 4, min(s.depth, 5)
		truth, other := oracle.Explore(sys, someRuns), plain
		other.LastK = s.LastK
		proved := other.run(t, sys)
		for _, s.Off = range switchedOff {
			agree(t, s, proved, s.judge(t, sys, truth))
		}
	})
}

func TestALastK(t *testing.T) {
	sweep(t, engines, 500, acyclic, func(t *rapid.T, s setup, sys *ir.System) {
		truth := wholeTruth(t, sys)
		s.LastK = max(1, truth.K+rapid.IntRange(-2, 1).Draw(t, "margin"))
		if s.Fixed = rapid.Bool().Draw(t, "fixed"); s.Fixed && s.depth > 0 {
			s.FirstK = s.LastK
		}
		s.judge(t, sys, truth)
	})
}

func TestWhatIsNotWantedStaysOpen(t *testing.T) {
	random.Check(t, 300, acyclic, func(t *rapid.T, sys *ir.System) {
		truth, s := wholeTruth(t, sys), plain
		unwanted := ir.PropertyID(rapid.IntRange(0, 2).Draw(t, "unwanted"))
		s.Wanted = func(id ir.PropertyID) bool { return id != unwanted }
		f := s.run(t, sys)
		for id, real := range truth.Reached {
			wanted := s.Wanted(ir.PropertyID(id))
			if reached := f.Reached[id] != nil; f.Synchronizable && (reached != (real && wanted) || f.Impossible[id] != (!real && wanted)) {
				t.Fatalf("property %d: reached %v, impossible %v", id, reached, f.Impossible[id])
			}
		}
	})
}

// Engines may take another course with a large system, or where a set of processes fills a word.
func TestIdleProcessesChangeNothing(t *testing.T) {
	sweep(t, engines, 400, acyclic, func(t *rapid.T, s setup, sys *ir.System) {
		truth := wholeTruth(t, sys)
		s.judge(t, withIdlers(sys, rapid.SampledFrom([]int{9, 9, 9, 62, 70}).Draw(t, "idlers")), truth)
	})
}

// withIdlers puts processes that do nothing in front, so that the others get high numbers.
func withIdlers(sys *ir.System, n int) *ir.System {
	large, shift := *sys, ir.ProcessID(n)
	large.Processes = slices.Repeat([]ir.Process{{Name: "Idler", States: make([]ir.State, 1)}}, n)
	for _, p := range sys.Processes {
		p.States = slices.Clone(p.States)
		for s := range p.States {
			out := slices.Clone(p.States[s].Out)
			for i := range out {
				if out[i].Op != ir.Silent {
					out[i].Peer += shift
				}
			}
			p.States[s].Out = out
		}
		large.Processes = append(large.Processes, p)
	}
	large.Claims = slices.Clone(sys.Claims)
	for i, claim := range sys.Claims {
		large.Claims[i].Target = ir.Fold(claim.Target, func(f *ir.Formula, args []*ir.Formula) *ir.Formula {
			return &ir.Formula{Op: f.Op, Args: args, Process: f.Process + shift, States: f.States}
		})
	}
	return &large
}
