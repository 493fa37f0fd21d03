package search

import (
	"cmp"
	"fmt"
	"slices"

	"symsync/internal/run/replay"
	"symsync/internal/search/live"
	"symsync/internal/work"
	"symsync/ir"
)

// liveSearch answers stuck, unread and eventually. Those that are only advisory get a short search
// of their own, once everything else holds.
type liveSearch struct {
	*board
	needed, advisory *live.Search
	budget           work.Units // of the advisory search
	reused           []ir.PropertyID
}

// The advisory search gets as much as the leading search took for the verdict, within these limits.
const (
	leastAdvice = 10 * work.Millisecond
	mostAdvice  = 400 * work.Millisecond
)

func (l *liveSearch) bids() []work.Bid {
	isNeeded := l.needs(ir.Eventually, ir.Stuck, ir.Unread)
	switch {
	case l.Unrolls:
		l.explain("the bmc engine searches runs only up to a depth, so it cannot tell what never happens")
	case l.Method == Exchanges:
		l.explain("the method of exchanges finds what some run reaches, and cannot tell what never happens")
	case isNeeded:
		return l.neededBids()
	default:
		if l.needed != nil {
			l.needed.Stop()
		}
		return l.advisoryBids()
	}
	return nil
}

func (l *liveSearch) neededBids() []work.Bid {
	if l.needed == nil {
		l.needed = live.New(l.ctx, l.Model, l.Live, l.isNeeded, l.Bound)
	}
	bids := l.bidsOf(l.needed)
	if l.needsSafety() {
		for i := range bids {
			bids[i].Share /= 2
		}
	}
	searched := l.needed.Searched()
	switch {
	case slices.ContainsFunc(bids, func(b work.Bid) bool { return !b.Spare }) || searched == 0:
	case l.Bound > 0:
		l.explain(fmt.Sprintf("queues of length %d show no fault, but they can grow longer", searched))
	default:
		l.explain(fmt.Sprintf("queues of length %d show no fault, but they can grow longer, and no way of folding them gave a proof", searched))
	}
	return bids
}

func (l *liveSearch) isAdvisable(id ir.PropertyID) bool {
	return l.isOpen(id) && live.Covers(l.answers[id].Kind)
}

func (l *liveSearch) advisoryBids() []work.Bid {
	if l.advisory == nil {
		if slices.ContainsFunc(l.answers, func(a Answer) bool { return !a.Advisory && a.Status != Holds }) {
			return nil
		}
		l.advisory, l.budget = live.New(l.ctx, l.Model, l.Live, l.isAdvisable, l.Bound), min(leastAdvice+l.clock, mostAdvice)
		l.advisory.Thrifty = true
	}
	if l.advisory.Spent() > l.budget || !slices.ContainsFunc(l.answers, func(a Answer) bool { return l.isAdvisable(a.ID) }) {
		l.advisory.Stop()
		return nil
	}
	return l.bidsOf(l.advisory)
}

func (l *liveSearch) bidsOf(search *live.Search) []work.Bid {
	if len(l.covers) > 0 && !l.needsSafety() {
		search.Follow(l.covers[len(l.covers)-1].Layout)
	}
	return search.Bids(len(l.Growing) > 0)
}

func (l *liveSearch) explain(reason string) {
	for i := range l.answers {
		if live.Covers(l.answers[i].Kind) {
			l.answers[i].Reason = reason
		}
	}
}

func (l *liveSearch) report() {
	for _, search := range []*live.Search{l.needed, l.advisory} {
		if search == nil {
			continue
		}
		for _, r := range search.Reports() {
			by := Queues
			if r.Walked {
				by = Walk
			}
			l.reach(r.ID, r.Run, by, r.Proof)
		}
	}
	for _, fault := range l.answers {
		if fault.Run != nil && fault.Kind <= ir.Assertion && !slices.Contains(l.reused, fault.ID) && l.needs(ir.Eventually, ir.Stuck, ir.Unread) {
			l.reuse(fault)
		}
	}
}

// reuse looks at the run to a fault of safety, which often shows one of liveness too.
func (l *liveSearch) reuse(fault Answer) {
	l.reused = append(l.reused, fault.ID)
	var short *replay.Execution
	for _, a := range l.answers {
		if !live.Covers(a.Kind) || !l.isNeeded(a.ID) || live.Shows(fault.Run, a.ID) == nil {
			continue
		}
		if short == nil {
			short = replay.Shorten(fault.Run, fault.ID, work.Until(l.ctx, work.Unlimited))
		}
		l.reach(a.ID, cmp.Or(live.Shows(short, a.ID), live.Shows(fault.Run, a.ID)), fault.By, nil)
	}
}
