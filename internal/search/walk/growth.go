package walk

import (
	"cmp"
	"maps"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

const (
	// A queue is looked at whenever its length reaches a power of two, from this one on.
	longQueue = 8
	// A sender floods a receiver if this many copies of one message are in flight.
	floodingCopies = 6
	// The search for growth gets at most one part in so many of the work.
	growthShare = 8
	loopsTried  = 3
)

// growth is what the walks have shown of long queues.
type growth struct {
	floods    map[process.Channel]bool
	growing   map[process.Queue]bool
	suspect   int        // the steps of this walk up to a flooded queue that is not known to grow, or 0
	spentHere work.Units // on all this
}

func newGrowth() growth {
	return growth{floods: map[process.Channel]bool{}, growing: map[process.Queue]bool{}}
}

// Growing lists queues that some run is known to make longer than any bound.
func (w *Walker) Growing() []process.Queue {
	return slices.SortedFunc(maps.Keys(w.growing), func(a, b process.Queue) int {
		return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Lane, b.Lane))
	})
}

// within does some of the search for growth, unless that has had its share.
func (w *Walker) within(search func()) {
	if before := w.meter.Spent(); w.spentHere <= work.Millisecond+before/growthShare {
		search()
		w.spentHere += w.meter.Spent() - before
	}
}

func (w *Walker) noteSend(q process.Queue) {
	content := w.net.Content(q)
	if n := len(content); n < longQueue || n&(n-1) != 0 {
		return
	}
	w.within(func() {
		w.meter.Spend(work.Units(100 + 40*len(content)))
		copies := map[process.Message]int{}
		for _, m := range content {
			if copies[m]++; copies[m] == floodingCopies {
				c := process.Channel{From: m.From, To: q.To}
				if w.suspect == 0 && (!w.floods[c] || !w.growing[q]) {
					w.suspect = len(w.run)
				}
				w.floods[c] = true
			}
		}
	})
}

// findGrowth looks for a loop in the walk that can be repeated, and that leaves more in a queue.
func (w *Walker) findGrowth() {
	if run := w.run[:w.suspect]; len(run) > 0 {
		w.within(func() {
			w.meter.Spend(work.Units(150 * len(run)))
			w.findLoneLoops(run)
			w.findJointLoops(run)
		})
	}
	w.suspect = 0
}

func (w *Walker) grows(from ir.ProcessID, q process.Queue) {
	w.growing[q], w.floods[process.Channel{From: from, To: q.To}] = true, true
}

// findLoneLoops finds processes that come back to a state without a receive. Nothing can keep
// them from doing so for ever.
func (w *Walker) findLoneLoops(run replay.Run) {
	paths := make([][]*process.Move, len(w.model.Processes))
	for _, step := range run {
		paths[step.Process] = append(paths[step.Process], step.Move)
	}
	for p, path := range paths {
		entered, start := map[ir.StateID]int{}, 0 // where each state was last entered, and the last receive
		for i, move := range path {
			if move.Op == ir.Receive {
				start = i
			}
			if before, ok := entered[move.To]; ok && before >= start {
				for _, send := range path[before+1 : i+1] {
					if send.Op == ir.Send {
						w.grows(ir.ProcessID(p), w.net.Target(ir.ProcessID(p), send))
					}
				}
				start = i
			}
			entered[move.To] = i
		}
	}
}

// findJointLoops tries stretches that bring all processes back to their states, with more
// messages in the queue that the run's last step sends to.
func (w *Walker) findJointLoops(run replay.Run) {
	last := run[len(run)-1]
	q := w.net.Target(last.Process, last.Move)
	type visit struct{ steps, queued int }
	var (
		hash    uint64
		queued  int
		hashes  = make([]uint64, len(w.model.Processes))
		visited = map[uint64]visit{}
		loops   [][2]int
	)
	for i, step := range run {
		p, move := step.Process, step.Move
		hash ^= hashes[p]
		hashes[p] = simulate.Hash(uint64(p)<<32, uint64(move.To))
		hash ^= hashes[p]
		if move.Op == ir.Send && w.net.Target(p, move) == q {
			queued++
		} else if move.Op == ir.Receive && process.QueueOf(w.model.Queues, w.x, p, process.Message{From: move.Peer, Label: move.Label}) == q {
			queued--
		}
		if before, ok := visited[hash]; ok && before.queued < queued {
			loops = append(loops, [2]int{before.steps, i + 1})
		}
		visited[hash] = visit{i + 1, queued}
	}
	for try := 0; try < loopsTried && len(loops) > 0 && !w.growing[q]; try++ {
		loop := loops[w.random.IntN(len(loops))]
		w.meter.Spend(work.Units(300 * loop[1]))
		if e, err := replay.ReplayLoop(w.model, w.x, run[:loop[0]], run[loop[0]:loop[1]]); err == nil {
			for _, q := range e.Growing() {
				w.growing[q] = true
			}
		}
	}
}
