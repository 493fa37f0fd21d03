package symsync

import (
	"cmp"
	"errors"
	"fmt"

	_ "symsync/bdd" // sets engine.BDD
	"symsync/bmc"
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/explicit"
	"symsync/ir"
)

// plan checks the options, and sets the system's kind of queues.
func (o Options) plan(sys *ir.System) (exchanges.Options, error) {
	plan := exchanges.Options{FirstK: 1, LastK: cmp.Or(o.K, o.MaxK, defaultMaxK), Fixed: o.K > 0}
	if min(o.K, o.MaxK, o.Depth, o.Bound) < 0 {
		return plan, errors.New("the options K, MaxK, Depth and Bound cannot be negative")
	}
	switch o.Queues {
	case "":
	case Mailbox:
		sys.Queues = ir.Mailbox
	case Pairwise:
		sys.Queues = ir.Pairwise
	default:
		return plan, fmt.Errorf("unknown queues %q: expected mailbox or pairwise", o.Queues)
	}
	switch o.Engine {
	case BDD:
		plan.Search = engine.BDD
	case BMC:
		search, err := engine.BMC(cmp.Or(o.Depth, bmc.DefaultDepth), o.Solver)
		if err != nil {
			return plan, err
		}
		// A run that fits k, but not the least k, may be within the depth only at k itself.
		plan.Search, plan.FirstK = search, max(1, o.K)
	case Explicit:
		plan.Search = explicit.Search
	default:
		return plan, fmt.Errorf("unknown engine %q: expected bdd, bmc or explicit", o.Engine)
	}
	return plan, nil
}
