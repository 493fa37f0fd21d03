package bmc

import (
	"context"
	"slices"

	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// configuration has a byte, 0 or 1, for each of a machine's bits.
type configuration string

// census lists the configurations within a depth, breadth first, by asking the solver for the
// successors of each. An unrolling pays for every path to a configuration, and a census only for the
// first. No run within the depth reaches a goal that holds in none of them.
type census struct {
	machine *symbolic.Machine
	depths  map[configuration]int
	waiting []configuration
	unmet   []goal

	from, spent work.Units // the count of the search's meter at which its turns begin, and their sum
}

const (
	headStart         = 500 * work.Millisecond // for invariants and induction, which end most small searches sooner
	maxConfigurations = 100_000                // a system with more is left to the unrolling
)

func newCensus(m *symbolic.Machine, goals []goal) *census {
	return &census{machine: m, depths: map[configuration]int{}, unmet: slices.Clone(goals)}
}

func (c *census) bytes() int {
	if c == nil {
		return 0
	}
	return len(c.depths) * (len(c.machine.BlockOf) + 64)
}

// count gives the census as much work as the rest of the search has had, and drops the goals that it rules out.
func (s *search) count(ctx context.Context, depth int) error {
	c, before := s.census, s.Meter.Spent()
	budget := before - c.from - 2*c.spent
	if budget <= 0 {
		return nil
	}
	defer func() { c.spent += s.Meter.Spent() - before }()
	return s.within(budget, func(meter *work.Meter) error {
		unreached, err := c.take(ctx, meter, depth)
		for _, g := range unreached {
			s.drop(g)
		}
		s.census = nil // only a halted one goes on
		return err
	})
}

// take returns goals that no run within the depth reaches. If the meter halts it, another call goes on
// from there. It gives up at a violation, since the unrolling will end there.
func (c *census) take(ctx context.Context, meter *work.Meter, depth int) (unreached []goal, err error) {
	if len(c.depths) == 0 {
		solver := &sat.Embedded{Meter: meter}
		initial, err := ends(ctx, solver, newUnrolling(c.machine, meter, solver.Add))
		if err != nil || c.enter(initial, 0) {
			return nil, err
		}
	}
	for ; len(c.waiting) > 0 && c.depths[c.waiting[0]] < depth; c.waiting = c.waiting[1:] {
		next, err := c.successors(ctx, meter, c.waiting[0])
		if err != nil || c.enter(next, c.depths[c.waiting[0]]+1) {
			return nil, err
		}
	}
	return c.unmet, nil
}

// enter adds the configurations that are new, and reports whether to give up.
func (c *census) enter(found []configuration, depth int) (futile bool) {
	for _, f := range found {
		if _, known := c.depths[f]; known {
			continue
		}
		c.depths[f], c.waiting = depth, append(c.waiting, f)
		holds := circuit.Evaluator(c.machine.Circuit, func(v circuit.Var) bool { return f[symbolic.BitOf(v)] == 1 })
		c.unmet = slices.DeleteFunc(c.unmet, func(g goal) bool {
			met := holds(g.target)
			futile = futile || met && g.id == engine.Violation
			return met
		})
	}
	return futile || len(c.unmet) == 0 || len(c.depths) > maxConfigurations
}

// successors folds the configuration into the step, which leaves the solver a small formula.
func (c *census) successors(ctx context.Context, meter *work.Meter, of configuration) ([]configuration, error) {
	bits := make([]circuit.Lit, len(of))
	for b := range bits {
		bits[b] = circuit.Const(of[b] == 1)
	}
	solver := &sat.Embedded{Meter: meter}
	u := unrollFromAnywhere(c.machine, meter, solver.Add)
	u.frames[0] = u.newFrame(bits)
	u.extend(c.machine.Moves)
	return ends(ctx, solver, u)
}

// ends lists the configurations in which an unrolling can end.
func ends(ctx context.Context, solver sat.Solver, u *unrolling) (all []configuration, err error) {
	bits := make([]sat.Lit, len(u.machine.BlockOf))
	for b := range bits {
		bits[b] = u.literal(u.last()(u.machine.Circuit.Var(symbolic.Bit(b).Now())))
	}
	for {
		model, err := solver.Solve(ctx)
		if model == nil {
			return all, err
		}
		values, different := make([]byte, len(bits)), slices.Clone(bits)
		for b, l := range bits {
			if model.Holds(l) {
				values[b], different[b] = 1, -l
			}
		}
		all = append(all, configuration(values))
		solver.Add(different...)
	}
}
