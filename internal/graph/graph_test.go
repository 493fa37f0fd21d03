package graph

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A node is in a trap if it has a successor, and all that it reaches lead back to it.
func TestTrapsMatchTheirDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		next := make([][]int32, 1+random.IntN(7))
		var arcs []Arc[int32]
		for range random.IntN(2 * len(next)) {
			from, to := random.Int32N(int32(len(next))), random.Int32N(int32(len(next)))
			next[from], arcs = append(next[from], to), append(arcs, Arc[int32]{from, to})
		}
		reach := func(from int32) []int32 {
			found := slices.Clone(next[from])
			for range next {
				for _, node := range found {
					found = append(found, next[node]...)
				}
				found = slices.Compact(slices.Sorted(slices.Values(found)))
			}
			return found
		}
		var want, got []string
		for node := range int32(len(next)) {
			all := reach(node)
			if len(all) > 0 && all[0] == node && !slices.ContainsFunc(all, func(n int32) bool { return !slices.Contains(reach(n), node) }) {
				want = append(want, fmt.Sprint(all))
			}
		}
		for _, trap := range New(len(next), arcs).Traps() {
			got = append(got, fmt.Sprint(trap))
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("in %v got %v, want %v", next, got, want)
		}
	}
}
