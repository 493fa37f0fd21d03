package exchanges

import (
	"context"
	"errors"
	"sync"

	"symsync/internal/search/exchanges/engine"
	"symsync/internal/work"
)

const (
	raceTurn = 5 * work.Millisecond
	// Most searches are over before the other engine starts.
	headStart = 20 * work.Millisecond
	// The engine that has won a longer race will most likely win at the next k. The other gets this
	// much less work there.
	handicap = 8
	// Once the two hold this much, the larger one drops out.
	raceBytes = 1 << 30
)

// racer is one engine at work on a query whose only goal is a violation.
type racer struct {
	*work.Task
	summary engine.Summary
	witness *engine.Witness
}

func newRacer(ctx context.Context, search engine.Search, q engine.Query) *racer {
	r := &racer{}
	q.Meter, q.Off = &work.Meter{}, q.Off|engine.SecondCore
	q.Found = func(_ engine.Goal, w *engine.Witness) error {
		r.witness = w
		return nil
	}
	r.Task = work.NewTask(ctx, q.Meter, func(ctx context.Context) (err error) {
		r.summary, err = search(ctx, &q)
		return err
	})
	return r
}

// hasAnswered is false for an engine that has met a limit, since the other may not.
func (r *racer) hasAnswered() bool { return r.Ended && (r.Err == nil || errors.Is(r.Err, ErrInternal)) }

func (r *racer) bytes() uint64 { return r.Meter.Bytes.Load() }

// A race runs two engines, each on a core, and takes the answer of the first to end. Diagrams win
// where processes are many. Where a few cross their messages in thousands of ways, diagrams need a
// relation for each way, and listing the configurations wins.
type race struct {
	favourite, other engine.Search
	proven           bool // the favourite has won a race that was no formality
}

func (r *race) search(ctx context.Context, q *engine.Query) (engine.Summary, error) {
	favourite, other := newRacer(ctx, r.favourite, *q), newRacer(ctx, r.other, *q)
	other.Grant(-headStart)
	share := engine.Share{Meter: q.Meter}
	defer func() {
		favourite.Stop(work.ErrNeedless)
		other.Stop(work.ErrNeedless)
		share.Set(0)
	}()
	for !favourite.hasAnswered() && !other.hasAnswered() {
		if favourite.Ended && other.Ended {
			return favourite.summary, realCause(favourite.Err, other.Err)
		}
		r.play(favourite, other)
		share.Set(int(favourite.bytes() + other.bytes()))
		q.Meter.Enter(favourite.Meter.Phase())
		if err := q.Meter.Charge(raceTurn); err != nil {
			return engine.Summary{}, err
		}
	}
	winner := favourite
	if !favourite.hasAnswered() {
		winner, r.favourite, r.other = other, r.other, r.favourite
	}
	if r.proven = r.proven || winner.Meter.Spent() > headStart; winner.witness != nil {
		return winner.summary, q.Found(engine.Violation, winner.witness)
	}
	return winner.summary, winner.Err
}

// play gives both engines a turn.
func (r *race) play(favourite, other *racer) {
	favourite.Grant(raceTurn)
	if r.proven && !favourite.Ended {
		other.Grant(raceTurn / handicap)
	} else {
		other.Grant(raceTurn)
	}
	var turns sync.WaitGroup
	for _, each := range []*racer{favourite, other} {
		if each.Credit() > 0 {
			turns.Go(each.Turn)
		}
	}
	turns.Wait()
	if !favourite.Ended && !other.Ended && favourite.bytes()+other.bytes() > raceBytes {
		if favourite.bytes() > other.bytes() {
			favourite.Stop(work.ErrNeedless)
		} else {
			other.Stop(work.ErrNeedless)
		}
	}
}

func realCause(a, b error) error {
	if errors.Is(a, work.ErrNeedless) {
		return b
	}
	return a
}
