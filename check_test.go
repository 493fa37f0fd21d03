package symsync

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
	"testing"

	"symsync/internal/work/memory"
)

var engines = []Engine{BDD, Explicit, BMC}

const (
	crossing = "A: B!a; B?b; end B: A!b; A?a; end"
	badCycle = "A: B!a; B!a; C!b; end B: C?c; A?a; A?a; end C: A?b; B!c; end"
	growing  = "A: rec x . {B!a; x, B!z; B?b; end} B: A!b; rec y . {A?a; y, A?z; end}"
	claims   = `message M
		process A { state S { choose { send M to B; goto T } or { goto T } } state T {} }
		process B { end state S { on M { goto T } } state T {} state Unused {} }`
)

func parse(t *testing.T, text string) *System {
	t.Helper()
	system, err := Parse(t.Context(), "model", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func parseFile(t *testing.T, path string) *System {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(text))
}

func check(ctx context.Context, t *testing.T, system *System, options Options) *Result {
	t.Helper()
	r, err := Check(ctx, system, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// outline gives the verdict, the answer on k, and the first letter of each property's status.
func outline(r *Result) string {
	s, statuses := r.Synchronizability, ""
	for _, p := range r.Properties {
		statuses += string(p.Status[:1])
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%s %s k=%d %s %s", r.Verdict, s.Status, s.K, s.Cause, statuses)), " ")
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		model       string
		options     Options
		proved, bmc string // if bmc's differs
	}{
		{crossing, Options{}, "safe synchronizable k=2 hhh", "unknown unknown k=0 uuu"},
		{crossing, Options{K: 1}, "unsafe exceeded k=1 hhh", ""},
		{crossing, Options{K: 2}, "safe synchronizable k=2 hhh", "unknown unknown k=2 uuu"},
		{crossing, Options{K: 5}, "safe synchronizable k=5 hhh", "unknown unknown k=5 uuu"},
		{crossing, Options{MaxK: 2}, "safe synchronizable k=2 hhh", "unknown unknown k=0 uuu"},
		// The search with bounded queues is complete, and so a proof.
		{crossing, Options{MaxK: 1}, "safe unknown k=0 hhh", ""},
		{badCycle, Options{}, "safe never k=0 bad-cycle hhh", ""},
		{badCycle, Options{Bound: 1}, "unknown never k=0 bad-cycle uuu", ""},
		{badCycle, Options{K: 4}, "unsafe exceeded k=4 bad-cycle hhh", ""},
		{growing, Options{Bound: 3}, "unknown never k=0 growing-exchange uuu", ""},
		{crossing + " C: D!a; end D: end", Options{K: 1}, "unsafe exceeded k=1 hvh", ""},
		{"A: B?a; end B: A?b; end", Options{}, "unsafe synchronizable k=1 vhh", "unsafe unknown k=0 vuu"},
		{"A: C!a; end B: C!b; end C: A?a; B?b; end", Options{}, "safe synchronizable k=1 hhh", "unknown unknown k=0 uuu"},
		{"A: C!a; end B: C!b; end C: A?a; B?b; end", Options{Queues: Mailbox}, "unsafe synchronizable k=1 hhv", "unsafe unknown k=0 uuv"},
		{claims + "\nreachable Taken: B at T", Options{}, "safe synchronizable k=1 hhhh", "unknown unknown k=0 uuuh"},
		{claims + "\nreachable Early: B at T && A at S", Options{}, "unsafe synchronizable k=1 hhhv", "unknown unknown k=0 uuuu"},
		{claims + "\ninvariant Idle: B at S", Options{}, "unsafe synchronizable k=1 hhhv", "unsafe unknown k=0 uuuv"},
	} {
		for _, engine := range engines {
			options, want := c.options, c.proved
			if options.Engine, options.Depth = engine, 8; engine == BMC && c.bmc != "" {
				want = c.bmc
			}
			r := check(t.Context(), t, parse(t, c.model), options)
			if got := outline(r); got != want || (r.Stopped != "") != (options.MaxK == 1) || (r.Unrolled != nil) != (engine == BMC) {
				t.Errorf("%s\n%+v:\n got %s, stopped %q, unrolled %v\nwant %s", c.model, options, got, r.Stopped, r.Unrolled, want)
			}
			for _, p := range r.Properties {
				if reached := p.Status != Undecided && (p.Status == Holds) == (p.Kind == Reachable); reached != (p.Witness != nil) {
					t.Errorf("%s\n%+v: %s %s, with the witness %v", c.model, options, p.Kind, p.Status, p.Witness)
				}
			}
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, options := range map[string]Options{
		`unknown engine "sat"`:  {Engine: "sat"},
		`unknown queues "bag"`:  {Queues: "bag"},
		"cannot be negative":    {MaxK: -1},
		`cannot run "no-such-x`: {Engine: BMC, Solver: "no-such-x"},
	} {
		if r, err := Check(t.Context(), parse(t, crossing), options); r != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, %v", options, r, err)
		}
	}
	for _, system := range []*System{nil, {}} {
		if _, err := Check(t.Context(), system, Options{}); err == nil {
			t.Errorf("%v was checked", system)
		}
	}
}

// Run this one under the race detector too.
func TestConcurrentChecksGiveWhatALoneOneDoes(t *testing.T) {
	for _, system := range []*System{
		parse(t, growing), parse(t, badCycle), parse(t, claims+"\ninvariant Idle: B at S"),
		parseFile(t, "testdata/cases/traps/order-through-mailbox.fsa"), parseFile(t, "examples/elevator-reopen.sym"),
	} {
		var group sync.WaitGroup
		for _, engine := range engines {
			for _, queues := range []Queues{Mailbox, Pairwise} {
				output := func() string {
					r, err := Check(t.Context(), system, Options{Engine: engine, Queues: queues, Depth: 5, Bound: 2, Progress: func(Progress) {}})
					if err != nil {
						t.Error(err)
						return ""
					}
					r.Statistics.Seconds = 0
					text, _ := json.Marshal(r)
					return string(text)
				}
				alone := output()
				for range 2 {
					group.Go(func() {
						if got := output(); got != alone {
							t.Errorf("got\n%s\nbut before\n%s", got, alone)
						}
					})
				}
			}
		}
		group.Wait()
	}
}

// relay has its last two processes send to each other at once. One of them gets a message too
// many, and the other passes a token down through all the rest.
func relay(n int) string {
	text := "P0: P1?t; end\n"
	for p := 1; p < n-2; p++ {
		text += fmt.Sprintf("P%d: P%d?t; P%d!t; end\n", p, p+1, p-1)
	}
	text += fmt.Sprintf("P%d: P%d!a; P%[2]d?b; P%d!t; P%[2]d!late; end\n", n-2, n-1, n-3)
	return text + fmt.Sprintf("P%d: P%d!b; P%[2]d?a; end\n", n-1, n-2)
}

func TestMoreThan64Processes(t *testing.T) {
	for _, engine := range engines {
		for _, queues := range []Queues{Mailbox, Pairwise} {
			options, want := Options{Engine: engine, Queues: queues, Depth: 5}, "unsafe synchronizable k=2 hvh"
			if engine == BMC {
				want = "unsafe unknown k=0 uvu"
			}
			if r := check(t.Context(), t, parse(t, relay(70)), options); outline(r) != want || r.Synchronizability.AtLeast != 2 {
				t.Errorf("%+v: got %s, k at least %d", options, outline(r), r.Synchronizability.AtLeast)
			}
		}
	}
}

// endless has an orphan at once. Beyond that, everyone talks to everyone, which no engine gets through.
func endless(t *testing.T) *System {
	const n = 14
	text := "A: B!late; end B: end\n"
	for p := range n {
		var branches []string
		for q := range n {
			if q != p {
				branches = append(branches, fmt.Sprintf("P%d!a; P%[1]d?b; x, P%[1]d?a; P%[1]d!b; x", q))
			}
		}
		text += fmt.Sprintf("P%d: rec x . {%s}\n", p, strings.Join(branches, ", "))
	}
	return parse(t, text)
}

func wantStopped(t *testing.T, r *Result, cause string) {
	t.Helper()
	_, err := json.Marshal(r)
	s := r.Synchronizability
	if err != nil || !strings.Contains(r.Stopped, cause) || r.Verdict == Safe || s.Status == Synchronizable || s.AtLeast < 1 || len(r.Properties) != 3 {
		t.Errorf("got %s, stopped %q, %v", outline(r), r.Stopped, err)
	}
	for _, p := range r.Properties {
		if p.Status == Holds || (p.Status == Violated) != (p.Witness != nil) {
			t.Errorf("%s %s, with the witness %v", p.Kind, p.Status, p.Witness)
		}
	}
}

func TestEveryEngineCanBeStopped(t *testing.T) {
	system := endless(t)
	for _, engine := range engines {
		options := Options{Engine: engine, Depth: 1000}
		t.Run(string(engine)+"/before it starts", func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 0)
			defer cancel()
			wantStopped(t, check(ctx, t, system, options), "time limit")
		})
		t.Run(string(engine)+"/at work", func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			options := options
			options.Progress = func(Progress) { cancel() }
			wantStopped(t, check(ctx, t, system, options), "interrupted")
		})
		t.Run(string(engine)+"/by memory", func(t *testing.T) {
			debug.FreeOSMemory()
			options.Memory = memory.Held() + 20<<20
			wantStopped(t, check(t.Context(), t, system, options), "memory limit")
		})
	}
}
