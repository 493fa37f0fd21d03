// Package walk takes seeded random runs with real queues. They prove nothing, but they reach most
// faults and goals long before a search does, and they show which queues grow.
package walk

import (
	"math/rand/v2"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

const (
	turnsPerCall = 4096
	turnCost     = 120
	// A process picks among this many messages, so that a hub's turn costs no more than a spoke's.
	mostOffers = 8
	// Most targets are met within the first walks, which therefore keep no archive.
	plainWalks = 16
	// A process forms landmarks with this many others.
	mostPartners = 6
)

// Hit is a run that ends in a property's target.
type Hit struct {
	ID  ir.PropertyID
	Run replay.Run
}

// Walker takes one walk after another. Its methods may Halt, as its explorer and its meter do.
type Walker struct {
	model  *process.Model
	x      process.Explorer
	meter  *work.Meter
	random *rand.Rand

	net        *simulate.Configuration // nil before the first walk
	conditions []ir.PropertyID         // the invariants and goals
	archive    archive
	walks      int
	growth

	// The present walk.
	strategy
	run     replay.Run
	ready   lottery // has every process that can move, and perhaps others
	weights []class // by process, unless it dozes
	options []simulate.Option
	over    bool
	nextAsk work.Units // when the conditions are next evaluated

	// The present call.
	wanted func(ir.PropertyID) bool
	open   []ir.PropertyID // the conditions that are wanted
	hits   []Hit
}

// New prepares walks, which the seed determines.
func New(m *process.Model, x process.Explorer, meter *work.Meter, seed uint64) *Walker {
	w := &Walker{
		model: m, x: x, meter: meter, random: rand.New(rand.NewPCG(seed, 1)),
		ready: newLottery(len(m.Processes)), growth: newGrowth(), over: true, weights: make([]class, len(m.Processes)),
	}
	for id, property := range m.Properties {
		if simulate.IsCondition(property.Kind) {
			w.conditions = append(w.conditions, ir.PropertyID(id))
		}
	}
	return w
}

// Walk takes a walk, or a few thousand steps of a long one. It returns at most one run for each
// wanted property, of the kinds that one configuration settles.
func (w *Walker) Walk(wanted func(ir.PropertyID) bool) []Hit {
	w.wanted, w.hits, w.open = wanted, nil, w.open[:0]
	w.meter.Spend(work.Units(100 + 10*len(w.conditions)))
	for _, id := range w.conditions {
		if wanted(id) {
			w.open = append(w.open, id)
		}
	}
	if w.over {
		w.begin()
	}
	for range turnsPerCall {
		if w.over = w.ready.isEmpty() || len(w.run) >= w.length; w.over {
			w.end()
			break
		}
		w.turn()
	}
	return w.hits
}

func (w *Walker) begin() {
	if w.net == nil {
		w.net = simulate.New(w.model, w.x, w.meter, w.conditions...)
	}
	w.net.Reset()
	w.run, w.strategy = w.run[:0], newStrategy(w.random, len(w.model.Processes))
	if w.walks++; w.walks == plainWalks {
		w.archive.slots = make([]slot, slotCount)
	}
	if w.random.IntN(4) != 0 {
		w.resume(w.archive.draw(w.random))
	}
	w.reweigh()
	for p := range ir.ProcessID(len(w.model.Processes)) {
		w.ready.add(p)
		w.checkAssertion(p)
	}
	w.checkConditions()
}

// resume repeats the run to a landmark, and sometimes keeps the strategy that got there.
func (w *Walker) resume(mark landmark) {
	more := max(16, w.length>>w.random.IntN(3))
	if mark.strategy != nil && w.random.IntN(8) < 3 {
		w.strategy = *mark.strategy
	}
	w.run, w.length = append(w.run, mark.run...), len(mark.run)+more
	for _, step := range w.run {
		w.net.Repeat(step.Process, step.Move)
	}
}

// end looks for what turn has not yet noticed.
func (w *Walker) end() {
	w.checkConditions()
	for p := range ir.ProcessID(len(w.model.Processes)) {
		if w.ready.has(p) {
			w.checkInbox(p)
		}
	}
	if len(w.model.Processes) > 0 {
		w.check(ir.PropertyID(ir.Deadlock), 0)
	}
	w.findGrowth()
	w.archive.keep(w.run, w.strategy)
	if w.meter != nil {
		w.meter.Bytes.Store(uint64(w.archive.bytes() + 16*cap(w.run)))
	}
}

func (w *Walker) reweigh() {
	w.meter.Spend(work.Units(20 * len(w.model.Processes)))
	for p := range ir.ProcessID(len(w.model.Processes)) {
		w.weights[p] = w.class(w.random)
		w.ready.weigh(p, w.weights[p])
	}
}

// turn lets a process move, or learns that it cannot.
func (w *Walker) turn() {
	p := w.ready.draw(w.random)
	option, ok := w.pick(p)
	// A queue that is long enough already is served first.
	if ok && option.Move.Op == ir.Send && option.Move.Peer != p && w.ready.has(option.Move.Peer) &&
		len(w.net.Content(w.net.Target(p, option.Move))) >= w.patience && w.random.IntN(8) != 0 {
		p = option.Move.Peer
		option, ok = w.pick(p)
	}
	for ok {
		w.step(p, option)
		if state := w.net.State(p); !w.wholeHandlers || state.Between || state.Rest != ir.Busy || w.random.IntN(32) == 0 {
			break
		}
		option, ok = w.pick(p)
	}
}

func (w *Walker) pick(p ir.ProcessID) (simulate.Option, bool) {
	w.meter.Spend(turnCost)
	var refused bool
	w.options, refused = w.net.SomeOptions(w.options[:0], p, int(w.random.Uint32()>>8), mostOffers)
	if refused || w.net.State(p).Rest == ir.Final {
		w.checkInbox(p)
	}
	if len(w.options) == 0 {
		w.ready.remove(p)
		return simulate.Option{}, false
	}
	mayWait := w.net.State(p).Between && w.ready.class[p] != dozing && w.options[len(w.options)-1].Move.Op != ir.Receive
	if len(w.options) == 1 && !mayWait {
		return w.options[0], true
	}
	w.meter.Spend(work.Units(10 * len(w.options)))
	option, ok := w.choose(w.random, p, w.options, mayWait)
	if !ok {
		w.ready.weigh(p, dozing)
	}
	return option, ok
}

func (w *Walker) wake(p ir.ProcessID) {
	if w.ready.class[p] == dozing {
		w.ready.weigh(p, w.weights[p])
	}
	w.ready.add(p)
}

func (w *Walker) step(p ir.ProcessID, option simulate.Option) {
	w.net.Apply(p, option)
	w.wake(p)
	w.run = append(w.run, replay.Step{Process: p, Move: option.Move})
	if option.Move.Op == ir.Send {
		w.wake(option.Move.Peer)
		w.noteSend(w.net.Target(p, option.Move))
	}
	w.checkAssertion(p)
	if w.meter.Spent() >= w.nextAsk {
		w.checkConditions()
	}
	if len(w.run)%w.period == 0 {
		w.reweigh()
	}
	if s := w.net.State(p); w.archive.slots != nil && (s.Between || s.Rest != ir.Busy) {
		w.passLandmarks(p)
	}
}

// passLandmarks notes those that a process may have brought about by ending a handler.
func (w *Walker) passLandmarks(p ir.ProcessID) {
	states, depth := w.net.States, len(w.run)
	hash := func(p int) uint64 { return simulate.Hash(uint64(p)<<32, uint64(states[p])) }
	partners := min(len(states)-1, mostPartners)
	w.meter.Spend(work.Units(12 * (1 + partners + len(w.open))))
	own := hash(int(p))
	w.archive.pass(state, own, depth)
	for _, id := range w.open {
		w.archive.pass(sight, w.net.Sight(id), depth)
	}
	for i := range partners {
		w.archive.pass(pair, own+hash((int(p)+1+i)%len(states)), depth)
	}
}

func (w *Walker) checkAssertion(p ir.ProcessID) {
	if id := w.net.State(p).Fails; id != process.NoFailure {
		w.check(id, p)
	}
}

func (w *Walker) checkInbox(p ir.ProcessID) {
	w.check(ir.PropertyID(ir.Orphan), p)
	w.check(ir.PropertyID(ir.Reception), p)
}

// checkConditions lets steps pass after a costly evaluation, such as one over all pairs of a
// thousand processes, so that walks still get somewhere.
func (w *Walker) checkConditions() {
	const cheap, share = 20_000, 4
	before := w.meter.Spent()
	w.meter.Spend(work.Units(4 * len(w.open)))
	for i := 0; i < len(w.open); i++ {
		if id := w.open[i]; w.net.Meets(id) {
			w.hits, w.open = append(w.hits, Hit{id, slices.Clone(w.run)}), slices.Delete(w.open, i, i+1)
			i--
		}
	}
	w.nextAsk = w.meter.Spent() + max(0, w.meter.Spent()-before-cheap)/share
}

func (w *Walker) check(id ir.PropertyID, p ir.ProcessID) {
	if w.net.ReachesAt(id, p) && !slices.ContainsFunc(w.hits, func(h Hit) bool { return h.ID == id }) && w.wanted(id) {
		w.hits = append(w.hits, Hit{id, slices.Clone(w.run)})
	}
}
