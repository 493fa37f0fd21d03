package search

import (
	"context"
	"fmt"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/search/walk"
	"symsync/internal/work"
	"symsync/ir"
)

// walks runs random walks, which find most faults long before any search does.
type walks struct {
	*board
	task    *work.Task
	runs    []*replay.Execution // by property
	growing []process.Queue
}

const (
	walkSeed = 1
	// Walks have a full share for this long, and are worth waiting for twice as long.
	eagerWalks = 300 * work.Millisecond
)

func newWalks(b *board) *walks {
	w := &walks{board: b, runs: make([]*replay.Execution, len(b.answers))}
	w.task = work.NewTask(b.ctx, &work.Meter{}, w.run)
	return w
}

func (w *walks) run(context.Context) error {
	meter := w.task.Meter
	meter.Enter("walks")
	x := w.Model.Open(meter)
	walker := walk.New(w.Model, x, meter, walkSeed)
	for {
		for _, hit := range walker.Walk(func(id ir.PropertyID) bool { return w.runs[id] == nil && w.isOpen(id) }) {
			e, err := replay.Replay(w.Model, x, hit.Run)
			if err != nil || !e.Reaches(hit.ID) {
				return fmt.Errorf("%w: a walk to %v does not replay: %v", work.ErrInternal, w.answers[hit.ID].Kind, err)
			}
			w.runs[hit.ID] = e.Detach()
		}
		w.growing = walker.Growing()
		meter.Bytes.Store(x.Bytes())
	}
}

func (w *walks) bids() []work.Bid {
	if w.task.Ended || !w.needsSafety() {
		return nil
	}
	spent := w.task.Meter.Spent()
	share := max(min(float64(eagerWalks)/float64(spent+1), 1), 1.0/8)
	if w.needs(ir.Reachable) {
		share = max(share, 1.0/4)
	}
	return []work.Bid{{Task: w.task, Share: share, Spare: spent > 2*eagerWalks}}
}

func (w *walks) report() {
	for id, run := range w.runs {
		if run != nil {
			w.reach(ir.PropertyID(id), run, Walk, nil)
		}
	}
	w.Growing = w.growing
}
