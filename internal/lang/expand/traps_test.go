package expand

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
		next := make([][]int, 1+random.IntN(7))
		for range random.IntN(2 * len(next)) {
			from := random.IntN(len(next))
			next[from] = append(next[from], random.IntN(len(next)))
		}
		reach := func(from int) []int {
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
		for node := range next {
			all := reach(node)
			if len(all) > 0 && all[0] == node && !slices.ContainsFunc(all, func(n int) bool { return !slices.Contains(reach(n), node) }) {
				want = append(want, fmt.Sprint(all))
			}
		}
		for _, trap := range traps(len(next), func(node int) []int { return next[node] }) {
			got = append(got, fmt.Sprint(slices.Sorted(slices.Values(trap))))
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("in %v got %v, want %v", next, got, want)
		}
	}
}
