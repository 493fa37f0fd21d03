package exchanges_test

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/internal/testkit/cases"
	"symsync/internal/testkit/oracle"
	"symsync/internal/work"
	"symsync/ir"
)

var fuzzSeeds = []string{
	"A: B!a; B?b; end B: A!b; A?a; end",
	"A: rec x . {B!a; x, B!z; B?b; end} B: A!b; rec y . {A?a; y, A?z; end}",
	"A: rec x . A!a; {A?a; x, B?b; A!b; x} B: A!b; end",
	"A: C!a; B!b; end B: A?b; C!c; end C: {B?c; A?a; end, A?a; B?c; end}",
	"A: B!a; C?c; end B: C!b; A?a; end C: B?b; A!c; end",
	"A: end",
	".outputs .state graph s tau t t 1 ! a s t tau u u 1 ? b s .marking s .end .outputs .state graph s 0 ? a t t 0 ! b s .marking s .end",
	`message Ask(n: 0..1), Yes
process A { state S { send Ask(any 0..1) to B; on Yes { goto T } } end state T { on Yes { assert false } } }
process B { var last: 0..1 = 0
  end state S { on Ask(n) { last = n; send Yes to A; if n == 1 { send Yes to A } } } }
invariant Low: B.last == 0
reachable Done: A at T`,
}

// small keeps the fuzzer to systems that every engine decides at once.
func small(sys *ir.System) bool {
	transitions := 0
	for _, p := range sys.Processes {
		for _, state := range p.States {
			transitions += len(state.Out)
		}
	}
	return len(sys.Processes) <= 6 && transitions <= 24
}

func FuzzEngines(f *testing.F) {
	for _, row := range cases.Own(f) {
		if text, err := os.ReadFile(row.Path); err == nil && strings.HasPrefix(row.File, "traps/") {
			f.Add(string(text), row.Queues == ir.Pairwise)
		}
	}
	for _, text := range fuzzSeeds {
		if !small(cases.Parse(f, "seed", text)) {
			f.Fatalf("this seed would be passed over: %s", text)
		}
		f.Add(text, false)
		f.Add(text, true)
	}
	f.Fuzz(func(t *testing.T, text string, pairwise bool) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		model, err := read.System(ctx, "fuzz", []byte(text), nil)
		if err != nil {
			return
		}
		listing, err := process.ListFully(model, work.Until(ctx, work.Unlimited))
		if err != nil || !small(listing.System) {
			return
		}
		sys := listing.System
		if sys.Queues = ir.Mailbox; pairwise {
			sys.Queues = ir.Pairwise
		}
		truth, other := oracle.Explore(sys, someRuns), plain
		other.LastK = 3
		proved := other.judge(t, sys, truth)
		for _, s := range []setup{symbolic, unrolled} {
			s.LastK, s.depth = other.LastK, min(s.depth, 4)
			agree(t, s, proved, s.judge(t, sys, truth))
		}
		if proved.Stretch != nil {
			pump(t, sys, proved.Exchange, proved.Stretch)
		}
	})
}
