package search

import (
	"cmp"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"symsync/internal/work"
	"symsync/internal/work/memory"
)

// rounds runs turns on all cores, and meanwhile watches the time and the memory.
type rounds struct {
	*board
	ticker   *time.Ticker
	ticks    int
	victim   *work.Task                  // it has been told to give up its memory
	heldThen uint64                      // by the program, when the victim was picked
	moving   []atomic.Pointer[work.Task] // by worker: the task whose turn it is
}

const (
	ticksPerProgress = 10
	// A call into a library cannot always be interrupted, so a stopped task is awaited only this long.
	grace = 500 * time.Millisecond
)

func newRounds(b *board) *rounds { return &rounds{board: b, ticker: time.NewTicker(memory.Interval)} }

func (r *rounds) close() { r.ticker.Stop() }

// play gives each due task its turn, the longest first. It reports whether all have come back.
func (r *rounds) play(due, all []*work.Task) bool {
	slices.SortStableFunc(due, func(a, b *work.Task) int { return cmp.Compare(b.Credit(), a.Credit()) })
	var next atomic.Int32
	workers := min(len(due), runtime.GOMAXPROCS(0))
	idle := make(chan struct{}, workers)
	r.moving = make([]atomic.Pointer[work.Task], workers)
	for w := range workers {
		moving := &r.moving[w]
		go func() {
			for i := int(next.Add(1)) - 1; i < len(due); i = int(next.Add(1)) - 1 {
				moving.Store(due[i])
				due[i].Turn()
			}
			moving.Store(nil)
			idle <- struct{}{}
		}()
	}
	var patience <-chan time.Time
	for stopped := r.ctx.Done(); workers > 0; {
		select {
		case <-idle:
			workers--
		case <-r.ticker.C:
			r.watch(largest(due), all)
		case <-stopped:
			stopped, patience = nil, time.After(grace)
		case <-patience:
			return false
		}
	}
	if r.victim != nil {
		r.victim.Turn()
	}
	return true
}

func (r *rounds) watch(leader *work.Task, all []*work.Task) {
	held := memory.Held()
	if r.Memory > 0 && held > r.Memory && r.victim == nil {
		// What is only garbage should not cost a search its life.
		if runtime.GC(); memory.Held() > r.Memory/10*9 {
			r.victim = largest(all)
			r.victim.Cancel(memory.Exceeded(r.Memory))
			r.heldThen = held
		}
	} else if r.victim != nil && held > r.heldThen+r.Memory/16 {
		// The victim gives nothing back before the round ends, so what still grows has to go too.
		for w := range r.moving {
			if t := r.moving[w].Load(); t != nil {
				t.Cancel(memory.Exceeded(r.Memory))
			}
		}
	}
	if r.ticks++; r.Progress != nil && r.ticks%ticksPerProgress == 0 {
		r.Progress(leader.Meter, held)
	}
}

func largest(tasks []*work.Task) *work.Task {
	return slices.MaxFunc(tasks, func(a, b *work.Task) int { return cmp.Compare(a.Meter.Bytes.Load(), b.Meter.Bytes.Load()) })
}

// free returns the memory of a task that was ended for it.
func (r *rounds) free() {
	if r.victim != nil {
		r.victim = nil
		debug.FreeOSMemory()
	}
}
