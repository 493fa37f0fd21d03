package main

import (
	"symsync/cmd/symsync/internal/input"
	"symsync/cmd/symsync/internal/output"
	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/internal/show/export"
	"symsync/internal/work"
	"symsync/ir"
)

func exportModel(s *settings) (exitCode, error) {
	g := s.guard("the export")
	inputs, _, err := s.inputsAndReports()
	if err != nil {
		return exitRefused, err
	}
	sys, err := attend(g, "reading the model", func() (*ir.System, error) {
		files, err := input.ReadModel(inputs)
		if err != nil {
			return nil, err
		}
		texts := make([]read.Input, len(files))
		for i, file := range files {
			texts[i] = read.Input(file)
		}
		model, err := read.Files(g.ctx, texts, s.defines)
		if err != nil {
			return nil, err
		}
		for _, queues := range []ir.Queues{ir.Mailbox, ir.Pairwise, ir.Unordered} {
			if string(s.options.Queues) == queues.String() {
				model.Queues = queues
			}
		}
		listing, err := process.ListFully(model, work.Until(g.ctx, work.Unlimited))
		if err != nil {
			return nil, err
		}
		return listing.System, nil
	})
	if err != nil {
		return exitRefused, err
	}
	// An export that fails or is stopped half-way must print nothing.
	draft, err := attend(g, "building the "+string(s.format)+" file", func() (*output.Draft, error) {
		o, draft := s.options, new(output.Draft)
		return draft, export.Write(g.ctx, draft, sys, export.Options{Format: s.format, Bound: o.Bound, K: o.K, Depth: o.Depth})
	})
	if err != nil {
		return exitRefused, err
	}
	return exitSafe, emit(g.ctx, draft)
}
