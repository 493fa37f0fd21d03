// Package live answers the questions about what never happens: stuck, unread and eventually. It
// meets every configuration of a network, and then follows the paths between them. Several attempts
// run side by side, which keep the queues in different ways. docs/liveness.md says why each is sound.
package live

import (
	"cmp"
	"context"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/queues"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/internal/work"
	"symsync/ir"
)

// Covers reports whether this package answers properties of a kind.
func Covers(kind ir.Kind) bool { return kind == ir.Eventually || kind == ir.Stuck || kind == ir.Unread }

// Report is a real run that violates a property, or else a proof that none does.
type Report struct {
	ID     ir.PropertyID
	Run    *replay.Execution
	Proof  *queues.Proof
	Walked bool // a random walk has found the run
}

// A Search is used between the turns of its tasks.
type Search struct {
	// Thrifty means that the work will be cut short, so the best guess should have all of it while it lasts.
	Thrifty bool

	ctx      context.Context
	model    *process.Model
	engine   Engine
	isWanted func(ir.PropertyID) bool

	exact, real *attempt // with split mailboxes; and with joined ones, under a growing bound
	like        *attempt // it keeps the queues as the proof of safety did
	folded      []*attempt
	walks       *attempt
	attempts    []*attempt

	finite, floods bool // the queues are proved to be bounded; or they seem not to be
}

const (
	// A queue this long is taken to grow for ever. If it does not, the exact searches will show that.
	floodLength = 8
	longestWord = 4096

	// How much work a search gets before it has company, or before it is only a spare.
	exactAlone = 20 * work.Millisecond
	// The runs of a search are shorter than those of walks, so it gets this long to find one first.
	walksAfter     = 200 * work.Millisecond
	realPatience   = work.Second
	foldedPatience = 10 * work.Second
)

// New prepares the attempts, which call isWanted during their turns. If bound is set, the only one
// has real queues of up to that length.
func New(ctx context.Context, m *process.Model, engine Engine, isWanted func(ir.PropertyID) bool, bound int) *Search {
	s := &Search{ctx: ctx, model: m, engine: engine, isWanted: isWanted}
	if bound > 0 {
		s.real = s.start(recipe{joined: true, bound: 1, lastBound: bound})
	} else {
		s.exact = s.start(recipe{bound: longestWord})
	}
	return s
}

func (s *Search) start(r recipe) *attempt { return s.startTask(r, (*attempt).run) }

func (s *Search) startTask(r recipe, body func(*attempt) error) *attempt {
	a := &attempt{recipe: r, meter: &work.Meter{}, model: s.model, engine: s.engine, isWanted: s.isWanted}
	if s.exact != nil {
		a.wires = s.exact.wires
	}
	a.Task = work.NewTask(s.ctx, a.meter, func(context.Context) error { return body(a) })
	s.attempts = append(s.attempts, a)
	return a
}

// foldedRecipes lists the ways to fold, with the likeliest first.
func foldedRecipes(queues ir.Queues) (all []recipe) {
	var (
		set, stars, firsts, pairs = fold.Fold{Kind: fold.Set}, fold.Fold{Kind: fold.Stars}, fold.Fold{Kind: fold.Firsts}, fold.Fold{Kind: fold.Pairs}
		counts                    = func(n int) fold.Fold { return fold.Fold{Kind: fold.Counts, N: n} }
		ends                      = func(n int) fold.Fold { return fold.Fold{Kind: fold.Ends, N: n} }
		every                     = func(f fold.Fold) recipe { return recipe{fold: f, foldAll: true} }
		flooded                   = func(f fold.Fold) recipe { return recipe{fold: f, bound: floodLength} }
	)
	if queues == ir.Unordered {
		return []recipe{every(set), every(counts(0)), flooded(counts(1)), every(counts(1)), flooded(set), flooded(counts(4))}
	}
	all = []recipe{
		every(stars), every(firsts), flooded(pairs), flooded(stars), every(set), flooded(firsts), every(ends(1)), every(pairs),
		flooded(ends(1)), flooded(ends(2)), flooded(fold.Fold{Kind: fold.Runs, N: 2}),
	}
	if queues == ir.Mailbox {
		for _, f := range []fold.Fold{firsts, pairs, ends(1)} {
			all = append(all, recipe{joined: true, fold: f, bound: floodLength})
		}
	}
	return all
}

