package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"

	"symsync"
	"symsync/bmc"
	"symsync/encode"
	"symsync/internal/read"
	"symsync/internal/read/fsa"
	"symsync/internal/read/limits"
	"symsync/internal/show/export/aiger"
	"symsync/internal/show/export/dot"
	"symsync/internal/show/export/promela"
	"symsync/ir"
)

// exporter is a format of `symsync export`. By the time that it writes, --queues is in the system.
type exporter struct {
	name  string
	flags []string // those that it takes besides exportFlags
	write func(io.Writer, *ir.System, symsync.Options) error
}

// promelaBound is the length of Spin's queues unless --bound gives one.
const promelaBound = 4

var exporters = []exporter{
	{"fsa", nil, func(w io.Writer, sys *ir.System, _ symsync.Options) error { return fsa.Write(w, sys) }},
	{"dot", nil, func(w io.Writer, sys *ir.System, _ symsync.Options) error { return dot.Write(w, sys) }},
	{"promela", []string{"queues", "bound"}, func(w io.Writer, sys *ir.System, o symsync.Options) error {
		return promela.Write(w, sys, cmp.Or(o.Bound, promelaBound))
	}},
	{"aiger", []string{"queues", "k"}, func(w io.Writer, sys *ir.System, o symsync.Options) error {
		machine, bad, err := encode.Whole(context.Background(), sys, max(1, o.K))
		if err != nil {
			return err
		}
		return aiger.Write(w, machine, bad)
	}},
	{"dimacs", []string{"queues", "k", "depth"}, func(w io.Writer, sys *ir.System, o symsync.Options) error {
		machine, bad, err := encode.Whole(context.Background(), sys, max(1, o.K))
		if err != nil {
			return err
		}
		return bmc.WriteDIMACS(w, machine, bad, cmp.Or(o.Depth, bmc.DefaultDepth))
	}},
}

func exportNames() []string {
	names := make([]string, len(exporters))
	for i, e := range exporters {
		names[i] = e.name
	}
	return names
}

func exporterOf(name string) exporter { return exporters[slices.Index(exportNames(), name)] }

func export(s *settings) (exitCode, error) {
	in, err := s.input()
	if err != nil {
		return exitRefused, err
	}
	data, err := in.read(limits.FileBytes)
	if err != nil {
		return exitRefused, err
	}
	sys, err := read.System(context.Background(), in.name, data, s.defines)
	if err != nil {
		return exitRefused, err
	}
	switch s.options.Queues {
	case symsync.Mailbox:
		sys.Queues = ir.Mailbox
	case symsync.Pairwise:
		sys.Queues = ir.Pairwise
	}
	// A format that fails half-way must print nothing.
	var out bytes.Buffer
	if err := exporterOf(s.format).write(&out, sys, s.options); err != nil {
		return exitRefused, err
	}
	return exitSafe, emit(out.Bytes())
}
