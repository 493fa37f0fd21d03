package program

import (
	"context"
	"fmt"

	"symsync/internal/read/limits"
	"symsync/internal/work"
)

// Meter counts the steps of checking and running code, and ends a job that passes the limit.
// A step is some nanoseconds of time, or a byte or two of memory. A nil Meter counts nothing.
type Meter struct {
	// Blame, if set, turns an Excess into the error that ends the work.
	Blame func(Excess) error

	charge             func(work.Units)
	spent, paid, start int64
}

// Step is the work that a step stands for.
const Step work.Units = 3

// NewMeter starts a count that ends once the context is done.
func NewMeter(ctx context.Context) *Meter {
	return &Meter{charge: func(work.Units) {
		if ctx.Err() != nil {
			work.Halt(context.Cause(ctx))
		}
	}}
}

// Charging starts a count that passes its work on to a search's meter.
func Charging(meter *work.Meter) *Meter { return &Meter{charge: meter.Spend} }

// Excess is the error for a model past one of the limits. It says which.
type Excess string

func (e Excess) Error() string { return string(e) }

// Exceed ends the work inside Run with an Excess.
func Exceed(format string, args ...any) { work.Halt(Excess(fmt.Sprintf(format, args...))) }

// Exceed ends the work with the error that Blame makes of the excess.
func (m *Meter) Exceed(format string, args ...any) {
	if m != nil && m.Blame != nil {
		work.Halt(m.Blame(Excess(fmt.Sprintf(format, args...))))
	}
	Exceed(format, args...)
}

// Run runs work that spends. It returns an Excess or the context's cause if that was cut short.
func Run(job func()) error { return work.Run(job) }

// Begin starts a job, which has the whole limit to itself.
func (m *Meter) Begin() { m.start = m.spent }

// Spend counts steps. It must be called inside Run.
func (m *Meter) Spend(steps int) {
	const batch = 1 << 10
	if m != nil {
		if m.spent += int64(steps); m.spent > m.paid+batch {
			m.pay()
		}
	}
}

func (m *Meter) pay() {
	owed := m.spent - m.paid
	m.paid = m.spent
	m.charge(work.Units(owed) * Step)
	if m.spent-m.start > limits.CompileSteps {
		m.Exceed("takes more than %d steps to compile, which is the limit", limits.CompileSteps)
	}
}
