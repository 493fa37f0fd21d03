package search

import (
	"cmp"
	"context"
	"errors"

	"symsync/internal/process"
	"symsync/internal/search/exchanges"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/work"
	"symsync/ir"
)

// exchangeSearch samples k, lists the local states, and then runs the method of exchanges on them.
type exchangeSearch struct {
	*board
	sampler *work.Task
	sampled exchanges.Need
	// The full listing also gives the flow and some warnings. The other has only the states that a
	// search of the queues has met, and so may exist where the full one is too large.
	full, met *lister

	decider   *work.Task
	basis     *lister
	found     *exchanges.Findings // what the decider has not yet reported
	startedAt work.Units
	onlyK     bool       // it was started when no property was left for it
	idleAt    work.Units // the decider's work when it was last needed
}

// Once k and all properties are known, the decider may spend this much on a shorter witness.
const afterthought = 50 * work.Millisecond

func newExchangeSearch(b *board) *exchangeSearch {
	e := &exchangeSearch{board: b}
	b.NoK = exchanges.NoK(b.Model)
	e.sampler = work.NewTask(b.ctx, &work.Meter{}, func(context.Context) (err error) {
		if b.NoK == "" {
			e.sampler.Meter.Enter("sample")
			e.sampled, err = exchanges.Sample(b.Model, e.sampler.Meter)
		}
		return err
	})
	meter := &work.Meter{}
	e.full = newLister(b, meter, func() (*process.Listing, error) { return process.ListFully(b.Model, meter) })
	return e
}

func (e *exchangeSearch) isAlone() bool { return e.Method == Exchanges || e.Unrolls || e.Bound > 0 }

func (e *exchangeSearch) bids() (bids []work.Bid) {
	if !e.sampler.Ended {
		return []work.Bid{{Task: e.sampler, Share: 1.0 / 2}}
	}
	useful := e.NoK == "" && (!e.knowsK() || e.needsSafety() && (!e.lacksK() || e.isAlone()))
	if !useful && !e.settled && e.Effort != Full {
		return nil
	}
	share := 1.0 / 16
	if useful {
		share = max(1.0/2-float64(e.clock)/float64(2*work.Second), 1.0/4)
	}
	e.listWhatWasMet()
	for _, l := range []*lister{e.full, e.met} {
		if l != nil && !l.Ended {
			bids = append(bids, work.Bid{Task: l.Task, Share: share})
		}
	}
	if e.NoK == "" {
		e.decide()
	}
	if e.decider == nil || e.decider.Ended {
		return bids
	}
	if spent := e.decider.Meter.Spent(); useful {
		e.idleAt = spent
	} else if spent > e.idleAt+afterthought {
		e.decider.Stop(work.ErrNeedless)
		return bids
	}
	return append(bids, work.Bid{Task: e.decider, Share: share})
}

func (e *exchangeSearch) listWhatWasMet() {
	for _, c := range e.covers {
		if e.met != nil || !c.Task.Ended || e.full.listing != nil && (e.knowsK() || 2*c.LocalStates() > e.full.states()) {
			continue
		}
		e.met = newLister(e.board, c.Task.Meter, func() (*process.Listing, error) {
			return process.List(e.Model, c.Explorer, func(p ir.ProcessID, s ir.StateID) bool { return int(s) < len(c.States[p]) && c.States[p][s] })
		})
	}
	if e.met != nil && e.Effort != Full && e.full.Meter.Spent() > briefListing {
		e.full.Stop(work.ErrNeedless)
	}
}

// A short check prefers the full listing only if it comes this cheaply.
const briefListing = 100 * work.Millisecond

// A search that is shorter than this is left to end.
const restartAfter = 20 * work.Millisecond

