package random

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"symsync/internal/testkit/oracle"
	"symsync/ir"
)

// A generator of dull systems would let every engine pass.
func TestSystemsAreVaried(t *testing.T) {
	for _, loops := range []bool{false, true} {
		names := []string{"k=1", "k=2", "k>2", "never", "deadlock", "orphan", "reception", "safe", "claim reached", "claim missed", "queues matter"}
		counts, total, budget := make([]int, len(names)), 0, 100_000
		if loops {
			budget = 300
		}
		Check(t, 1500, generator(Everything, loops), func(t *rapid.T, sys *ir.System) {
			a := oracle.Explore(sys, budget)
			if !loops && !a.Complete {
				t.Fatal("the oracle did not complete")
			}
			other := *sys
			other.Queues = 1 - sys.Queues
			b := oracle.Explore(&other, budget)
			r, claimed := a.Reached, len(sys.Claims) > 0
			total++
			for i, is := range []bool{
				a.K == 1, a.K == 2 && !a.Never, a.K > 2 && !a.Never, a.Never, r[0], r[1], r[2], !r[0] && !r[1] && !r[2],
				claimed && r[len(r)-1], claimed && !r[len(r)-1], a.K != b.K || a.Never != b.Never,
			} {
				if is {
					counts[i]++
				}
			}
		})
		for i, name := range names {
			t.Logf("loops %v, %s: %d of %d", loops, name, counts[i], total)
			if counts[i] < total/50 {
				t.Errorf("loops %v: %q is too rare", loops, name)
			}
		}
	}
}

func TestCheckDrawsTheSameSystemsEachTime(t *testing.T) {
	var shown [2]string
	for i := range shown {
		Check(t, 20, Cyclic(Everything), func(_ *rapid.T, sys *ir.System) { shown[i] += Show(sys) })
	}
	if shown[0] == "" || shown[0] != shown[1] {
		t.Errorf("first:\n%s\nthen:\n%s", shown[0], shown[1])
	}
}

func TestNetworksAreVaried(t *testing.T) {
	for name, systems := range map[string]*rapid.Generator[*ir.System]{"cyclic": Cyclic(Networks), "resending": Resending(Networks)} {
		counts := map[string]int{}
		Check(t, 400, systems, func(_ *rapid.T, sys *ir.System) {
			a := oracle.Survey(sys, 300)
			counts[sys.Queues.String()]++
			for what, is := range map[string]bool{
				"deadlock": a.Reached[ir.Deadlock], "orphan": a.Reached[ir.Orphan], "reception": a.Reached[ir.Reception],
				"stuck": a.Stuck, "unread": a.Unread, "closed": a.Closed, "loss": strings.Contains(Show(sys), "-- lost"),
				"floods, and all is taken": !a.Closed && !a.Reached[ir.Orphan] && !a.Reached[ir.Reception],
			} {
				if is {
					counts[what]++
				}
			}
		})
		t.Log(name, counts)
		if len(counts) < 12 || slices.Min(slices.Collect(maps.Values(counts))) < 4 {
			t.Errorf("%s: something is too rare: %v", name, counts)
		}
	}
}

func TestSurveyAgreesWithExplore(t *testing.T) {
	Check(t, 300, Acyclic(Everything), func(t *rapid.T, sys *ir.System) {
		want, got := oracle.Explore(sys, 100_000), oracle.Survey(sys, 100_000)
		got.Complete, got.K, got.Never, got.Stuck, got.Unread = want.Complete, want.K, want.Never, false, false
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	})
}
