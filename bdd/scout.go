package bdd

import (
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"

	"symsync/bdd/internal/table"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
)

// scout searches every other tail on a second core, in a copy of the table. It only tells
// which tails meet no goal. The main search does the others again, in its usual order, so
// that what it reports does not depend on timing.
type scout struct {
	reports chan scouted // closed when it ends
	cancel  context.CancelFunc
}

// scouted tells of one slice of work, or else of the end of a tail.
type scouted struct {
	worked bool
	clear  bool
	offers map[reduced.Offer]bool
	nodes  int
	fault  string // a panic, for the main search to raise
}

// The main search pays for the scout's work when it comes to that tail, slice by slice, so it can
// be paused there as anywhere. The scout gets only so many slices ahead.
const (
	scoutSlice = 4 * work.Millisecond
	scoutLead  = 2000
)

func (s *search) sendScout(batches [][]reduced.ChannelID) *scout {
	ctx, cancel := context.WithCancel(s.ctx)
	sc := &scout{make(chan scouted, scoutLead), cancel}
	if len(batches) < 2 || !s.Uses(engine.SecondCore) {
		close(sc.reports)
		return sc
	}
	var errands []*errand
	for i := 1; i < len(batches); i += 2 {
		errands = append(errands, s.newErrand(batches[i]))
	}
	meter := work.NewMeter(func(work.Units) (work.Units, error) {
		sc.reports <- scouted{worked: true}
		return scoutSlice, context.Cause(ctx)
	})
	t, share := s.tailSaturator().on(s.Clone(meter)), engine.Share{Meter: s.Meter}
	t.Resized = func() { share.Set(t.Bytes()) }
	go func() {
		defer close(sc.reports)
		defer share.Set(0)
		defer func() {
			if fault := recover(); fault != nil {
				sc.reports <- scouted{fault: fmt.Sprintf("%v\n%s", fault, debug.Stack())}
			}
		}()
		t.Resized()
		// If the scout is halted, the main search does its tails, or is halted too.
		_ = work.Run(func() {
			for _, e := range errands {
				sc.reports <- e.run(t)
			}
		})
	}()
	return sc
}

// on returns the saturator for a copy of its table, in which only the kept nodes are needed.
func (t *saturator) on(copied *table.Table) *saturator {
	return &saturator{Table: copied, layers: t.layers, eager: t.eager, roots: func() []node { return nil }}
}

// errand is a tail with all that the scout has to look for in it. Its nodes are all kept.
type errand struct {
	*route
	lookouts []*lookout
	faults   [][]node // by lookout
}

func (s *search) newErrand(batch []reduced.ChannelID) *errand {
	e := &errand{route: s.route(batch)}
	for _, c := range batch {
		var faults []node
		for _, goal := range s.open {
			if goal != engine.Violation && s.InTail(goal) {
				faults = append(faults, s.set(s.TailGoal(goal, c)))
			}
		}
		e.lookouts, e.faults = append(e.lookouts, s.lookout(c)), append(e.faults, faults)
	}
	return e
}

func (e *errand) run(t *saturator) scouted {
	reached := e.explore(t).reached
	meets := func(set node, targets []node) bool {
		return slices.ContainsFunc(targets, func(target node) bool { return t.Meets(set, target) })
	}
	report := scouted{clear: !meets(reached, e.violations), offers: map[reduced.Offer]bool{}}
	for i, l := range e.lookouts {
		if meets(l.offers(t.Table, reached, report.offers), e.faults[i]) {
			report.clear = false
		}
	}
	report.nodes = t.Peak()
	return report
}

// cleared waits for the scout if the tail is one of its own, and reports whether it met no goal.
func (sc *scout) cleared(tail int, meter *work.Meter, summary *engine.Summary) bool {
	if tail%2 == 0 {
		return false
	}
	report := <-sc.reports
	for ; report.worked; report = <-sc.reports {
		meter.Spend(scoutSlice)
	}
	if report.fault != "" {
		panic(report.fault)
	}
	maps.Copy(summary.Offers, report.offers)
	summary.Nodes = max(summary.Nodes, uint64(report.nodes))
	return report.clear
}

func (sc *scout) recall() {
	sc.cancel()
	for range sc.reports {
	}
}