// Follow tells the search how the queues were kept in a proof of safety. That search has ended, and
// has told apart what matters, so the same is the best guess here.
func (s *Search) Follow(l *network.Layout) {
	if s.like != nil || s.exact == nil {
		return
	}
	if s.like, s.finite = s.exact, len(l.Folds) == 0; len(l.Folds)+len(l.Joined) > 0 {
		s.like = s.start(recipe{bound: longestWord})
	}
	if s.like.meter.Spent() == 0 {
		s.like.wires, s.like.like = l.Wires, *l
	}
}

// Bids lists the attempts that are worth more work. If growing is set, some queue is known to grow for ever.
func (s *Search) Bids(growing bool) (bids []work.Bid) {
	bid := func(a *attempt, share float64, spare bool) {
		if a != nil && !a.Ended {
			bids = append(bids, work.Bid{Task: a.Task, Share: share, Spare: spare})
		}
	}
	if s.exact == nil {
		bid(s.real, 1, false)
		return bids
	}
	if growing || s.finite && s.like != s.exact {
		s.exact.Stop(work.ErrNeedless)
	}
	s.floods = !s.finite && (s.floods || growing || s.like != nil || s.exact.floods() || s.real.floods())
	if s.Thrifty && s.like != nil && !s.like.Ended {
		bid(s.like, 1, false)
		return bids
	}
	if s.walks == nil && !s.Thrifty && s.Spent() > walksAfter {
		s.walks = s.startTask(recipe{}, (*attempt).walk)
	}
	if s.walks != nil {
		bid(s.walks, max(min(float64(walksAfter)/float64(s.walks.meter.Spent()+1), 1)/2, 1.0/32), true)
	}
	if s.real == nil && (s.floods || s.exact.Ended || s.exact.meter.Spent() > exactAlone) {
		s.real = s.start(recipe{joined: true, bound: 1, lastBound: longestWord})
	}
	first, others := cmp.Or(s.like, s.exact), 1.0
	if !first.Ended && (s.like != nil || !s.floods) {
		bid(first, 1, false)
		others = 1.0 / 4
	}
	if !s.floods {
		bid(s.real, others, false)
		return bids
	}
	if s.folded == nil {
		for _, r := range foldedRecipes(s.model.Queues) {
			s.folded = append(s.folded, s.start(r))
		}
	}
	var spent work.Units
	for _, a := range s.folded {
		spent += a.meter.Spent()
	}
	bid(s.exact, others/8, s.exact.meter.Spent() > realPatience)
	bid(s.real, others/2, s.real.meter.Spent() > realPatience)
	rank := 0
	for _, a := range s.folded {
		if !a.Ended {
			rank++
			bid(a, others/float64(rank*rank), spent > foldedPatience)
		}
	}
	return bids
}

func (a *attempt) floods() bool { return a != nil && a.net != nil && a.net.Longest > floodLength }

// Reports hands over what the attempts have found since it was last called.
func (s *Search) Reports() (reports []Report) {
	for _, a := range s.attempts {
		reports, a.reports = append(reports, a.reports...), nil
		if a.Ended && a.net != nil {
			a.net, a.explorer = &network.Network{Longest: a.net.Longest}, nil
		}
	}
	return reports
}

// Searched is the length of the real queues up to which no fault is left to find.
func (s *Search) Searched() int {
	if s.real == nil {
		return 0
	}
	return s.real.searched
}

// Spent is the work of all attempts.
func (s *Search) Spent() (spent work.Units) {
	for _, a := range s.attempts {
		spent += a.meter.Spent()
	}
	return spent
}

// Stop ends all attempts.
func (s *Search) Stop() {
	for _, a := range s.attempts {
		a.Stop(work.ErrNeedless)
	}
}
