package encode

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
	"symsync/ir"
)

// WriteAIGER writes the system in the binary AIGER format, for hardware model checkers such as ABC.
// A step of the circuit is one exchange of at most k messages. Its one output can become true
// exactly if such steps lead to a fault, or show that the system is not k-synchronizable.
//
// Once the context is done, it returns the context's cause.
func WriteAIGER(ctx context.Context, w io.Writer, sys *ir.System, k int) error {
	return symbolic.Whole(ctx, sys, k, func(m *symbolic.Machine, bad circuit.Lit, meter *work.Meter) error {
		return writeAIGER(w, m, bad, meter)
	})
}

// Latches reset to 0, and there are no constraints, which ABC would not fold by itself: a step
// whose inputs break a guard changes nothing.
func writeAIGER(w io.Writer, m *symbolic.Machine, bad circuit.Lit, meter *work.Meter) error {
	g := &graph{circuit.New(meter), map[circuit.Var]circuit.Var{}, meter}
	c := g.circuit
	// A latch holds its bit, or the bit's negation if that starts as 1.
	now := func(b symbolic.Bit) circuit.Lit { return g.latch(int(b)).When(m.Start[b] != circuit.True) }
	step := g.copier(m, now)
	allowed, started := step(m.Circuit.And(m.Guards...)), circuit.True
	next := make([]circuit.Lit, len(m.Values))
	for b, value := range m.Values {
		next[b] = c.Ite(allowed, step(value), now(symbolic.Bit(b)))
	}
	if m.StartGuards != nil {
		// A choice of initial states takes a first step of its own.
		started = g.latch(len(next))
		choice := g.copier(m, func(b symbolic.Bit) circuit.Lit { return g.input(b.Next()) })
		for b, value := range m.Start {
			next[b] = c.Ite(started, next[b], choice(value))
		}
		next = append(next, c.Or(started, choice(m.Circuit.And(m.StartGuards...))))
	}
	for b, value := range m.Start {
		next[b] = next[b].When(value != circuit.True)
	}
	return g.write(w, next, c.And(started, step(bad)))
}

// graph is a circuit whose variables are latches, from 0 up, and inputs, from -1 down.
type graph struct {
	circuit *circuit.Circuit
	inputs  map[circuit.Var]circuit.Var // by the machine's variable
	meter   *work.Meter
}

func (g *graph) latch(n int) circuit.Lit { return g.circuit.Var(circuit.Var(n)) }

func (g *graph) input(v circuit.Var) circuit.Lit {
	if g.inputs[v] == 0 {
		g.inputs[v] = -1 - circuit.Var(len(g.inputs))
	}
	return g.circuit.Var(g.inputs[v])
}

func (g *graph) copier(m *symbolic.Machine, now func(symbolic.Bit) circuit.Lit) func(circuit.Lit) circuit.Lit {
	return circuit.Copier(m.Circuit, g.circuit, func(v circuit.Var) circuit.Lit {
		if b := symbolic.BitOf(v); int(b) < len(m.Values) && v == b.Now() {
			return now(b)
		}
		return g.input(v)
	})
}

// literal is twice a variable of the file, plus 1 if it is negated.
type literal uint64

// write numbers the inputs, then the latches, then the gates, as the binary format requires.
func (g *graph) write(w io.Writer, next []circuit.Lit, output circuit.Lit) error {
	var gates []byte
	inputs := len(g.inputs)
	last := literal(2 * (inputs + len(next)))
	and := func(a, b literal) literal {
		g.meter.Spend(30)
		last += 2
		gates = binary.AppendUvarint(gates, uint64(last-max(a, b)))
		gates = binary.AppendUvarint(gates, uint64(max(a, b)-min(a, b)))
		return last
	}
	translate := circuit.Translate(g.circuit, circuit.Algebra[literal]{
		Var: func(v circuit.Var) literal {
			if v < 0 {
				return literal(-2 * v)
			}
			return literal(2 * (inputs + 1 + int(v)))
		},
		Not: func(a literal) literal { return a ^ 1 },
		Ite: func(condition, then, otherwise literal) literal {
			if otherwise == 0 {
				return and(condition, then)
			}
			return and(and(condition, then)^1, and(condition^1, otherwise)^1) ^ 1
		},
	})
	var lines []byte
	for _, l := range append(next, output) {
		lines = fmt.Appendln(lines, translate(l))
	}
	vars := int(last / 2)
	_, err := fmt.Fprintf(w, "aig %d %d %d 1 %d\n%s%s", vars, inputs, len(next), vars-inputs-len(next), lines, gates)
	return err
}
