package search

import (
	"symsync/internal/search/queues"
	"symsync/internal/search/queues/explicit"
	"symsync/internal/work"
)

// queueSearch runs the method of queues, and the plain search with a bound.
type queueSearch struct {
	*board
	reduced, plain *queues.Search
}

// Without a bound, the plain search grows for this long. It has little to say of queues that grow for ever.
const (
	plainBudget      = 600 * work.Millisecond
	plainGrowingOnly = 20 * work.Millisecond
	noBound          = 1 << 12
)

func (q *queueSearch) bids() (bids []work.Bid) {
	onlyPlain := q.Bound > 0 || q.Unrolls
	if !onlyPlain && q.needsSafety() {
		if q.reduced == nil {
			q.reduced = queues.New(q.ctx, q.Model, q.Options.Queues, q.isNeeded)
		}
		bids = q.reduced.Bids(len(q.Growing) > 0)
	} else if q.reduced != nil {
		q.reduced.Stop()
	}
	// Programs rely on Findings.Bounded wherever there is no k.
	owed := q.lacksK() && (onlyPlain || q.Effort == Full && q.NoK == "")
	if !owed && !(q.Bound > 0 && !q.Unrolls && q.needsSafety()) {
		return bids
	}
	if q.plain == nil && q.Bound > 0 {
		q.plain = queues.NewPlain(q.ctx, q.Model, q.Options.Queues, q.isNeeded, q.Bound)
	} else if q.plain == nil {
		q.plain = queues.NewPlain(q.ctx, q.Model, explicit.Search, q.isNeeded, noBound)
	}
	for _, bid := range q.plain.Bids(false) {
		spent := bid.Meter.Spent()
		if q.Bound == 0 && (spent > plainBudget || spent > plainGrowingOnly && len(q.Growing) > 0) {
			q.plain.Stop()
			break
		}
		if !onlyPlain {
			bid.Share = 1.0 / 8
		}
		bids = append(bids, bid)
	}
	return bids
}

func (q *queueSearch) report() {
	for _, search := range []*queues.Search{q.reduced, q.plain} {
		if search == nil {
			continue
		}
		for _, r := range search.Reports() {
			switch {
			case r.Run != nil:
				q.reach(r.Reached, r.Run, Queues, nil)
			case r.Cover != nil:
				q.enter(r.Cover)
			default:
				q.Bounded = r.Bounded
				if r.Bounded.Complete {
					q.Bounded.Bound = max(q.Bound, q.Bounded.LongestQueue, 1)
				}
			}
		}
	}
}

func (q *queueSearch) enter(c *queues.Cover) {
	for _, id := range c.Impossible {
		q.reach(id, nil, Queues, &c.Proof)
	}
	q.cover(c.Coverage)
	if q.covers = append(q.covers, c); q.Statistics.States == 0 {
		q.Statistics.States = c.Configurations
	}
	q.Statistics.Nodes = max(q.Statistics.Nodes, c.Nodes)
	if q.Listing == nil {
		q.Statistics.LocalStates = c.LocalStates()
	}
}
