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
// orders race, in laps of growing length. The leader has met the most configurations after equal
// work. The others follow some laps behind, since a slow starter may yet win.
const (
	firstLap  = work.Millisecond // or so much for each level, if that is more
	lapPerRow = 4_000
	lapGrowth = 3
	// A rival drops one more lap behind for each such gap between the logarithms of the counts.
	gapPerLap = 2
	// To take over, it needs this lead for each lap that it would have to make up.
	catchingUp = 0.5
	// A look at the set so far costs about as much as a short lap.
	firstLook = 8 * work.Millisecond
	// How often a search tidies up, and asks whether it is still wanted.
	pauseEvery = work.Millisecond
)

// Search meets every configuration of a network, and tells the client of the targets among them.
func Search(n *network.Network, client network.Client) network.Summary {
	s := Explore(n, client)
	return network.Summary{Configurations: min(math.Round(math.Exp(s.logCount(s.all))), math.MaxFloat64), Nodes: uint64(s.peak), Order: s.order()}
}

// Explore is Search, but gives the diagram.
func Explore(n *network.Network, client network.Client) *Space {
	r := &race{net: n, client: client}
	for _, order := range orders(n) {
		r.runners = append(r.runners, &runner{race: r, order: order})
	}
	defer r.dropIf(func(*runner) bool { return true })
	for looked := firstLook; ; {
		next := r.next()
		if next.lap() {
			next.look(next.all, client)
			return next.Space
		}
		if next.spent > looked {
			next.look(next.soFar()[0], client)
			looked = 2 * next.spent
		}
		if slices.ContainsFunc(r.runners, next.isNeedlessBeside) {
			r.dropIf(func(runner *runner) bool { return runner == next })
		}
	}
}

// next picks the runner for a lap.
func (r *race) next() *runner {
	furthest := r.runners[0]
	for _, rival := range r.runners {
		if len(rival.met) == 0 {
			return rival
		}
		if len(rival.met) > len(furthest.met) {
			furthest = rival
		}
	}
	promise := func(a *runner) float64 { return a.lead(furthest) - catchingUp*float64(len(furthest.met)-len(a.met)) }
	leader := slices.MaxFunc(r.runners, func(a, b *runner) int { return cmp.Compare(promise(a), promise(b)) })
	slices.SortStableFunc(r.runners, func(a, b *runner) int { return cmp.Compare(leader.lead(a), leader.lead(b)) })
	behind := 2
	for _, rival := range r.runners {
		if rival != leader {
			if len(rival.met)+behind+int(leader.lead(rival)/gapPerLap) <= len(leader.met) {
				return rival
			}
			behind = 3
		}
	}
	return leader
}

// lead compares two runners after the last lap that both have run.
func (r *runner) lead(other *runner) float64 {
	lap := min(len(r.met), len(other.met)) - 1
	return r.met[lap] - other.met[lap]
}

// isNeedlessBeside is true of the mirror image of an order, which meets just as many configurations,
// and of a loser that holds much memory.
func (r *runner) isNeedlessBeside(other *runner) bool {
	const lapsToTell = 3
	if other == r || len(r.met) < lapsToTell || len(other.met) < len(r.met) {
		return false
	}
	lead := other.lead(r)
	return math.Abs(lead) < 1e-9 || lead > 0 && r.bytes() > uint64(r.meter.Share(64, 32<<20))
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
	met    []float64 // by lap: the logarithm of the configurations so far
	resume func() (struct{}, bool)
	stop   func()
}

var errOvertaken = errors.New("another order is faster")

func (r *race) dropIf(test func(*runner) bool) {
	r.runners = slices.DeleteFunc(r.runners, func(runner *runner) bool {
		drop := test(runner)
		if drop && runner.stop != nil {
			runner.stop()
		}
		return drop
	})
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

// lap runs one, and reports whether the search has ended.
func (r *runner) lap() bool {
	if r.Space == nil {
		r.start()
	}
	goal := max(firstLap, work.Units(lapPerRow*len(r.order)))
	for range r.met {
		goal *= lapGrowth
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
	r.met = append(r.met, r.logCount(r.soFar()[0]))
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
