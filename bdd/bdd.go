// Package bdd decides a system by the method of exchanges, as a fixpoint over binary decision
// diagrams of the rules of package encode. It never lists configurations. The method is described
// in docs/exchanges.md. For counterexamples, and for systems that have no k, use symsync.Check.
package bdd

import (
	"cmp"
	"context"

	_ "symsync/encode" // sets symbolic.NewEncoding
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/work"
	"symsync/ir"
)

func init() { engine.BDD = fixpoint }

// Result is what Check finds.
type Result struct {
	// Synchronizable says that every run can be cut into exchanges of at most k messages.
	Synchronizable bool
	// Reached says, by ir.PropertyID, that a real run reaches the property's target. If the system is
	// Synchronizable, no run reaches the others, however long the queues grow. If not, they are open.
	Reached []bool
}

// Check decides whether the system is k-synchronizable, and looks for a run to each property's
// target. Once the context is done, it returns the context's cause.
func Check(ctx context.Context, sys *ir.System, k int) (*Result, error) {
	if err := engine.Admits(sys, k); err != nil {
		return nil, err
	}
	found, err := exchanges.Decide(ctx, sys, exchanges.Options{Search: fixpoint, FirstK: 1, LastK: k, Fixed: true, Meter: work.Until(ctx, work.Unlimited)})
	if err = cmp.Or(err, found.Stopped); err != nil {
		return nil, err
	}
	result := &Result{Synchronizable: found.Synchronizable}
	for _, run := range found.Reached {
		result.Reached = append(result.Reached, run != nil)
	}
	return result, nil
}
