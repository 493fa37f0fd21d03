package differential_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"symsync"
	"symsync/internal/testkit/interpreter"
	"symsync/internal/testkit/oracle"
	"symsync/internal/testkit/random"
	"symsync/ir"
)

func TestAutomata(t *testing.T) {
	features := random.Everything
	generators := []*rapid.Generator[*ir.System]{random.Acyclic(features), random.Cyclic(features), random.Cyclic(features), random.Resending(features)}
	var all tally
	sample(t, 100, func(seed uint64) error {
		sys := generators[seed%uint64(len(generators))].Example(int(seed))
		pairs, err := compareAutomata(t.Context(), sys, symsync.Options{Live: *live})
		if all.add(pairs, "queues "+sys.Queues.String()); err != nil {
			return fmt.Errorf("%w\n%s", err, random.Show(sys))
		}
		return nil
	})
	all.demand(t, symsync.Deadlock, symsync.Orphan, symsync.Reception, symsync.Assertion, symsync.Invariant, symsync.Reachable)
}

func compareAutomata(ctx context.Context, sys *ir.System, options symsync.Options) ([]pair, error) {
	system, err := symsync.FromIR(sys)
	if err != nil {
		return nil, err
	}
	want := oracle.Survey(sys, *budget)
	truth := func(found bool) interpreter.Truth { return max(sure(found), min(-sure(want.Closed), maybe)) }
	result, err := check(ctx, system, options, want.Closed)
	if err != nil {
		return nil, err
	}
	pairs := warned(result, truth(want.Stuck), truth(want.Unread))
	found := append(slices.Clone(want.Reached), want.Stuck, want.Unread)
	if !options.Live {
		found = want.Reached
	}
	if len(result.Properties) != len(found) {
		return nil, fmt.Errorf("%d properties are listed, not %d", len(result.Properties), len(found))
	}
	for i, p := range result.Properties {
		pairs = append(pairs, pair{p.Kind, p.Name, reached(p), truth(found[i])})
	}
	return pairs, difference(pairs)
}
