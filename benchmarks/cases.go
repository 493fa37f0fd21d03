package main

import (
	"fmt"
	"path/filepath"
	"strconv"
)

// benchCase is one model at one size.
type benchCase struct {
	name   string
	family string // empty if the case is on no ladder of sizes
	size   int    // the model's N, or 0 to leave it
	file   string
	bound  int // of Spin's queues, or 0 for the export's default
	depth  int // for bmc, or 0 for its default
}

// input is the arguments that give symsync the model.
func (c benchCase) input() []string {
	file, _ := filepath.Abs(c.file) // runs start in a scratch folder
	if c.size == 0 {
		return []string{file}
	}
	return []string{"-D", "N=" + strconv.Itoa(c.size), file}
}

var paperProtocols = []string{"commit", "elevator", "elevator-reopen", "osr", "storage", "storage-rounds", "german", "german-direct"}

func builtInCases(root string) []benchCase {
	model := func(name string) string { return filepath.Join(root, "benchmarks", "models", name+".sym") }
	example := func(name string) string { return filepath.Join(root, "examples", name+".sym") }
	cases := []benchCase{{name: "tiny", file: model("pipeline"), size: 2}}
	for _, name := range paperProtocols {
		cases = append(cases, benchCase{name: "paper/" + name, file: example(name)})
	}
	// Spin's queues are as long as the model can fill, if it has such a length. Shorter ones
	// would hide runs from it, or block it in what looks like a deadlock.
	usual := func(int) int { return 0 }
	for _, f := range []struct {
		name  string
		file  func(string) string
		bound func(n int) int
		sizes []int
	}{
		{"commit", model, func(n int) int { return n }, []int{2, 4, 6, 8, 9, 16, 32}},
		{"philosophers", model, usual, []int{2, 4, 6, 8, 16}},
		{"pipeline", model, usual, []int{4, 8, 16, 32, 100}},
		{"burst", model, func(n int) int { return n + 1 }, []int{2, 4, 8, 16, 24}},
		{"ring", example, func(n int) int { return n }, []int{3, 4, 6, 8, 12}},
		{"german-direct", example, usual, []int{2, 4, 6, 8}},
		{"german", example, usual, []int{2, 3, 4, 6}},
	} {
		for _, n := range f.sizes {
			cases = append(cases, benchCase{name: fmt.Sprint(f.name, "/", n), family: f.name, size: n, file: f.file(f.name), bound: f.bound(n)})
		}
	}
	return append(cases, benchCase{name: "stray-release/20", file: example("stray-release"), size: 20, depth: 5})
}
