package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"symsync"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/internal/show/report"
	"symsync/internal/work/memory"
)

func checkModel(s *settings) (exitCode, error) {
	ctx, release := stoppable(s.timeout)
	defer release()
	in, files, err := s.inputAndReports()
	if err != nil {
		return exitRefused, err
	}
	result, text, err := s.check(ctx, in)
	if err != nil {
		return exitRefused, err
	}
	return s.deliver(result, report.OfCheck(result, text), files)
}

// stoppable returns a context that ends at the timeout or the first signal. A later signal kills.
func stoppable(timeout time.Duration) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	var expired <-chan time.Time
	if timeout > 0 {
		expired = time.After(timeout)
	}
	go func() {
		defer signal.Stop(signals)
		select {
		case <-signals:
			cancel(errors.New("the check was interrupted"))
		case <-expired:
			cancel(fmt.Errorf("the timeout of %v was reached", timeout))
		case <-ctx.Done():
		}
		time.Sleep(time.Second) // timeout(1) and some shells deliver one signal twice
	}()
	return ctx, func() { cancel(nil) }
}

func (s *settings) check(ctx context.Context, in *input) (*symsync.Result, *source.File, error) {
	started, options := time.Now(), s.options
	options.Memory = cmp.Or(options.Memory, memory.DefaultLimit())
	if ticker := (&report.Ticker{Out: os.Stderr, Width: terminalWidth(os.Stderr)}); s.progress || ticker.Width > 0 {
		defer ticker.Clear()
		options.Progress = func(p symsync.Progress) { ticker.Show(p, time.Since(started)) }
	}
	done := make(chan model, 1)
	go func() { done <- s.compile(ctx, in) }()
	// Reading may block for ever, so a stop does not wait for it.
	for poll := time.Tick(memory.Interval); ctx.Err() == nil; {
		select {
		case m := <-done:
			if m.err == nil {
				result, err := symsync.Check(ctx, m.system, options)
				return result, m.text, err
			}
			if ctx.Err() == nil {
				return nil, nil, m.err
			}
		case <-poll:
			held := memory.Held()
			if options.Memory > 0 && held > options.Memory {
				return s.unchecked(in, memory.Exceeded(options.Memory), started), nil, nil
			}
			if options.Progress != nil {
				options.Progress(symsync.Progress{Phase: "reading the model", Memory: held})
			}
		}
	}
	return s.unchecked(in, context.Cause(ctx), started), nil, nil
}

// model is what comes of reading an input.
type model struct {
	system *symsync.System
	text   *source.File
	err    error
}

func (s *settings) compile(ctx context.Context, in *input) (m model) {
	defer catch(&m.err)
	data, err := in.read(limits.FileBytes)
	if err != nil {
		return model{err: err}
	}
	if m.system, m.err = symsync.Parse(ctx, in.name, data, s.defines); m.err == nil {
		m.text, m.err = source.Decode(in.name, data)
	}
	return m
}

// unchecked is the result of a check that was stopped before it had a model. Its queues are known
// only if they were given.
func (s *settings) unchecked(in *input, cause error, started time.Time) *symsync.Result {
	result := &symsync.Result{
		Verdict:           symsync.Unknown,
		Queues:            cmp.Or(s.options.Queues, "unknown"),
		Synchronizability: symsync.Synchronizability{Status: symsync.SyncUnknown, AtLeast: 1},
		Model:             in.name,
		Engine:            cmp.Or(s.options.Engine, symsync.BDD),
		Stopped:           fmt.Sprintf("%v while the model was being read", cause),
		Statistics:        symsync.Statistics{Seconds: time.Since(started).Seconds()},
	}
	for _, kind := range []symsync.Kind{symsync.Deadlock, symsync.Orphan, symsync.Reception} {
		result.Properties = append(result.Properties, symsync.Property{Kind: kind, Status: symsync.Undecided})
	}
	return result
}
