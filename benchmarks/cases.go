package main

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"symsync"
)

// model is a file with values for its constants.
type model struct {
	file    string // from the repository's root, without .sym or .pml
	n       int    // 0 leaves N as it is
	defines []string
	want    symsync.Verdict // empty if the engine need not reach one
}

func own(name string, n int, defines ...string) model {
	return model{"benchmarks/models/" + name, n, defines, symsync.Safe}
}

func example(name string, n int, want symsync.Verdict) model {
	return model{"examples/" + name, n, nil, want}
}

func (m model) name() string { return path.Base(m.file) }

func (m model) String() string {
	words := []string{m.name()}
	if m.n > 0 {
		words = append(words, fmt.Sprint(m.n))
	}
	return strings.Join(append(words, m.defines...), " ")
}

func (m model) sized(n int) model {
	m.n = n
	return m
}

func (m model) withBug() model {
	m.defines, m.want = append(slices.Clone(m.defines), "BUG=true"), symsync.Unsafe
	return m
}

// constants are spelled alike for symsync and for Spin.
func (m model) constants() (flags []string) {
	if m.n > 0 {
		flags = append(flags, fmt.Sprint("-DN=", m.n))
	}
	for _, d := range m.defines {
		flags = append(flags, "-D"+d)
	}
	return flags
}

// family is a protocol that is written in both languages.
type family struct {
	model
	// The sizes that each rival climbs. Spin ends the first at once, and its two forms race on the second.
	spin, explicit []int
	buggy          int             // the size at which the planted bug is sought
	queue          func(n int) int // the longest that a mailbox gets, which the export needs
}

var families = []family{
	{own("commit", 0), []int{4, 8, 10, 11, 12, 13, 14}, []int{4, 7, 8, 9, 10, 11, 12}, 8, func(n int) int { return n }},
	{own("philosophers", 0), []int{3, 5, 6, 7, 8, 9}, []int{3, 5, 6, 7, 8, 9}, 8, func(int) int { return 4 }},
	// Spin has at most 255 processes.
	{own("ring", 0), []int{4, 12, 30, 100, 250}, []int{4, 10, 12, 13, 14, 15, 16}, 12, func(n int) int { return n }},
	{own("paxos", 0), []int{3, 4, 5, 6, 7}, []int{3, 4, 5, 6, 7}, 5, func(n int) int { return 2 * n }},
	{own("raft-election", 0), []int{2, 3, 4}, []int{2, 3, 4}, 5, func(n int) int { return 6 * (n - 1) }},
}
