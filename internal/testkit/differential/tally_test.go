package differential_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"text/tabwriter"
	"time"

	"symsync"
	"symsync/internal/testkit/interpreter"
	"symsync/ir"
)

var (
	samples  = flag.Uint64("samples", 0, "how many systems to try; by default a few")
	seed     = flag.Uint64("seed", 1, "the seed of the first system")
	budget   = flag.Int("budget", 3000, "how many configurations an oracle may meet")
	live     = flag.Bool("live", false, "check automata with Options.Live")
	patience = flag.Duration("patience", 100*time.Millisecond, "the time for a check of a system that the oracle could not finish")
)

const yes, no, maybe = interpreter.Yes, interpreter.No, interpreter.Maybe

func sure(b bool) interpreter.Truth {
	if b {
		return yes
	}
	return no
}

// reached says whether, by symsync's answer, some run violates a property or meets a goal.
func reached(p symsync.Property) interpreter.Truth {
	if p.Status == symsync.Undecided {
		return maybe
	}
	return sure((p.Status == symsync.Violated) != (p.Kind == symsync.Reachable))
}

// A pair is the two answers to the question whether some run reaches a fault or a goal.
type pair struct {
	kind      symsync.Kind
	name      string
	got, want interpreter.Truth
}

func (p pair) differs() bool { return p.got*p.want == no }

func (p pair) String() string {
	return fmt.Sprintf("%s %s: is it reached? symsync says %v, the oracle %v", p.kind, p.name, p.got, p.want)
}

func difference(pairs []pair) error {
	if i := slices.IndexFunc(pairs, pair.differs); i >= 0 {
		return fmt.Errorf("%v", pairs[i])
	}
	return nil
}

// warned pairs the warnings of stuck and unread with the oracle's answers. Their absence claims nothing.
func warned(result *symsync.Result, stuck, unread interpreter.Truth) (pairs []pair) {
	for _, w := range result.Warnings {
		switch w.Kind {
		case symsync.StuckProcess:
			pairs = append(pairs, pair{symsync.Stuck, "(a warning)", yes, stuck})
		case symsync.UnreadMessage:
			pairs = append(pairs, pair{symsync.Unread, "(a warning)", yes, unread})
		}
	}
	return pairs
}

// check gives a search that need not end only a short time. Whatever it has not answered by then is unknown.
func check(ctx context.Context, system *symsync.System, options symsync.Options, finite bool) (*symsync.Result, error) {
	limit := *patience
	if finite {
		limit *= 30
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	options.Memory = 2 << 30
	return symsync.Check(ctx, system, options)
}

var queueNames = map[ir.Queues]symsync.Queues{ir.Mailbox: symsync.Mailbox, ir.Pairwise: symsync.Pairwise, ir.Unordered: symsync.Unordered}

// sample tries each seed, on all cores, and stops after a few failures.
func sample(t *testing.T, few uint64, try func(seed uint64) error) {
	var next, failures atomic.Uint64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < cmp.Or(*samples, few) && failures.Load() < 5; i = next.Add(1) - 1 {
				if err := try(*seed + i); err != nil {
					failures.Add(1)
					t.Errorf("-seed %d -samples 1: %v", *seed+i, err)
				}
			}
		})
	}
	workers.Wait()
}

// A tally counts pairs under several headings each.
type tally struct {
	sync.Mutex
	rows map[string]*row
}

type row struct {
	reached, unreached, different int // both gave an answer
	unknown                       int // only the oracle did
	unchecked, open               int // only symsync did; neither
}

func (t *tally) add(pairs []pair, headings ...string) {
	t.Lock()
	defer t.Unlock()
	for _, p := range pairs {
		for _, heading := range append([]string{"all", "kind " + string(p.kind)}, headings...) {
			switch r := t.row(heading); {
			case p.differs():
				r.different++
			case p.got == maybe && p.want == maybe:
				r.open++
			case p.got == maybe:
				r.unknown++
			case p.want == maybe:
				r.unchecked++
			case p.got == yes:
				r.reached++
			default:
				r.unreached++
			}
		}
	}
}

func (t *tally) row(heading string) *row {
	if t.rows == nil {
		t.rows = map[string]*row{}
	}
	t.rows[heading] = cmp.Or(t.rows[heading], &row{})
	return t.rows[heading]
}

func (t *tally) String() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(w, "\tboth: reached\tboth: not reached\tdifferent\tunknown to symsync\tto the oracle\tto both\t")
	for _, heading := range slices.Sorted(maps.Keys(t.rows)) {
		r := t.rows[heading]
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\t%d\t\n", heading, r.reached, r.unreached, r.different, r.unknown, r.unchecked, r.open)
	}
	w.Flush()
	return text.String()
}

// demand fails unless, for each kind, symsync gave both answers, and answered most of what the oracle did.
func (t *tally) demand(test *testing.T, kinds ...symsync.Kind) {
	test.Helper()
	test.Log("\n", t)
	if *samples > 0 && *samples < 100 {
		return
	}
	for _, kind := range kinds {
		if r := t.row("kind " + string(kind)); r.reached == 0 || r.unreached == 0 || r.reached+r.unreached < 3*r.unknown {
			test.Errorf("too few answers on %s were compared: %+v", kind, *r)
		}
	}
}
