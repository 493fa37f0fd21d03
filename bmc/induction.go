package bmc

import (
	"context"
	"errors"
	"slices"

	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// shortcuts says at which depths a search tries to spare itself work, and how much it spends on that.
// A small system has its invariants at once. For a large one they pay only in a deep search.
var shortcuts = map[int]struct {
	forInvariants work.Units
	steps         []int // of the inductions; their clauses grow with the square
}{
	6:  {300 * work.Millisecond, []int{1, 4}},
	8:  {0, []int{8}},
	12: {work.Unlimited, []int{2}},
	16: {0, []int{16}},
}

// A search that ends by this depth is over before a shortcut could pay.
const shallow = 8

// Past these sizes, an early try for invariants and a long induction are wasted.
const fewAtoms, fewGates = 150, 2000

// shortcut finds invariants, and with their help drops the goals that no longer run can reach.
func (s *search) shortcut(ctx context.Context) error {
	plan := shortcuts[s.summary.Depth]
	if small := len(s.pairs.atoms) <= fewAtoms; !s.pairs.closed && (small && plan.forInvariants > 0 || plan.forInvariants == work.Unlimited) {
		if err := s.within(plan.forInvariants, func(meter *work.Meter) error { return s.pairs.close(ctx, meter) }); err != nil || !s.pairs.closed {
			return err
		}
		s.known = s.pairs.exclusions()
		for _, f := range s.frames {
			s.assert(f.all(s.known)...)
		}
	}
	for _, n := range plan.steps {
		if s.pairs.closed && len(s.open) > 0 && (n <= 2 || s.machine.Circuit.Size() <= fewGates) {
			if err := s.within(inductionWork, func(meter *work.Meter) error { return s.induct(ctx, meter, n) }); err != nil {
				return err
			}
		}
	}
	return nil
}

const inductionWork = 40 * work.Millisecond

// within gives up a part of the work at its budget, which is no error.
func (s *search) within(budget work.Units, part func(*work.Meter) error) (err error) {
	if halted := work.Run(func() { err = part(s.Meter.Within(budget)) }); halted != nil && !errors.Is(halted, work.ErrBudget) {
		return halted
	}
	return err
}

// induct drops each goal that cannot first be met after n steps through different configurations,
// wherever those start. A shortest run to it would end in such steps, unless it had fewer than n, and
// the search has ruled those out.
func (s *search) induct(ctx context.Context, meter *work.Meter, n int) error {
	m, solver := s.machine, &sat.Embedded{Meter: meter}
	u, known := unrollFromAnywhere(m, meter, solver.Add), s.pairs.exclusions()
	u.assert(u.last().all(append(m.Valid(), known...))...)
	for range n {
		u.extend(m.Moves)
		u.assert(u.last().all(known)...)
		for _, earlier := range u.frames[:len(u.frames)-1] {
			u.assert(u.differ(earlier, u.last()))
		}
	}
	// All literals come first, since the embedded solver starts again for new variables.
	questions := make([][]sat.Lit, len(s.open))
	for i, g := range s.open {
		for depth, f := range u.frames {
			questions[i] = append(questions[i], u.literal(f(g.target).When(depth == n)))
		}
	}
	for i, question := range slices.Backward(questions) {
		model, err := solver.Solve(ctx, question...)
		if err != nil {
			return err
		}
		if model == nil {
			s.drop(s.open[i])
		}
	}
	return nil
}

func (u *unrolling) differ(a, b frame) circuit.Lit {
	var same []circuit.Lit
	for bit := range symbolic.Bit(len(u.machine.BlockOf)) {
		now := u.machine.Circuit.Var(bit.Now())
		same = append(same, u.circuit.Equal(a(now), b(now)))
	}
	return u.circuit.And(same...).Not()
}
