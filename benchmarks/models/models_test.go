// Package models holds the benchmark's scalable models, and tests that they are the systems meant.
package models

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"symsync"
	"symsync/internal/read"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/testkit/cases"
)

func repeat(n int, sizes ...int) []int { return slices.Repeat(sizes, n) }

func TestModels(t *testing.T) {
	for n := 2; n <= 3; n++ {
		for _, c := range []struct {
			name   string
			k      int
			states []int // of each process in order, once bisimilar ones are merged
		}{
			{"commit", 1, slices.Concat([]int{5*n - 1}, repeat(n, 4))},
			{"philosophers", 1, repeat(n, 6, 7)},
			{"pipeline", 1, slices.Concat([]int{1}, repeat(n-2, 3), []int{1})},
			{"burst", 2 * n, repeat(2, 2*n+2)},
		} {
			t.Run(fmt.Sprint(c.name, n), func(t *testing.T) {
				defines := map[string]string{"N": strconv.Itoa(n)}
				data, err := os.ReadFile(c.name + ".sym")
				must(t, err)
				model, err := read.System(t.Context(), c.name, data, defines)
				must(t, err)
				reduced, err := reduced.New(t.Context(), cases.List(t, model), true)
				must(t, err)
				var states []int
				for _, p := range reduced.Processes {
					states = append(states, len(p.States))
				}
				if !slices.Equal(states, c.states) {
					t.Errorf("got %v local states, want %v", states, c.states)
				}
				parsed, err := symsync.Parse(t.Context(), c.name, data, defines)
				must(t, err)
				result, err := symsync.Check(t.Context(), parsed, symsync.Options{})
				must(t, err)
				if result.Verdict != symsync.Safe || result.Synchronizability.K != c.k || len(result.Properties) != 3 {
					t.Errorf("got %+v, want safe at k = %d with only the built-in properties", result, c.k)
				}
			})
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
