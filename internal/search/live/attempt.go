package live

import (
	"errors"
	"fmt"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// A recipe says how an attempt keeps the queues.
type recipe struct {
	joined bool // mailboxes are not split
	single bool // a step is one move, and not a whole handler
	// A queue that passes the bound gets the fold. Without one, the search is made again with a higher bound, up to the last.
	bound, lastBound int
	fold             fold.Fold
	foldAll          bool
	like             network.Layout // what it joins or folds is joined or folded here too
}

// An attempt follows one recipe.
type attempt struct {
	recipe
	*work.Task
	meter    *work.Meter
	model    *process.Model
	engine   Engine
	isWanted func(ir.PropertyID) bool

	explorer process.Explorer
	wires    []network.Wire
	flooded  map[network.Wire]bool
	net      *network.Network
	check    func() // called now and then while the network is searched
	searched int    // the highest bound up to which it has found nothing more
	answered []ir.PropertyID
	reports  []Report
}

var (
	errAgain   = errors.New("the plan has changed")
	errUseless = errors.New("the search can tell nothing more")
)

func (a *attempt) run() error {
	a.meter.Enter("liveness")
	a.explorer, a.flooded = a.model.Open(a.meter), map[network.Wire]bool{}
	if a.wires == nil {
		a.wires = network.Survey(a.model, a.explorer, a.meter)
	}
	err := work.Run(a.search)
	// A handler that never ends is no fault of the model if only an added run gets there.
	if limit, ok := errors.AsType[*process.LimitError](err); err == errUseless || ok && limit.Endless && !a.net.IsReal() {
		return nil
	}
	return err
}

func (a *attempt) wanted() (ids []ir.PropertyID) {
	for id := range ir.PropertyID(len(a.model.Properties)) {
		if Covers(a.model.Properties[id].Kind) && a.isWanted(id) && !slices.Contains(a.answered, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (a *attempt) search() {
	for {
		j := a.explore(func() {}, func() {
			if len(a.wanted()) == 0 {
				work.Halt(errUseless)
			}
		})
		n := a.net
		for _, id := range a.wanted() {
			if a.isWanted(id) && a.proves(j, n, id) {
				a.report(Report{ID: id, Proof: queues.ProofOf(n, j.Summary())})
			}
		}
		if a.searched = a.bound; len(n.Full) == 0 || a.bound >= a.lastBound || len(a.wanted()) == 0 {
			return
		}
		a.bound = min(a.bound+(a.bound+1)/2, a.lastBound)
	}
}

func (a *attempt) report(r Report) {
	a.reports, a.answered = append(a.reports, r), append(a.answered, r.ID)
}

// explore searches a network, and starts again whenever it turns out to lack a wire or a fold.
func (a *attempt) explore(prepare, check func()) (j judge) {
	a.check = check
	for {
		err := work.Run(func() {
			a.net = network.New(a.model, a.explorer, a.meter, a.plan())
			prepare()
			j = a.engine(a.net, a)
			a.Wanted()
		})
		if err == nil {
			return j
		} else if err != errAgain {
			work.Halt(err)
		}
	}
}

func (a *attempt) plan() network.Plan {
	exact := fold.Fold{Kind: fold.Exact, N: a.bound}
	if a.model.Queues == ir.Unordered {
		exact.Kind = fold.Bag
	}
	plan := network.Plan{
		Wires: a.wires, Whole: !a.single, Fair: true,
		Joined: func(q process.Queue) bool { return a.joined || a.like.Joined[q] || a.model.Queues == ir.Channels },
		Fold: func(wires []network.Wire) fold.Fold {
			if f, ok := a.like.Folds[wires[0]]; ok {
				return f
			}
			if a.foldAll || slices.ContainsFunc(wires, func(w network.Wire) bool { return a.flooded[w] }) {
				return a.fold
			}
			return exact
		},
	}
	if slices.Equal(a.wires, a.like.Wires) {
		plan.Order = a.like.Order
	}
	for _, id := range a.wanted() {
		for _, promise := range a.model.Properties[id].Promises {
			if plan.Watched = append(plan.Watched, promise.Then); promise.If != process.AtStart {
				plan.Watched = append(plan.Watched, promise.If)
			}
		}
	}
	return plan
}

// Wanted asks the engine for no target, and only watches the search.
func (a *attempt) Wanted() []ir.PropertyID {
	if len(a.net.Missing) > 0 {
		a.wires = network.SortWires(slices.Concat(a.wires, a.net.Missing))
		work.Halt(errAgain)
	}
	if a.check(); len(a.net.Full) == 0 || a.lastBound > 0 {
		return nil
	}
	for _, q := range a.net.Full {
		if a.fold.IsExact() || !a.net.Queues[q].IsExact() {
			work.Halt(errUseless)
		}
		for _, w := range a.net.Queues[q].Wires {
			a.flooded[w] = true
		}
	}
	work.Halt(errAgain)
	return nil
}

// Reached is never called, since no target is wanted.
func (a *attempt) Reached(ir.PropertyID, []*network.Step) {}

// proves reports whether a property holds. If a real run breaks it, it reports that run.
func (a *attempt) proves(j judge, n *network.Network, id ir.PropertyID) bool {
	property := &a.model.Properties[id]
	accept := func(e *replay.Execution) bool {
		if e != nil {
			a.report(Report{ID: id, Run: e.Detach()})
		} else if n.IsReal() {
			work.Halt(fmt.Errorf("%w: the run that breaks %v %s does not replay", work.ErrInternal, property.Kind, property.Name))
		}
		return e != nil
	}
	if property.Kind == ir.Eventually {
		return j.kept(property.Promises, func(run, loop steps) bool { return accept(a.shortBreach(id, run, loop)) })
	}
	return j.served(property.Kind, func(need need, run steps) bool { return accept(a.neglect(n, need, run)) })
}
