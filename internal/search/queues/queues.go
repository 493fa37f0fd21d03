// Package queues proves properties by searching the queues themselves. It makes several attempts
// side by side: one with exact queues, one with a growing bound that finds faults, and others that
// fold the queues which grow for ever. Each is a task, and bids for a share of the work.
package queues

import (
	"context"
	"math"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// Engine meets every configuration of a network.
type Engine func(*network.Network, network.Client) network.Summary

// Report is one finding: a run, a cover or a bound.
type Report struct {
	Reached ir.PropertyID
	Run     *replay.Execution
	Cover   *Cover
	Bounded *Bounded
}

// Cover is what a search that has covered every run shows.
type Cover struct {
	Proof
	Impossible []ir.PropertyID // no run reaches their targets
	Coverage   process.Coverage
	Nodes      uint64
	Layout     *network.Layout
	// States has every local state that some run reaches, by the numbers of the Explorer. That
	// charges the Task's meter, and is free for other use once the task has ended.
	States   [][]bool
	Explorer process.Explorer
	Task     *work.Task
}

// LocalStates counts the States.
func (c *Cover) LocalStates() (n int) {
	for _, states := range c.States {
		for _, met := range states {
			if met {
				n++
			}
		}
	}
	return n
}

// Proof describes a search of the queues that covered every run.
type Proof struct {
	Configurations float64
	Folds          []string // the folds that it used, such as "stars"; none if the queues were exact
	Folded, Queues int      // how many queues were folded, and of how many
	LongestQueue   int      // of those that were exact
}

// Bounded describes a search with plain queues.
type Bounded struct {
	Bound        int  // the greatest queue length that was searched in full
	Complete     bool // no send was ever held up, so every run was covered
	LongestQueue int
	States       uint64
}

// A Search is used between the turns of its tasks.
type Search struct {
	ctx    context.Context
	model  *process.Model
	engine Engine
	isOpen func(ir.PropertyID) bool

	exact, bounded *attempt
	folded         []*attempt
	attempts       []*attempt
}

// New prepares the attempts. They call isOpen during their turns.
func New(ctx context.Context, m *process.Model, engine Engine, isOpen func(ir.PropertyID) bool) *Search {
	s := &Search{ctx: ctx, model: m, engine: engine, isOpen: isOpen}
	s.exact = s.start(recipe{bound: longestWord}, 0)
	return s
}

// NewPlain prepares one search without any reduction, whose bound on the real queues grows up to the
// given one. It goes on even if no property is open.
func NewPlain(ctx context.Context, m *process.Model, engine Engine, isOpen func(ir.PropertyID) bool, bound int) *Search {
	s := &Search{ctx: ctx, model: m, engine: engine, isOpen: isOpen}
	s.start(recipe{bound: 1, plain: true}, bound)
	return s
}

func (s *Search) start(r recipe, lastBound int) *attempt {
	a := &attempt{recipe: r, model: s.model, engine: s.engine, isOpen: s.isOpen, lastBound: lastBound}
	if s.exact != nil {
		a.wires = s.exact.wires
	}
	a.Task = work.NewTask(s.ctx, &work.Meter{}, a.run)
	s.attempts = append(s.attempts, a)
	return a
}

// How much work a search gets before it is only a spare, or before it has company.
const (
	exactAlone      = 100 * work.Millisecond
	boundedPatience = 500 * work.Millisecond

	patience = 30 * work.Second // once the queues flood
)

// Bids lists the attempts that are worth more work. If growing is set, some queue is known to grow for ever.
func (s *Search) Bids(growing bool) (bids []work.Bid) {
	bid := func(a *attempt, share float64, spare bool) {
		if a != nil && !a.Ended {
			bids = append(bids, work.Bid{Task: a.Task, Share: share, Spare: spare})
		}
	}
	if s.exact == nil {
		bid(s.attempts[0], 1, false)
		return bids
	}
	if growing {
		s.exact.Stop(work.ErrNeedless)
	}
	floods := s.exact.Ended || s.exact.floods()
	if s.bounded == nil && (floods || s.exact.Meter.Spent() > exactAlone) {
		s.bounded = s.start(recipe{bound: 1}, longestWord)
		for _, r := range foldedRecipes(s.model.Queues) {
			s.folded = append(s.folded, s.start(r, 0))
		}
	}
	if !floods {
		bid(s.exact, 1, false)
		bid(s.bounded, 1.0/32, true)
	} else {
		bid(s.exact, 1.0/4, s.exact.Meter.Spent() > patience)
		bid(s.bounded, 1.0/8, s.bounded.Meter.Spent() > boundedPatience)
	}
	var spent work.Units
	for _, a := range s.folded {
		spent += a.Meter.Spent()
	}
	hopeful := slices.DeleteFunc(slices.Clone(s.folded), func(a *attempt) bool { return a.Ended })
	slices.SortStableFunc(hopeful, func(a, b *attempt) int { return a.doubts() - b.doubts() })
	for rank, a := range hopeful {
		share := math.Pow(float64(rank+1), -2)
		if !floods {
			share /= 32
		}
		bid(a, share, spent > patience)
	}
	return bids
}

// floods guesses that a queue grows for ever. One that does must repeat its messages.
func (a *attempt) floods() bool {
	return a.net != nil && a.net.Longest > floodLength && slices.ContainsFunc(a.net.Queues, func(q network.Queue) bool { return q.Copies >= floodCopies })
}

// Reports hands over what the attempts have found since it was last called.
func (s *Search) Reports() (reports []Report) {
	for _, a := range s.attempts {
		reports, a.reports = append(reports, a.reports...), nil
		if a.Ended {
			a.net, a.explorer = nil, nil
		}
	}
	return reports
}

// Stop ends all attempts.
func (s *Search) Stop() {
	for _, a := range s.attempts {
		a.Stop(work.ErrNeedless)
	}
}
