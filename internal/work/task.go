package work

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrInternal marks a fault of our own, such as a panic or a witness that does not replay.
var ErrInternal = errors.New("internal error")

// A Task is work that runs only during the turns that it is given. Since a turn is so much work
// and not so much time, the task stands at the same point after it on every machine.
type Task struct {
	Meter *Meter
	// Ended and Err may be read between turns.
	Ended bool
	Err   error

	body    func(context.Context) error
	ctx     context.Context
	cancel  context.CancelCauseFunc
	started bool
	limit   Units
	resume  chan struct{}
	paused  chan struct{}
}

// NewTask prepares work that charges the meter, which may have served a task that has ended.
// The body may Halt.
func NewTask(ctx context.Context, meter *Meter, body func(context.Context) error) *Task {
	t := &Task{Meter: meter, body: body, limit: meter.spent, resume: make(chan struct{}), paused: make(chan struct{})}
	t.ctx, t.cancel = context.WithCancelCause(ctx)
	meter.ask, meter.next = t.ask, meter.spent
	return t
}

// Grant allows more work.
func (t *Task) Grant(work Units) { t.limit += work }

// Credit is how much of the allowed work is still to be done. A task may overdraw it.
func (t *Task) Credit() Units { return t.limit - t.Meter.spent }

// Turn runs the task until its credit is spent.
func (t *Task) Turn() {
	switch {
	case t.Ended:
		return
	case t.started:
		t.resume <- struct{}{}
	default:
		t.started = true
		go t.run()
	}
	<-t.paused
}

// Cancel makes the task end soon in its current turn, or else at once in its next. Any goroutine may call it.
func (t *Task) Cancel(cause error) { t.cancel(cause) }

// Stop ends a task between turns.
func (t *Task) Stop(cause error) {
	t.cancel(cause)
	t.Turn()
}

func (t *Task) run() {
	defer func() {
		if fault := recover(); fault != nil {
			t.Err = fmt.Errorf("%w: %v\n%s", ErrInternal, fault, debug.Stack())
		}
		t.Ended, t.body = true, nil
		t.Meter.Bytes.Store(0)
		t.cancel(nil)
		t.paused <- struct{}{}
	}()
	if t.Err = context.Cause(t.ctx); t.Err == nil {
		if halted := Run(func() { t.Err = t.body(t.ctx) }); halted != nil {
			t.Err = halted
		}
	}
}

func (t *Task) ask(spent Units) (Units, error) {
	if t.Ended {
		return Unlimited, nil // an explorer may still be read when its search is over
	}
	if spent >= t.limit && t.ctx.Err() == nil {
		t.paused <- struct{}{}
		<-t.resume
	}
	return min(Millisecond, t.limit-spent), context.Cause(t.ctx)
}

// Bid is a task's claim on the next round of work.
type Bid struct {
	*Task
	Share float64 // against the other bids
	// Spare means that the task may never end, and is not worth waiting for.
	Spare bool
}

// ErrNeedless ends a task whose result is no longer wanted.
var ErrNeedless = errors.New("the search is no longer needed")
