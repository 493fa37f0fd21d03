package symsync

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	_ "symsync/bdd" // sets engine.BDD
	"symsync/bmc"
	"symsync/internal/process"
	"symsync/internal/search"
	"symsync/internal/search/exchanges/engine"
	explicitExchanges "symsync/internal/search/exchanges/explicit"
	"symsync/internal/search/live"
	"symsync/internal/search/queues/diagram"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/work"
	"symsync/ir"
)

// adapt gives the model as the options mean it.
func (o Options) adapt(original *process.Model) (*process.Model, error) {
	m := *original
	if o.Queues != "" {
		queues, ok := map[Queues]ir.Queues{Mailbox: ir.Mailbox, Pairwise: ir.Pairwise, Unordered: ir.Unordered}[o.Queues]
		switch {
		case !ok:
			return nil, fmt.Errorf("unknown queues %q: expected mailbox, pairwise or unordered", o.Queues)
		case m.Queues == ir.Channels:
			return nil, fmt.Errorf("the queues cannot be made %s, because the model numbers its own channels", o.Queues)
		}
		m.Queues = queues
	}
	if o.Live {
		m.Properties = slices.Clone(m.Properties)
		for i, p := range m.Properties {
			m.Properties[i].Advisory = p.Advisory && p.Kind != ir.Stuck && p.Kind != ir.Unread
		}
	}
	return &m, nil
}

// plan checks the options, and turns them into the schedule's.
func (o Options) plan() (plan search.Options, err error) {
	plan = search.Options{
		Method: search.Method(o.Method), FirstK: 1, LastK: cmp.Or(o.K, o.MaxK, defaultMaxK), Fixed: o.K > 0, Bound: o.Bound, Memory: o.Memory,
	}
	effort, known := map[Effort]search.Effort{"": search.Full, Full: search.Full, Brief: search.Brief, Quick: search.Quick}[o.Effort]
	switch plan.Effort = effort; {
	case min(o.K, o.MaxK, o.Depth, o.Bound) < 0:
		return plan, errors.New("the options K, MaxK, Depth and Bound cannot be negative")
	case !known:
		return plan, fmt.Errorf("unknown effort %q: expected full, brief or quick", o.Effort)
	case o.Method != "" && o.Method != ByExchanges && o.Method != ByQueues:
		return plan, fmt.Errorf("unknown method %q: expected exchanges or queues", o.Method)
	case o.Method == ByQueues && (o.K > 0 || o.Engine == BMC):
		return plan, errors.New("the method of queues can neither check a given K nor use the bmc engine")
	}
	switch o.Engine {
	case BDD:
		plan.Exchanges, plan.Queues, plan.Live = engine.BDD, diagram.Search, live.OnDiagrams
		plan.Second = explicitExchanges.Search
	case Explicit:
		plan.Exchanges, plan.Queues, plan.Live = explicitExchanges.Search, explicit.Search, live.ByComponents
	case BMC:
		// A run that fits k, but not the least k, may be within the depth only at k itself.
		plan.Queues, plan.Unrolls, plan.FirstK = explicit.Search, true, max(1, o.K)
		plan.Exchanges, err = engine.BMC(cmp.Or(o.Depth, bmc.DefaultDepth), o.Solver)
	default:
		err = fmt.Errorf("unknown engine %q: expected bdd, bmc or explicit", o.Engine)
	}
	if o.Progress != nil {
		plan.Progress = func(m *work.Meter, memory uint64) {
			o.Progress(Progress{
				K: int(m.K.Load()), Phase: m.Phase(), States: m.States.Load(), Nodes: m.Nodes.Load(), Depth: int(m.Depth.Load()), Memory: memory,
			})
		}
	}
	return plan, err
}
