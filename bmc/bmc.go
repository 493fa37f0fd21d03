// Package bmc looks for short runs with a SAT solver, by unrolling the machine of package encode.
// It can refute, but never prove. The method is described in docs/exchanges.md. For the
// counterexamples themselves, use symsync.Check.
package bmc

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"symsync/bmc/internal/sat"
	_ "symsync/encode" // sets symbolic.NewMachine
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
	"symsync/ir"
)

func init() { engine.BMC = searcher }

// DefaultDepth is the depth that symsync uses unless it is given one.
const DefaultDepth = 20

// Result is what Check finds. What it does not find may still be true of longer runs.
type Result struct {
	// NeedsMore says that a real run cannot be cut into exchanges of at most k messages.
	NeedsMore bool
	// Reached says, by ir.PropertyID, that a real run reaches the property's target.
	Reached []bool
}

// Check searches every run of at most depth prime exchanges, each of at most k messages. Once the
// context is done, it returns the context's cause.
func Check(ctx context.Context, sys *ir.System, k, depth int) (*Result, error) {
	search, err := searcher(depth, "")
	if err = cmp.Or(engine.Admits(sys, k), err); err != nil {
		return nil, err
	}
	found, err := exchanges.Decide(ctx, sys, exchanges.Options{Search: search, FirstK: k, LastK: k, Fixed: true, Meter: work.Until(ctx, work.Unlimited)})
	if err = cmp.Or(err, found.Stopped); err != nil {
		return nil, err
	}
	result := &Result{NeedsMore: found.Never || found.AtLeast > k}
	for _, run := range found.Reached {
		result.Reached = append(result.Reached, run != nil)
	}
	return result, nil
}

// WriteDIMACS writes a formula for any SAT solver. It is satisfiable exactly if a run of at most
// depth prime exchanges, each of at most k messages, leads to a fault or shows that the system is
// not k-synchronizable. Once the context is done, it returns the context's cause.
func WriteDIMACS(ctx context.Context, w io.Writer, sys *ir.System, k, depth int) error {
	if err := checkDepth(depth); err != nil {
		return err
	}
	return symbolic.Whole(ctx, sys, k, func(m *symbolic.Machine, target circuit.Lit, meter *work.Meter) error {
		var formula sat.Formula
		u := newUnrolling(m, meter, formula.Add)
		for range depth {
			u.extend(circuit.True)
		}
		u.assert(u.last()(target))
		return formula.Write(ctx, w)
	})
}

func checkDepth(depth int) error {
	if depth < 0 {
		return fmt.Errorf("the depth is %d, but cannot be negative", depth)
	}
	return nil
}
