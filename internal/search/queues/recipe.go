package queues

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/queues/fold"
	"symsync/internal/search/queues/network"
	"symsync/ir"
)

// A recipe says how an attempt keeps the queues, before it has learned anything.
type recipe struct {
	bound int // on the exact queues
	// The folds, from the coarsest up. A queue gets the first once it passes the bound, and the
	// next whenever it is to blame for a run that is not real.
	ladder  []fold.Fold
	foldAll bool // even the queues that keep the bound
	inStep  bool // all folded queues climb together, whichever is to blame
	joinAll bool
	plain   bool // no reduction at all
}

const (
	// A queue this long is taken to grow for ever. If it does not, the exact search will show that.
	floodLength = 8
	floodCopies = 4
	longBurst   = 64
	longestWord = 4096
)

// foldedRecipes lists the ways to fold, with those first that cost least when they succeed.
// A wrong one is usually given up within a millisecond, when a walk meets a run that is not real.
func foldedRecipes(queues ir.Queues) (all []recipe) {
	var (
		set, stars, firsts, pairs = fold.Fold{Kind: fold.Set}, fold.Fold{Kind: fold.Stars}, fold.Fold{Kind: fold.Firsts}, fold.Fold{Kind: fold.Pairs}
		counts                    = func(n int) fold.Fold { return fold.Fold{Kind: fold.Counts, N: n} }
		ends                      = func(n int) fold.Fold { return fold.Fold{Kind: fold.Ends, N: n} }
		runs                      = func(n int) fold.Fold { return fold.Fold{Kind: fold.Runs, N: n} }
		every                     = func(f fold.Fold) recipe { return recipe{ladder: []fold.Fold{f}, foldAll: true} }
		flooded                   = func(ladder ...fold.Fold) recipe { return recipe{bound: floodLength, ladder: ladder} }
	)
	if queues == ir.Unordered {
		ladder := []fold.Fold{set, counts(0), counts(1), counts(2), counts(4), counts(8)}
		return []recipe{every(set), flooded(ladder...), every(counts(1)), {bound: longBurst, ladder: ladder}}
	}
	ladder := []fold.Fold{stars, firsts, pairs, ends(1), runs(2), runs(3), ends(2), runs(4), runs(5), ends(3)}
	all = []recipe{
		every(set), every(stars), every(firsts), flooded(ladder...), every(pairs), flooded(set), every(ends(1)),
		flooded(ladder[4:]...), every(ends(2)), {bound: longBurst, ladder: ladder}, every(ends(4)),
		{bound: floodLength, ladder: []fold.Fold{runs(2), runs(3), runs(4), runs(5), runs(6), runs(7), runs(8)}, inStep: true},
	}
	if queues == ir.Mailbox {
		// A fold may hide that a mailbox needs joining.
		all = append(all, recipe{bound: floodLength, ladder: ladder, joinAll: true})
	}
	return all
}

// A lesson is what a run that was not real has shown about the search for one property.
type lesson struct {
	property ir.PropertyID
	join     []process.Queue
	climb    []network.Wire
}

// plan applies all that the attempt has learned to its recipe.
func (a *attempt) plan() network.Plan {
	joined, rungs := map[process.Queue]bool{}, map[network.Wire]int{}
	for _, l := range a.lessons {
		for _, q := range l.join {
			joined[q] = true
		}
		for _, w := range l.climb {
			rungs[w]++
		}
	}
	exact := fold.Fold{Kind: fold.Exact, N: a.bound}
	if a.model.Queues == ir.Unordered {
		exact.Kind = fold.Bag
	}
	plan := network.Plan{
		Wires: a.wires, Whole: !a.plain, Lean: !a.plain,
		Joined: func(q process.Queue) bool { return a.joinAll || a.plain || joined[q] || a.model.Queues == ir.Channels },
		Fold: func(wires []network.Wire) fold.Fold {
			rung := -1
			for _, w := range wires {
				if a.foldAll || a.overflows[w] > 0 {
					rung = max(rung, rungs[w]+max(0, a.overflows[w]-1))
				}
			}
			if rung < 0 {
				return exact
			}
			return a.ladder[min(rung, len(a.ladder)-1)]
		},
	}
	for _, id := range a.wanted() {
		if p := &a.model.Properties[id]; network.HasCondition(p) {
			plan.Watched = append(plan.Watched, p.Target)
		}
	}
	return plan
}

// canClimb reports whether the ladder has a fold after the queue's.
func (r *recipe) canClimb(q *network.Queue) bool {
	return slices.Index(r.ladder, q.Fold) < len(r.ladder)-1
}
