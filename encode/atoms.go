package encode

import "symsync/internal/search/exchanges/circuit"

// Atom says that a field has a value. Atoms of one group exclude each other.
type Atom struct {
	Holds circuit.Lit
	Group int
}

// Atoms lists every value of every field, or nothing if there are more than the most.
func (m *Machine) Atoms(most int) []Atom {
	var atoms []Atom
	for group, f := range m.fields {
		if f.size <= 1 {
			continue
		}
		if len(atoms)+f.size > most {
			return nil
		}
		for value := range f.size {
			atoms = append(atoms, Atom{m.is(m.now(f), value), group})
		}
	}
	return atoms
}

// Valid says that each field's bits stand for one of its values.
func (m *Machine) Valid() []circuit.Lit {
	var all []circuit.Lit
	for _, f := range m.fields {
		all = append(all, m.atMost(m.now(f), constant(f.size-1, widthOf(f.size))))
	}
	return all
}
