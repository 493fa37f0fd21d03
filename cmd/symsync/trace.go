package main

import (
	"errors"
	"runtime/debug"

	"symsync"
	"symsync/cmd/symsync/internal/verdict"
	"symsync/internal/run/recorded"
)

func checkRun(s *settings) (exitCode, error) {
	g := s.guard("the check")
	inputs, reports, err := s.inputsAndReports()
	if err != nil {
		return exitRefused, err
	}
	debug.SetGCPercent(25) // a run is held in arrays without pointers, so collecting often costs next to nothing
	var result *recorded.Result
	run, err := attend(g, "reading the run", func() (*recorded.Run, error) {
		stream, err := inputs[0].Open(recorded.FileBytes)
		if err != nil {
			return nil, err
		}
		defer stream.Close()
		return recorded.Read(inputs[0].Name, stream)
	})
	if err == nil {
		result, err = attend(g, "cutting the run into exchanges", func() (*recorded.Result, error) {
			return run.Check(recorded.Queues(s.options.Queues), s.options.K), nil
		})
	}
	if stop, ok := errors.AsType[stopError](err); ok && s.json {
		return exitUnknown, emitJSON(g.interrupted, unfinishedRun{symsync.Unknown, inputs[0].Name, stop.Error()})
	} else if err != nil {
		return exitRefused, err
	}
	return s.printer(g, reports).deliver(result, verdict.OfRun(result))
}

// unfinishedRun is the JSON of a trace that was stopped. A part of a run shows nothing about the whole.
type unfinishedRun struct {
	Verdict symsync.Verdict `json:"verdict"`
	File    string          `json:"file"`
	Stopped string          `json:"stopped"`
}
