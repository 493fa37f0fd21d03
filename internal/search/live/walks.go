package live

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"symsync/internal/process"
	"symsync/internal/run/replay"
	"symsync/internal/run/simulate"
	"symsync/internal/work"
	"symsync/ir"
)

const (
	longestWalk  = 2000
	reweighEvery = 20
)

// walk follows random runs with real queues to their ends. That finds many faults of models whose
// configurations no search could list.
func (a *attempt) walk() error {
	a.meter.Enter("walks")
	a.explorer = a.model.Open(a.meter)
	w := walker{Configuration: simulate.New(a.model, a.explorer, a.meter), meter: a.meter, random: rand.New(rand.NewPCG(1, 1)), pace: make([]int, len(a.model.Processes))}
	for len(a.wanted()) > 0 {
		run, ended := w.walk()
		if a.meter.Bytes.Store(a.explorer.Bytes()); !ended {
			continue
		}
		a.meter.Spend(work.Units(1000 + 500*len(run)))
		e, err := replay.Replay(a.model, a.explorer, run)
		if err != nil {
			return fmt.Errorf("%w: a walk does not replay: %v", work.ErrInternal, err)
		}
		for _, id := range a.wanted() {
			if Shows(e, id) != nil {
				short := replay.Trim(e.Detach(), a.meter, func(e *replay.Execution) bool { return Shows(e, id) != nil })
				a.report(Report{ID: id, Run: Shows(short, id), Walked: true})
			}
		}
	}
	return nil
}

type walker struct {
	*simulate.Configuration
	meter   *work.Meter
	random  *rand.Rand
	pace    []int // by process: how likely it is to move
	options []simulate.Option
}

// walk makes a run, and reports whether it has come to where a fair one may end.
func (w *walker) walk() (run replay.Run, ended bool) {
	w.Reset()
	// How often a process that could make an unfair move thinks of it.
	whim := 1 << (3 * w.random.IntN(3))
	for len(run) < longestWalk {
		if len(run)%reweighEvery == 0 {
			for p := range w.pace {
				w.pace[p] = 1 << (3 * w.random.IntN(3))
			}
		}
		p, ok := w.pick(whim)
		if !ok {
			return run, true
		}
		option := w.options[w.random.IntN(len(w.options))]
		w.Apply(p, option)
		run = append(run, replay.Step{Process: p, Move: option.Move})
	}
	return run, false
}

// pick draws a process that moves, and leaves its options in the walker.
func (w *walker) pick(whim int) (chosen ir.ProcessID, ok bool) {
	var options []simulate.Option
	total := 0
	w.meter.Spend(work.Units(40 * len(w.pace)))
	for p := range ir.ProcessID(len(w.pace)) {
		idle := w.random.IntN(whim) > 0
		options = slices.DeleteFunc(w.Options(options[:0], p), func(o simulate.Option) bool {
			return o.Move.Task == process.Settle || o.Move.Task == process.Unfair && idle
		})
		if len(options) == 0 {
			continue
		}
		if total += w.pace[p]; w.random.IntN(total) < w.pace[p] || w.State(p).Starting {
			chosen, w.options = p, append(w.options[:0], options...)
		}
		if w.State(p).Starting {
			break
		}
	}
	return chosen, total > 0
}
