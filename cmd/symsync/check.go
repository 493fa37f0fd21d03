package main

import (
	"cmp"
	"errors"
	"time"

	"symsync"
	"symsync/cmd/symsync/internal/input"
	"symsync/cmd/symsync/internal/verdict"
	"symsync/internal/read/source"
)

func checkModel(s *settings) (exitCode, error) {
	g := s.guard("the check")
	inputs, reports, err := s.inputsAndReports()
	if err != nil {
		return exitRefused, err
	}
	out := s.printer(g, reports)
	m, err := attend(g, "reading the model", func() (model, error) { return s.parse(g, inputs) })
	if stop, ok := errors.AsType[stopError](err); ok {
		result := s.unchecked(inputs[0].Name, stop, time.Since(g.started))
		return out.deliver(result, verdict.OfCheck(result, s.options))
	} else if err != nil {
		return exitRefused, err
	}
	options := s.options
	options.Memory, options.Progress = g.memory, g.show
	var announced *symsync.Result
	if !s.json {
		options.Settled = func(r *symsync.Result) {
			announced = r
			out.settled(verdict.OfCheck(r, s.options, m.texts...))
		}
	}
	result, err := symsync.Check(g.ctx, m.system, options)
	if g.ticker.Clear(); err != nil {
		return exitRefused, err
	}
	if announced != nil && announced.Verdict == symsync.Safe {
		// Later work may name more built-in checks that hold, which the printed verdict has not counted.
		result.Properties = announced.Properties
	}
	return out.deliver(result, verdict.OfCheck(result, options, m.texts...))
}

// model is a system, with the texts that reports quote.
type model struct {
	system *symsync.System
	texts  []*source.File
}

func (s *settings) parse(g *guard, inputs []*input.Input) (m model, err error) {
	files, err := input.ReadModel(inputs)
	if err != nil {
		return m, err
	}
	if m.system, err = symsync.ParseFiles(g.ctx, files, s.defines); err != nil {
		return m, err
	}
	for _, file := range files {
		text, err := source.Decode(file.Name, file.Data)
		if err != nil {
			return m, err
		}
		m.texts = append(m.texts, text)
	}
	return m, nil
}

// unchecked is the result of a check that was stopped before it had a model. Its queues are known
// only if they were given.
func (s *settings) unchecked(name string, stop stopError, spent time.Duration) *symsync.Result {
	result := &symsync.Result{
		Verdict:           symsync.Unknown,
		Queues:            cmp.Or(s.options.Queues, "unknown"),
		Synchronizability: symsync.Synchronizability{Status: symsync.SyncUnknown, AtLeast: 1},
		Model:             name,
		Engine:            cmp.Or(s.options.Engine, symsync.BDD),
		Stopped:           stop.Error(),
		Statistics:        symsync.Statistics{Seconds: spent.Seconds()},
	}
	for _, kind := range []symsync.Kind{symsync.Deadlock, symsync.Orphan, symsync.Reception} {
		result.Properties = append(result.Properties, symsync.Property{Kind: kind, Status: symsync.Undecided})
	}
	return result
}