// decide starts the decider on the first listing. It starts it again if a much smaller one comes, or
// if the other searches have answered every property: k alone is a far easier question.
func (e *exchangeSearch) decide() {
	basis := e.full
	if e.met != nil && e.met.listing != nil && (e.full.listing == nil || e.met.states() < e.full.states()) {
		basis = e.met
	}
	smaller := e.basis != basis && (e.basis != e.met || e.met == nil)
	easier := e.decider != nil && !e.decider.Ended && !e.onlyK && !e.needsSafety() && !e.isAlone() && e.decider.Meter.Spent() > e.startedAt+restartAfter
	if basis.listing == nil || !smaller && !easier || e.decider != nil && e.knowsK() {
		return
	}
	if e.decider != nil {
		e.decider.Stop(work.ErrNeedless)
	}
	options := exchanges.Options{
		Search: e.Options.Exchanges, FirstK: e.FirstK, LastK: e.LastK, Fixed: e.Fixed, Meter: basis.Meter,
		Known: e.Need, Wanted: e.isNeeded, Publish: func(f exchanges.Findings) { e.found = &f },
	}
	if !e.isAlone() {
		options.Off, options.Second = engine.SecondCore, e.Second
	}
	e.onlyK, e.startedAt = !e.needsSafety(), basis.Meter.Spent()
	e.basis, e.found, e.gaveUpOnK, e.idleAt = basis, nil, nil, basis.Meter.Spent()
	e.decider = work.NewTask(e.ctx, basis.Meter, func(ctx context.Context) error {
		found, err := exchanges.Run(ctx, e.Model, basis.listing, options)
		if err != nil {
			return err
		}
		e.found = &found
		return found.Stopped
	})
}

func (e *exchangeSearch) report() {
	if e.sampled.AtLeast > 0 {
		e.Need, e.sampled = e.sampled, exchanges.Need{}
	}
	for _, l := range []*lister{e.met, e.full} {
		if l != nil && l.Ended && l.listing != nil && e.Listing != l.listing.System && (l == e.full || e.full.listing == nil) {
			e.enterListing(l, l == e.met)
		}
	}
	if e.found != nil {
		e.enter(e.found)
		e.found = nil
	}
	var last *work.Task
	switch {
	case e.decider != nil:
		last = e.decider
	case e.met != nil && e.full.Ended:
		last = e.met.Task
	case e.met == nil:
		last = e.full.Task
	}
	if e.gaveUpOnK = nil; last != nil && last.Ended && !errors.Is(last.Err, work.ErrNeedless) {
		e.gaveUpOnK = last.Err
	}
	if deferred, ok := errors.AsType[*process.DeferError](e.gaveUpOnK); ok {
		e.NoK = cmp.Or(e.NoK, deferred.Reason)
	}
}

func (e *exchangeSearch) enter(f *exchanges.Findings) {
	// Past a given k, programs rely on getting the decider's bound, and not a sample's larger one.
	if f.Never || !e.Never && (f.AtLeast >= e.AtLeast || e.Fixed && e.Effort == Full && f.AtLeast > e.LastK) {
		e.Need, e.Synchronizable = f.Need, f.Synchronizable
	}
	by := Exchanges
	if e.Unrolls {
		if by = Unrolling; f.K > 0 && f.Summary.Depth >= 0 {
			e.Unrolled = &Unrolled{Depth: f.Summary.Depth, K: f.K}
		}
	}
	for id, run := range f.Reached {
		if run != nil || f.Impossible[id] {
			e.reach(ir.PropertyID(id), run, by, nil)
		}
	}
	e.cover(f.Coverage)
	s := &e.Statistics
	if s.Shapes, s.Refinements, s.Nodes = f.Summary.Shapes, f.Refinements, max(s.Nodes, f.Summary.Nodes); f.Summary.States > 0 && (len(e.covers) == 0 || f.Synchronizable) {
		s.States = f.Summary.States
	}
}

// A lister is the task that makes a listing.
type lister struct {
	*work.Task
	listing *process.Listing // to be read once the task has ended
}

func newLister(b *board, meter *work.Meter, list func() (*process.Listing, error)) *lister {
	l := &lister{}
	l.Task = work.NewTask(b.ctx, meter, func(context.Context) (err error) {
		meter.Enter("list")
		l.listing, err = list()
		return err
	})
	return l
}

func (l *lister) states() (n int) {
	for _, p := range l.listing.Processes {
		n += len(p.States)
	}
	return n
}

func (b *board) enterListing(l *lister, partial bool) {
	b.Listing, b.Partial, b.Statistics.LocalStates = l.listing.System, partial || l.listing.Stash != nil, l.states()
	for id := range l.listing.Properties() {
		if id := l.listing.ModelProperty(ir.PropertyID(id)); int(id) < len(b.listed) {
			b.listed[id] = true
		}
	}
}
