package scm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"symsync/internal/testkit/oracle"
	"symsync/ir"
)

const automata, states, channels = 3, 3, 3

// A drawn system never returns to a state, so all its runs can be tried.
type drawn struct {
	edges []edge
	lossy [channels]bool
}

type edge struct {
	automaton, from, to, channel int
	op, message                  string
}

func draw(seed uint64) (d drawn) {
	random := rand.New(rand.NewPCG(seed, 0))
	var reader [channels]int
	for c := range reader {
		reader[c], d.lossy[c] = random.IntN(automata), random.IntN(3) == 0
	}
	for range 4 + random.IntN(8) {
		e := edge{automaton: random.IntN(automata), from: random.IntN(states - 1), channel: random.IntN(1 + int(seed%channels)), op: "!", message: string("aab"[random.IntN(3)])}
		if e.to = e.from + 1; random.IntN(2) == 0 {
			e.automaton, e.op = reader[e.channel], "?"
		}
		d.edges = append(d.edges, e)
	}
	return d
}

// vector gives the n-th combination of states.
func vector(n int) [automata]int {
	return [...]int{n % states, n / states % states, n / states / states}
}

// text has a group of bad states for each vector.
func (d drawn) text() string {
	var text strings.Builder
	for c, lossy := range d.lossy {
		if lossy {
			fmt.Fprintf(&text, "/* lossy : %d */\n", c)
		}
	}
	for a := range automata {
		fmt.Fprintf(&text, "automaton p%d : initial : 0\n", a)
		for s := range states {
			fmt.Fprintf(&text, "state %d :\n", s)
			for _, e := range d.edges {
				if e.automaton == a && e.from == s {
					fmt.Fprintf(&text, "to %d : when true , %d %s %s ;\n", e.to, e.channel, e.op, e.message)
				}
			}
		}
	}
	text.WriteString("bad_states :\n")
	for n := range states * states * states {
		v := vector(n)
		fmt.Fprintf(&text, "(automaton p0 : in %d : true automaton p1 : in %d : true automaton p2 : in %d : true)\n", v[0], v[1], v[2])
	}
	return text.String()
}

// reachable follows the format's own meaning: channels belong to nobody, and a lossy one may lose
// any message at any time.
func (d drawn) reachable() map[[automata]int]bool {
	type configuration struct {
		at    [automata]int
		words [channels]string
	}
	seen, vectors := map[configuration]bool{}, map[[automata]int]bool{}
	var visit func(c configuration)
	visit = func(c configuration) {
		if seen[c] {
			return
		}
		seen[c], vectors[c.at] = true, true
		for _, e := range d.edges {
			next, possible := c, c.at[e.automaton] == e.from
			if next.at[e.automaton] = e.to; e.op == "!" {
				next.words[e.channel] += e.message
			} else if possible {
				next.words[e.channel], possible = strings.CutPrefix(c.words[e.channel], e.message)
			}
			if possible {
				visit(next)
			}
		}
		for channel, word := range c.words {
			for i := 0; d.lossy[channel] && i < len(word); i++ {
				next := c
				next.words[channel] = word[:i] + word[i+1:]
				visit(next)
			}
		}
	}
	visit(configuration{})
	return vectors
}

func TestQueuesMeetTheSameBadStatesAsChannels(t *testing.T) {
	kinds := map[ir.Queues]int{}
	for seed := range uint64(600) {
		d := draw(seed)
		sys, err := read(d.text())
		if err != nil {
			t.Fatal(err)
		}
		kinds[sys.Queues]++
		answer, want := oracle.Survey(sys, 1e6), d.reachable()
		for n, met := range answer.Reached[ir.Reception+1:] {
			if met != want[vector(n)] || !answer.Closed {
				t.Fatalf("seed %d: with %v queues, %v is met: %v\n%s", seed, sys.Queues, vector(n), met, d.text())
			}
		}
	}
	if min(kinds[ir.Pairwise], kinds[ir.Mailbox], kinds[ir.Channels]) < 20 {
		t.Errorf("too few of some kind of queue: %v", kinds)
	}
}
