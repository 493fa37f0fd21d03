package search

import (
	"context"
	"errors"
	"slices"

	"symsync/internal/process"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/live"
	"symsync/internal/search/queues"
	"symsync/internal/work"
)

// Options steer Run.
type Options struct {
	Method Method // Exchanges or Queues, to use that alone
	Effort Effort

	Exchanges     engine.Search
	Second        engine.Search // if set, it races that one for k, once no property is left
	Unrolls       bool          // that engine covers runs up to a depth, and leaves the queues to a plain search
	FirstK, LastK int
	Fixed         bool // LastK is the user's claim, and part of the verdict

	Queues queues.Engine
	Live   live.Engine
	Bound  int // if set, the only search of the queues is a plain one up to this length

	Memory   uint64
	Progress func(leader *work.Meter, memory uint64)
	Settled  func(*Findings) // the findings last until it returns
}

// Effort says how long to go on once the verdict is settled.
type Effort uint8

// The efforts.
const (
	Full Effort = iota
	Brief
	Quick
)

// A searcher runs tasks. Its methods are called between rounds, which is the only time at which
// the board changes. So what a task learns of the others does not depend on their speed.
type searcher interface {
	// bids lists its tasks that are worth more work.
	bids() []work.Bid
	// report enters what its tasks have found.
	report()
}

// The highest bid gets this much work in a round, and the others in proportion. Rounds start short
// so that a small model is answered at once, and stay short so that no finding waits long.
const (
	firstRound   = work.Millisecond / 2
	longestRound = 20 * work.Millisecond
	shortestTurn = work.Millisecond / 8
	briefEffort  = work.Second // of all tasks together
)

// Run settles the model's properties. Running out of time or memory is no error: see Findings.Stopped.
func Run(ctx context.Context, m *process.Model, options Options) (*Findings, error) {
	tasks, end := context.WithCancelCause(ctx)
	defer end(nil)
	b := newBoard(tasks, m, options)
	s := &schedule{board: b, rounds: newRounds(b), searchers: searchers(b)}
	defer s.rounds.close()
	for !s.isOver() && s.play() {
	}
	if ctx.Err() != nil {
		b.interrupted = context.Cause(ctx)
	}
	end(work.ErrNeedless)
	s.finish()
	if b.fault != nil {
		return nil, b.fault
	}
	return b.findings(ctx), nil
}

// searchers picks the searches. If two settle a property in the same round, the earlier one counts.
func searchers(b *board) (all []searcher) {
	if b.Method != Exchanges {
		all = append(all, &queueSearch{board: b})
	}
	if b.Method != Queues {
		all = append(all, newExchangeSearch(b))
	}
	if b.Method == "" && b.Bound == 0 && !b.Unrolls {
		all = append(all, newWalks(b))
	}
	return append(all, &liveSearch{board: b})
}

type schedule struct {
	*board
	rounds     *rounds
	searchers  []searcher
	tasks      []*work.Task // those that have bid, and had not ended when last seen
	afterwards work.Units   // the work granted since the verdict was settled
}

func (s *schedule) isOver() bool {
	if !s.settled && s.isSettled() {
		s.settled = true
		s.announce = s.Settled != nil
	}
	s.left = s.settled && (s.Effort == Quick || s.Effort == Brief && s.afterwards > briefEffort)
	return s.left || s.fault != nil || s.ctx.Err() != nil
}

// play plays one round, and reports whether there was anything to do.
func (s *schedule) play() bool {
	var bids []work.Bid
	for _, searcher := range s.searchers {
		bids = append(bids, searcher.bids()...)
	}
	if !slices.ContainsFunc(bids, func(b work.Bid) bool { return !b.Spare }) {
		return false
	}
	if s.announce {
		s.announce = false
		s.Settled(s.findings(s.ctx))
	}
	length, highest := min(firstRound+s.clock/4, longestRound), 0.0
	for _, bid := range bids {
		highest = max(highest, bid.Share)
	}
	var due []*work.Task
	for _, bid := range bids {
		if !slices.Contains(s.tasks, bid.Task) {
			s.tasks, bid.Meter.Memory = append(s.tasks, bid.Task), s.Memory
		}
		grant := work.Units(float64(length) * bid.Share / highest)
		if bid.Grant(grant); bid.Credit() >= shortestTurn {
			due = append(due, bid.Task)
		}
		if s.settled {
			s.afterwards += grant
		}
	}
	s.clock += length
	return s.turn(due)
}

// turn runs the tasks, and takes their reports unless one of them could not be stopped.
func (s *schedule) turn(due []*work.Task) bool {
	if !s.rounds.play(due, s.tasks) {
		s.tasks, s.searchers = nil, nil
		return false
	}
	for _, searcher := range s.searchers {
		searcher.report()
	}
	s.tasks = slices.DeleteFunc(s.tasks, func(t *work.Task) bool {
		if t.Ended {
			s.note(t.Err)
		}
		return t.Ended
	})
	s.rounds.free()
	return true
}

// finish lets the cancelled tasks unwind, since some hold a solver or know how far they came.
func (s *schedule) finish() { s.turn(slices.Clone(s.tasks)) }

// note keeps the reason for which a search has ended early.
func (b *board) note(err error) {
	_, defers := errors.AsType[*process.DeferError](err) // it is the reason for having no k
	limit, isLimit := errors.AsType[*process.LimitError](err)
	switch {
	case err == nil, defers, errors.Is(err, work.ErrNeedless), errors.Is(err, work.ErrBudget):
	case errors.Is(err, work.ErrInternal), errors.Is(err, engine.ErrFailed), isLimit && limit.Endless:
		b.fault = err
	case b.limit == nil:
		b.limit = err
	}
}
