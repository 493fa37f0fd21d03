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
	if err := work.Run(a.search); err != errUseless {
		return err
	}
	return nil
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
		return j.kept(property.Promises, func(run, loop steps) bool { return accept(a.breach(id, run, loop)) })
	}
	return j.served(property.Kind, func(need need, run steps) bool { return accept(a.neglect(n, need, run)) })
}

// breach replays a run and its loop with real queues, and gives nil unless that is fair and breaks a promise.
func (a *attempt) breach(id ir.PropertyID, run, loop steps) *replay.Execution {
	a.meter.Spend(work.Units(2000 * (len(run) + len(loop))))
	e, err := replay.Replay(a.model, a.explorer, network.RunOf(run))
	if err == nil && loop != nil {
		e, err = replay.ReplayLoop(a.model, a.explorer, e.Run, network.RunOf(loop))
	}
	if err != nil {
		return nil
	}
	return Shows(e, id)
}

// neglect replays a run with real queues, and gives nil unless it leaves a need that is never met.
func (a *attempt) neglect(n *network.Network, need need, run steps) *replay.Execution {
	a.meter.Spend(work.Units(1000 * len(run)))
	e, err := replay.Replay(a.model, a.explorer, network.RunOf(run))
	if err != nil {
		return nil
	}
	found := replay.Neglect{Process: need.process, Message: replay.NoMessage}
	if need.queue != network.NoQueue {
		queue := &n.Queues[need.queue]
		if found.Message = replay.MessageID(slices.IndexFunc(e.Messages, func(m replay.Message) bool {
			letter := slices.Index(queue.Messages, process.Message{From: m.Channel.From, Label: m.Label})
			return m.Received == replay.Never && m.Channel.To == need.process && letter >= 0 && need.has(fold.Letter(letter))
		})); found.Message == replay.NoMessage {
			return nil
		}
	}
	if slices.ContainsFunc(n.Queues, func(q network.Queue) bool { return !q.IsExact() }) && !a.isHopeless(e, found) {
		return nil
	}
	return e.Neglecting(found)
}

// isHopeless searches on from the end of a real run, since its queues need not be among those that
// the folded values stood for.
func (a *attempt) isHopeless(e *replay.Execution, n replay.Neglect) bool {
	meets := func(s *network.Step) bool {
		if s.Process != n.Process || n.Message == replay.NoMessage {
			return s.Process == n.Process
		}
		m := e.Messages[n.Message]
		return s.Moves[0].Action == ir.Action{Op: ir.Receive, Peer: m.Channel.From, Label: m.Label}
	}
	var seen int
	err := work.Run(func() {
		a.explore(func() {
			seen = 0
			add := a.net.StartAt(e.Final)
			for id, m := range e.Messages {
				if m.Received == replay.Never {
					add(network.Wire{From: m.Channel.From, Queue: e.QueueOf(replay.MessageID(id))}, process.Message{From: m.Channel.From, Label: m.Label})
				}
			}
		}, func() {
			if slices.ContainsFunc(a.net.Fired[seen:], meets) {
				work.Halt(errUseless)
			}
			seen = len(a.net.Fired)
		})
	})
	if err != nil && err != errUseless {
		work.Halt(err)
	}
	return err == nil
}
