package differential_test

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"testing"

	"symsync"
	"symsync/internal/testkit/programs"
	"symsync/internal/testkit/random"
)

// The two methods share no search, and both answer where queues grow for ever, which no oracle can.
func TestTheMethodsAgree(t *testing.T) {
	var all tally
	sample(t, 150, func(seed uint64) error {
		var system *symsync.System
		var text string
		var err error
		if seed%3 == 0 {
			text = programs.Random(seed, programs.All&^programs.Live)
			system, err = symsync.Parse(t.Context(), "random.sym", []byte(text), nil)
		} else {
			sys := random.Cyclic(random.Everything).Example(int(seed))
			if seed%3 == 1 {
				sys = random.Resending(random.Everything).Example(int(seed))
			}
			text = random.Show(sys)
			system, err = symsync.FromIR(sys)
		}
		if err == nil {
			var pairs []pair
			pairs, err = compareMethods(t.Context(), system)
			all.add(pairs)
		}
		if err != nil {
			return fmt.Errorf("%w\n%s", err, text)
		}
		return nil
	})
	all.demand(t, symsync.Deadlock, symsync.Orphan, symsync.Reception, symsync.Invariant)
}

func compareMethods(ctx context.Context, system *symsync.System) (pairs []pair, err error) {
	exchanges, err := check(ctx, system, symsync.Options{Method: symsync.ByExchanges, MaxK: 4}, false)
	if err != nil || exchanges.Synchronizability.Status != symsync.Synchronizable {
		return nil, err
	}
	queues, err := check(ctx, system, symsync.Options{Method: symsync.ByQueues}, false)
	if err != nil {
		return nil, err
	}
	nowhere := &symsync.Position{}
	for _, want := range exchanges.Properties {
		// An implicit check is listed only if some local state that was met fails it.
		if i := slices.IndexFunc(queues.Properties, func(p symsync.Property) bool {
			return p.Kind == want.Kind && p.Name == want.Name && *cmp.Or(p.Position, nowhere) == *cmp.Or(want.Position, nowhere)
		}); i >= 0 {
			pairs = append(pairs, pair{want.Kind, want.Name, reached(queues.Properties[i]), reached(want)})
		} else if reached(want) == yes && queues.Verdict == symsync.Safe {
			return nil, fmt.Errorf("the queues miss %s %s", want.Kind, want.Name)
		}
	}
	return pairs, difference(pairs)
}
