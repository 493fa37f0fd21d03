// Package work counts what a search does, so that budgets mean the same on every machine. The
// count is also where a search is paused and stopped.
package work

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
)

// Units measure work. One is about a nanosecond on a current core.
type Units int64

// Amounts of work, by about how long they take.
const (
	Millisecond Units = 1e6
	Second      Units = 1e9
	Unlimited   Units = math.MaxInt64 / 2
)

// A Meter counts the work of one goroutine. A nil Meter counts nothing, and never stops.
type Meter struct {
	spent, next Units
	ask         func(spent Units) (more Units, err error)

	// Memory is the limit on the whole program, or 0. A search may trade speed for room below it.
	Memory uint64

	// What the search shows to other goroutines: its progress, and the memory that it holds.
	K, States, Nodes, Depth, Bytes atomic.Uint64
	phase                          atomic.Pointer[string]
}

// NewMeter starts a count. Whenever the work allowed so far is done, it asks for more. That call
// may block until the next turn, and stops the work by returning an error.
func NewMeter(ask func(spent Units) (more Units, err error)) *Meter { return &Meter{ask: ask} }

// ErrBudget stops work that has used up its budget.
var ErrBudget = errors.New("the budget is spent")

// Until returns a meter that stops once the context is done or the budget is spent.
func Until(ctx context.Context, budget Units) *Meter {
	return NewMeter(func(spent Units) (Units, error) {
		if spent > budget {
			return 0, ErrBudget
		}
		return min(Millisecond, budget-spent), context.Cause(ctx)
	})
}

// Within returns a meter for a part of the work. It passes its count on to this one, and stops
// when this one does or when its own budget is spent.
func (m *Meter) Within(budget Units) *Meter {
	var passed Units
	return NewMeter(func(spent Units) (Units, error) {
		err := m.Charge(spent - passed)
		if passed = spent; err == nil && spent > budget {
			err = ErrBudget
		}
		return Millisecond / 10, err
	})
}

// Share is a part of the memory limit in bytes, but at most so many.
func (m *Meter) Share(parts, most int) int {
	if m == nil || m.Memory == 0 {
		return most
	}
	return int(min(m.Memory/uint64(parts), uint64(most)))
}

// Spent is the work counted so far.
func (m *Meter) Spent() Units {
	if m == nil {
		return 0
	}
	return m.spent
}

// Charge counts work, and returns an error if the work is to stop.
func (m *Meter) Charge(n Units) error {
	if m == nil {
		return nil
	}
	if m.spent += n; m.spent > m.next {
		return m.renew()
	}
	return nil
}

// Spend is Charge for deep recursions: it stops the work with Halt.
func (m *Meter) Spend(n Units) {
	if m != nil {
		if m.spent += n; m.spent > m.next {
			m.renewOrHalt()
		}
	}
}

func (m *Meter) renew() error {
	more, err := m.ask(m.spent)
	if err == nil {
		m.next = m.spent + more
	}
	return err
}

func (m *Meter) renewOrHalt() {
	if err := m.renew(); err != nil {
		Halt(err)
	}
}

// Enter names the phase that begins.
func (m *Meter) Enter(phase string) {
	if m != nil {
		m.phase.Store(&phase)
	}
}

// Phase is the current phase.
func (m *Meter) Phase() string {
	if phase := m.phase.Load(); phase != nil {
		return *phase
	}
	return ""
}

type halt struct{ err error }

// Halt unwinds to the nearest Run, which returns the error.
func Halt(err error) { panic(halt{err}) }

// Run runs work that may Halt. What the work was changing at that moment must not be used again.
func Run(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			h, ok := cause.(halt)
			if !ok {
				panic(cause)
			}
			err = h.err
		}
	}()
	work()
	return nil
}
