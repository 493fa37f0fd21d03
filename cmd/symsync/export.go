package main

import (
	"fmt"
	"os"

	"symsync/cmd/symsync/internal/input"
	"symsync/cmd/symsync/internal/output"
	"symsync/internal/process"
	"symsync/internal/read"
	"symsync/internal/show/export"
)

func exportModel(s *settings) (exitCode, error) {
	g := s.guard("the export")
	inputs, _, err := s.inputsAndReports()
	if err != nil {
		return exitRefused, err
	}
	m, err := attend(g, "reading the model", func() (*process.Model, error) {
		files, err := input.ReadModel(inputs)
		if err != nil {
			return nil, err
		}
		texts := make([]read.Input, len(files))
		for i, file := range files {
			texts[i] = read.Input(file)
		}
		return read.Files(g.ctx, texts, s.defines)
	})
	if err != nil {
		return exitRefused, err
	}
	// An export that fails or is stopped half-way must print nothing.
	draft := new(output.Draft)
	notes, err := attend(g, "building the "+string(s.format)+" file", func() ([]string, error) {
		o := s.options
		return export.Write(g.ctx, draft, m, export.Options{Format: s.format, Queues: string(o.Queues), Bound: o.Bound, K: o.K, Depth: o.Depth})
	})
	if err != nil {
		return exitRefused, err
	}
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, "note:", note)
	}
	return exitSafe, emit(g.ctx, draft)
}
