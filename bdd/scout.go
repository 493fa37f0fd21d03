package bdd

import (
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
)

// scout searches every other tail on a second core, in a manager of its own. It only tells
// which tails meet no goal. The main search does the others again, in its usual order, so
// that what it reports does not depend on timing.
type scout struct {
	reports chan scouted // closed when it ends
	cancel  context.CancelFunc
}

type scouted struct {
	clear  bool
	offers map[reduced.Offer]bool
	nodes  uint64
	fault  string // a panic, for the main search to raise
}

func (s *search) sendScout(batches [][]reduced.ChannelID) *scout {
	ctx, cancel := context.WithCancel(s.ctx)
	sc := &scout{make(chan scouted, len(batches)), cancel}
	if len(batches) < 2 || !s.Uses(engine.SecondCore) {
		close(sc.reports)
		return sc
	}
	fork, goals := s.fork(), slices.Clone(s.open)
	share := engine.Share{Meter: s.Meter}
	var meter *work.Meter
	meter = work.NewMeter(func(work.Units) (work.Units, error) {
		share.Set(int(meter.Bytes.Load()))
		return work.Millisecond, context.Cause(ctx)
	})
	go func() {
		defer close(sc.reports)
		defer func() {
			if fault := recover(); fault != nil {
				sc.reports <- scouted{fault: fmt.Sprintf("%v\n%s", fault, debug.Stack())}
			}
		}()
		// If the scout is halted, the main search does its tails, or is halted too.
		_ = work.Run(func() {
			var w *workspace
			defer share.Set(0)
			for i := 1; i < len(batches); i += 2 {
				if w == nil || w.spent() {
					meter.Bytes.Store(0)
					w = fork(meter)
				}
				sc.reports <- w.scout(batches[i], goals)
			}
		})
	}()
	return sc
}

func (w *workspace) scout(batch []reduced.ChannelID, goals []engine.Goal) scouted {
	report, t := scouted{clear: true, offers: map[reduced.Offer]bool{}}, w.explore(batch)
	for _, c := range batch {
		made := w.offers(c, t.reached, report.offers)
		for _, goal := range goals {
			view := made
			if goal == engine.Violation {
				view = t.reached
			}
			if w.InTail(goal) && w.meets(view, w.set(w.TailGoal(goal, c))) {
				report.clear = false
			}
		}
	}
	report.nodes = w.size()
	return report
}

// cleared waits for the scout if the tail is one of its own, and reports whether it met no goal.
func (sc *scout) cleared(tail int, summary *engine.Summary) bool {
	if tail%2 == 0 {
		return false
	}
	report := <-sc.reports
	if report.fault != "" {
		panic(report.fault)
	}
	maps.Copy(summary.Offers, report.offers)
	summary.Nodes = max(summary.Nodes, report.nodes)
	return report.clear
}

func (sc *scout) recall() {
	sc.cancel()
	for range sc.reports {
	}
}
