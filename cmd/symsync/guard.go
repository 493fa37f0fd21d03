package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"symsync"
	"symsync/cmd/symsync/internal/verdict"
	"symsync/internal/work/memory"
)

// guard holds a command to its timeout, its memory limit and the user's signals, and shows its progress.
type guard struct {
	ctx         context.Context // ends at any of those
	interrupted context.Context // ends at a signal alone
	stop        context.CancelCauseFunc
	memory      uint64
	started     time.Time
	ticker      *verdict.Ticker
	shows       bool // progress
}

// guard starts the clock. The work is named as in "the check". Its guard lasts until the program ends.
func (s *settings) guard(work string) *guard {
	g := &guard{memory: s.options.Memory, started: time.Now()}
	g.ticker = &verdict.Ticker{Out: os.Stderr, Width: terminalWidth(os.Stderr)}
	g.shows = s.progress || g.ticker.Width > 0

	var interrupt context.CancelCauseFunc
	g.interrupted, interrupt = context.WithCancelCause(context.Background())
	g.ctx, g.stop = context.WithCancelCause(g.interrupted)
	g.limitMemory()
	if s.timeout > 0 {
		time.AfterFunc(s.timeout, func() { g.stop(fmt.Errorf("the timeout of %v was reached", s.timeout)) })
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		interrupt(fmt.Errorf("%s was interrupted", work))
		time.Sleep(time.Second) // timeout(1) and some shells deliver one signal twice
		signal.Stop(signals)    // so that another kills
	}()
	return g
}

func (g *guard) limitMemory() {
	if g.memory == 0 {
		machine := memory.ThisMachine()
		if g.memory = machine.DefaultLimit(); machine.Addresses > 0 {
			go func() {
				for !machine.Cramped() {
					time.Sleep(memory.Interval)
				}
				g.stop(errors.New("the memory limit that ulimit sets was nearly reached"))
			}()
		}
	}
	memory.CollectBelow(g.memory)
}

func (g *guard) show(p symsync.Progress) {
	if g.shows {
		g.ticker.Show(p, time.Since(g.started))
	}
}

// stopError is work that was cut short by a limit or a signal.
type stopError struct {
	cause error
	phase string
}

func (e stopError) Error() string { return fmt.Sprintf("%v while %s", e.cause, e.phase) }

// attend does one phase of a command, or returns a stopError. It does not wait for stopped work, which may
// be blocked on a pipe or deep inside a library. So the work must print nothing, and change no file.
func attend[T any](g *guard, phase string, work func() (T, error)) (T, error) {
	defer g.ticker.Clear()
	var (
		value, none T
		done        = make(chan error, 1)
	)
	go func() {
		var err error
		defer func() { done <- err }()
		defer catch(&err)
		value, err = work()
	}()
	for poll := time.Tick(memory.Interval); g.ctx.Err() == nil; {
		select {
		case err := <-done:
			if err == nil || g.ctx.Err() == nil {
				return value, err
			}
		case <-g.ctx.Done():
		case <-poll:
			held := memory.Held()
			if g.memory > 0 && held > g.memory {
				g.stop(memory.Exceeded(g.memory))
			}
			g.show(symsync.Progress{Phase: phase, Memory: held})
		}
	}
	return none, stopError{context.Cause(g.ctx), phase}
}
