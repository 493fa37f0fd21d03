package diagram

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"

	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// The order of the levels can change the time a hundredfold, and no rule picks the best. So the
// orders race. After each lap, a third of them drop out: those that have met the fewest configurations.
const (
	firstLap  = work.Millisecond // or so much for each level, if that is more
	lapPerRow = 4_000
	lapGrowth = 3
	// A look at the set so far costs about as much as a short lap.
	firstLook = 8 * work.Millisecond
	// How often a search tidies up, and asks whether it is still wanted.
	pauseEvery = work.Millisecond
)

// Search meets every configuration of a network, and tells the client of the targets among them.
func Search(n *network.Network, client network.Client) network.Summary {
	s := Explore(n, client)
	return network.Summary{Configurations: min(math.Round(math.Exp(s.logCount(s.all))), math.MaxFloat64), Nodes: uint64(s.peak)}
}

// Explore is Search, but gives the diagram.
func Explore(n *network.Network, client network.Client) *Space {
	r := &race{net: n, client: client}
	for _, order := range orders(n) {
		r.runners = append(r.runners, &runner{race: r, order: order})
	}
	defer func() { r.keep(0) }()
	for goal := max(firstLap, work.Units(lapPerRow*n.Slots())); ; goal *= lapGrowth {
		for _, runner := range r.runners {
			if runner.runUntil(goal) {
				runner.look(runner.all, client)
				return runner.Space
			}
		}
		slices.SortStableFunc(r.runners, func(a, b *runner) int { return cmp.Compare(b.met, a.met) })
		r.keep(max(1, 2*len(r.runners)/3))
		if leader := r.runners[0]; goal >= firstLook {
			leader.look(leader.soFar()[0], client)
		}
	}
}

type race struct {
	net     *network.Network
	client  network.Client
	runners []*runner
}

type runner struct {
	*Space
	race   *race
	order  []network.Slot
	spent  work.Units
	met    float64 // the logarithm of the configurations so far
	resume func() (struct{}, bool)
	stop   func()
}

var errOvertaken = errors.New("another order is faster")

func (r *race) keep(leaders int) {
	for _, runner := range r.runners[leaders:] {
		if runner.stop != nil {
			runner.stop()
		}
	}
	r.runners = slices.Delete(r.runners, leaders, len(r.runners))
}

func (r *race) report() {
	bytes, nodes := r.net.Bytes(), 0
	for _, runner := range r.runners {
		if runner.Space != nil {
			bytes, nodes = bytes+runner.bytes()+uint64(150*runner.relations), nodes+runner.nodes
		}
	}
	r.net.Meter.Bytes.Store(bytes)
	r.net.Meter.Nodes.Store(uint64(nodes))
}

func (r *runner) start() {
	r.Space = newSpace(r.race.net, r.order)
	r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
		r.pause = func() {
			if !yield(struct{}{}) {
				work.Halt(errOvertaken)
			}
		}
		if err := work.Run(func() { r.all = r.saturate(r.initial(), empty) }); err != nil && err != errOvertaken {
			work.Halt(err)
		}
	})
}

// runUntil goes on until the runner has done so much work in all, and reports whether it has finished.
func (r *runner) runUntil(goal work.Units) bool {
	if r.Space == nil {
		r.start()
	}
	for r.spent-r.learning < goal {
		before := r.meter.Spent()
		r.pauseAt = before + min(pauseEvery+goal/256, goal-r.spent+r.learning)
		_, paused := r.resume()
		r.race.client.Wanted()
		if r.peak = max(r.peak, r.nodes); !paused {
			r.pause = nil
			return true
		}
		r.tidy()
		r.spent += r.meter.Spent() - before
		r.race.report()
	}
	if len(r.race.runners) > 1 {
		r.met = r.logCount(r.soFar()[0])
	}
	return false
}

// look tells the client of the targets in a set.
func (s *Space) look(set node, client network.Client) {
	for _, id := range client.Wanted() {
		if s.net.Model.Properties[id].Kind == ir.Assertion && !s.net.Failed[id] || !slices.Contains(client.Wanted(), id) {
			continue
		}
		if found := s.find(set, s.net.Target(id)); found != empty {
			client.Reached(id, s.runTo(s.first(found)))
		}
	}
}
