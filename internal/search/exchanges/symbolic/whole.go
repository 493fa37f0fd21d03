package symbolic

import (
	"context"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/reduced"
	"symsync/internal/work"
	"symsync/ir"
)

// Whole encodes a system for other tools, and gives it to write with a target: a fault of any kind,
// or a violation of k. The meter halts write once the context is done.
func Whole(ctx context.Context, sys *ir.System, k int, write func(m *Machine, target circuit.Lit, meter *work.Meter) error) error {
	if err := engine.Admits(sys, k); err != nil {
		return err
	}
	model, err := reduced.New(ctx, sys, true)
	if err != nil {
		return err
	}
	q := &engine.Query{Model: model, K: k, Off: engine.CoarseB, Goals: []engine.Goal{engine.Violation}, Meter: work.Until(ctx, work.Unlimited)}
	for id, property := range model.Properties {
		if property.Kind <= ir.Invariant {
			q.Goals = append(q.Goals, engine.Goal(id))
		}
	}
	m, err := NewMachine(q)
	if err != nil {
		return err
	}
	if halted := work.Run(func() {
		target := circuit.False
		for _, goal := range q.Goals {
			target = m.Circuit.Or(target, m.Goal(goal))
		}
		err = write(m, target, q.Meter)
	}); halted != nil {
		return halted
	}
	return err
}
