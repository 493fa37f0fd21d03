package program

import (
	"context"
	"fmt"

	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// Meter counts the compiler's work, and ends it past the limit or once the context is done.
// A step is some nanoseconds of time, or a byte or two of memory. A nil Meter counts nothing.
type Meter struct {
	ctx         context.Context
	spent, next int64
}

// NewMeter starts a count.
func NewMeter(ctx context.Context) *Meter { return &Meter{ctx: ctx} }

type halt struct{ err error }

// Excess is the error for a model past one of the limits. It says which.
type Excess string

func (e Excess) Error() string { return string(e) }

// Exceed ends the work inside Run with an Excess.
func Exceed(format string, args ...any) { panic(halt{Excess(fmt.Sprintf(format, args...))}) }

// Run runs work that spends. It returns an Excess or the context's cause if that was cut short.
func Run(work func()) error {
	h, _ := syntax.Catch[halt](work)
	return h.err
}

// Spend counts steps. It must be called inside Run.
func (m *Meter) Spend(steps int) {
	if m != nil {
		if m.spent += int64(steps); m.spent > m.next {
			m.look()
		}
	}
}

func (m *Meter) look() {
	const between = 1 << 16
	m.next = m.spent + between
	if m.ctx.Err() != nil {
		panic(halt{context.Cause(m.ctx)})
	}
	if m.spent > limits.CompileSteps {
		Exceed("takes more than %d steps to compile, which is the limit", limits.CompileSteps)
	}
}
