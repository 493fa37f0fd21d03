// Package export writes a model for other tools. Each format has a folder here, but for automata,
// which are written beside their reader, and AIGER and DIMACS, which encode and bmc write.
package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"symsync/bmc"
	"symsync/encode"
	"symsync/internal/process"
	"symsync/internal/read/fsa"
	"symsync/internal/show/export/dot"
	"symsync/internal/show/export/promela"
	"symsync/internal/show/words"
	"symsync/internal/work"
	"symsync/ir"
)

// Format names what to write.
type Format string

// The formats.
const (
	FSA     Format = "fsa"
	DOT     Format = "dot"
	Promela Format = "promela"
	AIGER   Format = "aiger"
	DIMACS  Format = "dimacs"
)

// Options steer an export. A field that is zero has its default.
type Options struct {
	Format Format
	Queues string // the name of an ir.Queues, in place of the model's own
	Bound  int    // the length of Spin's queues
	K      int    // for AIGER and DIMACS
	Depth  int    // for DIMACS
}

const promelaBound = 4

// comments has the form of a comment line, in the formats that can start with one.
var comments = map[Format]string{FSA: "-- %s\n", DOT: "// %s\n", Promela: "/* %s */\n", DIMACS: "c %s\n"}

// Write exports a model. Its notes say where the export asks another question than a check does.
// After an error, what it wrote is of no use.
func Write(ctx context.Context, w io.Writer, model *process.Model, o Options) (notes []string, err error) {
	m := *model
	for _, queues := range []ir.Queues{ir.Mailbox, ir.Pairwise, ir.Unordered} {
		if o.Queues == queues.String() {
			m.Queues = queues
		}
	}
	if model.Queues == ir.Channels && m.Queues != ir.Channels {
		return nil, fmt.Errorf("the queues cannot be made %s, because the model numbers its own channels", o.Queues)
	}
	if why := obstacle(&m, o.Format); why != "" {
		return nil, fmt.Errorf("this model cannot be written as %s: %s", o.Format, why)
	}
	listing, err := process.ListFully(&m, work.Until(ctx, work.Unlimited))
	if _, ok := errors.AsType[*process.DeferError](err); ok {
		return nil, fmt.Errorf("this model cannot be written as %s: %w", o.Format, err)
	} else if err != nil {
		return nil, err
	}
	notes = differences(&m, o.Format)
	for _, note := range notes {
		if form, ok := comments[o.Format]; ok {
			fmt.Fprintf(w, form, note)
		}
	}
	switch sys := listing.System; o.Format {
	case FSA:
		return notes, fsa.Write(w, sys)
	case DOT:
		return notes, dot.Write(w, sys)
	case Promela:
		return notes, promela.Write(w, sys, cmp.Or(o.Bound, promelaBound))
	case AIGER:
		return notes, encode.WriteAIGER(ctx, w, sys, max(1, o.K))
	default:
		return notes, bmc.WriteDIMACS(ctx, w, sys, max(1, o.K), cmp.Or(o.Depth, bmc.DefaultDepth))
	}
}

// obstacle says why a format cannot hold the model, or is "" if it can.
func obstacle(m *process.Model, format Format) string {
	switch {
	case format == FSA && m.Defers():
		return "in that format a process takes only the oldest message of a queue, so it has no `defer`"
	case format == FSA && m.Queues == ir.Channels:
		return "that format has one queue for each pair of processes, and the model's numbered channels are not so"
	case (format == AIGER || format == DIMACS) && m.Queues != ir.Mailbox && m.Queues != ir.Pairwise:
		return "it holds rounds of k messages, which are defined only for mailboxes and pairwise queues"
	}
	return ""
}

func differences(m *process.Model, format Format) (notes []string) {
	checks := format != FSA && format != DOT
	switch {
	case m.Defers() && checks:
		notes = append(notes, "Each process keeps the messages that it defers in a list of limited length. A run that overfills one counts as a fault here, though it is none in the model.")
	case m.Defers():
		notes = append(notes, "Each process keeps the messages that it defers in a list of limited length, which its states show.")
	}
	var promises []string
	for _, p := range m.Properties {
		if p.Kind == ir.Eventually {
			promises = append(promises, p.Name)
		}
	}
	if promises != nil && format != DOT {
		notes = append(notes, fmt.Sprintf("The export has no fairness, so it leaves out eventually %s.", words.List(promises, "and")))
	}
	if m.Properties[ir.Deadlock].Advisory && format != DOT {
		notes = append(notes, "A deadlock, an orphan or a refused message counts as a fault here, though a check of this model only warns of them.")
	}
	return notes
}
