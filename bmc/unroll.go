package bmc

import (
	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/engine"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// unrolling is copies of a machine's step, end to end, in one circuit. Making a copy folds
// constants and shares equal gates.
type unrolling struct {
	clauser
	machine *symbolic.Machine
	meter   *work.Meter
	frames  []frame // by depth
	inputs  circuit.Var
}

// frame gives a machine's literal at one depth.
type frame func(circuit.Lit) circuit.Lit

func unrollFromAnywhere(m *symbolic.Machine, meter *work.Meter, add func(...sat.Lit)) *unrolling {
	u := &unrolling{clauser: clauser{circuit: circuit.New(meter)}, machine: m, meter: meter}
	u.add = func(clause ...sat.Lit) {
		meter.Spend(work.Units(60 + 20*len(clause)))
		add(clause...)
	}
	u.frames = []frame{u.newFrame(nil)}
	return u
}

// newUnrolling starts from the initial configurations.
func newUnrolling(m *symbolic.Machine, meter *work.Meter, add func(...sat.Lit)) *unrolling {
	u := unrollFromAnywhere(m, meter, add)
	u.assert(u.last().all(m.StartGuards)...)
	u.frames[0] = u.newFrame(u.last().all(m.Start))
	return u
}

// newFrame has the given values for the bits, and fresh inputs for all other variables.
func (u *unrolling) newFrame(bits []circuit.Lit) frame {
	return circuit.Copier(u.machine.Circuit, u.circuit, func(v circuit.Var) circuit.Lit {
		if b := symbolic.BitOf(v); int(b) < len(bits) && v == b.Now() {
			return bits[b]
		}
		u.inputs++
		return u.circuit.Var(u.inputs)
	})
}

func (f frame) all(lits []circuit.Lit) []circuit.Lit {
	copies := make([]circuit.Lit, len(lits))
	for i, l := range lits {
		copies[i] = f(l)
	}
	return copies
}

func (u *unrolling) last() frame { return u.frames[len(u.frames)-1] }

// extend adds a step that also meets a condition.
func (u *unrolling) extend(condition circuit.Lit) {
	// A step may fold to constants, and then makes no gate to charge for.
	u.meter.Spend(work.Units(10 * u.machine.Circuit.Size()))
	f := u.last()
	guards, bits := append(f.all(u.machine.Guards), f(condition)), f.all(u.machine.Values)
	// Later frames will use the bits, so they must not be folded away.
	u.expect(bits...)
	u.expect(bits...)
	u.assert(guards...)
	u.frames = append(u.frames, u.newFrame(bits))
}

func (u *unrolling) witness(value func(circuit.Lit) bool) *engine.Witness {
	w := &engine.Witness{}
	for _, f := range u.frames[:len(u.frames)-1] {
		w.Exchanges = append(w.Exchanges, u.machine.Exchanges(func(l circuit.Lit) bool { return value(f(l)) })...)
	}
	w.Final = u.machine.States(func(b symbolic.Bit) bool { return value(u.last()(u.machine.Circuit.Var(b.Now()))) })
	return w
}
