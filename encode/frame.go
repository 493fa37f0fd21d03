package encode

import (
	"slices"

	"symsync/internal/search/exchanges/circuit"
)

// frame is a configuration while an exchange is applied to it.
type frame struct {
	*encoding
	guards  []circuit.Lit
	written []*field
	values  map[*field]number // of the written fields
	// cut ends a stage: what is written so far becomes current. It may do nothing.
	cut func()
}

func (e *encoding) newFrame() *frame {
	return &frame{encoding: e, values: map[*field]number{}, cut: func() {}}
}

func (f *frame) require(condition circuit.Lit) {
	if condition != circuit.True {
		f.guards = append(f.guards, condition)
	}
}

func (f *frame) forbid(all ...circuit.Lit) { f.require(f.Circuit.And(all...).Not()) }

func (f *frame) get(of *field) number {
	if value, ok := f.values[of]; ok {
		return value
	}
	return f.now(of)
}

// has reads a one-bit field. One that is absent is never set.
func (f *frame) has(of *field) circuit.Lit {
	if of == nil {
		return circuit.False
	}
	return f.get(of)[0]
}

func (f *frame) set(of *field, value number) {
	if slices.Equal(value, f.get(of)) {
		return
	}
	if _, ok := f.values[of]; !ok {
		f.written = append(f.written, of)
	}
	f.values[of] = value
}

// add sets a one-bit field if all the conditions hold.
func (f *frame) add(of *field, all ...circuit.Lit) {
	if of != nil {
		f.set(of, number{f.Circuit.Or(f.has(of), f.Circuit.And(all...))})
	}
}

// choose lets a field take any value that the guards allow if the condition holds.
// Otherwise it stays. The choice is the field's own next variables.
func (f *frame) choose(of *field, condition circuit.Lit) number {
	if condition == circuit.False {
		return f.get(of)
	}
	next := f.next(of)
	if condition != circuit.True {
		for i, old := range f.get(of) {
			f.forbid(condition.Not(), old, next[i].Not())
			f.forbid(condition.Not(), old.Not(), next[i])
		}
	}
	f.set(of, next)
	return next
}
