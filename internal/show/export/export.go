// Package export writes a model for other tools. Each format has a folder here, but for automata,
// which are written beside their reader, and AIGER and DIMACS, which encode and bmc write.
package export

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"symsync/bmc"
	"symsync/encode"
	"symsync/internal/read/fsa"
	"symsync/internal/show/export/dot"
	"symsync/internal/show/export/promela"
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
	Bound  int // the length of Spin's queues
	K      int // for AIGER and DIMACS
	Depth  int // for DIMACS
}

const promelaBound = 4

// Write exports a system. After an error, what it wrote is of no use.
func Write(ctx context.Context, w io.Writer, sys *ir.System, o Options) error {
	switch o.Format {
	case FSA:
		return fsa.Write(w, sys)
	case DOT:
		return dot.Write(w, sys)
	}
	if sys.Queues != ir.Mailbox && sys.Queues != ir.Pairwise {
		return fmt.Errorf("%s can be written only for mailbox or pairwise queues, not for %v", o.Format, sys.Queues)
	}
	if o.Format == Promela {
		return promela.Write(w, sys, cmp.Or(o.Bound, promelaBound))
	}
	if o.Format == AIGER {
		return encode.WriteAIGER(ctx, w, sys, max(1, o.K))
	}
	return bmc.WriteDIMACS(ctx, w, sys, max(1, o.K), cmp.Or(o.Depth, bmc.DefaultDepth))
}
