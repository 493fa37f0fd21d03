package encode

import (
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
)

// Atoms lists every value of every field, or nothing if there are more than the most.
func (m *machine) Atoms(most int) []symbolic.Atom {
	var atoms []symbolic.Atom
	for group, f := range m.fields {
		if f.size <= 1 {
			continue
		}
		if len(atoms)+f.size > most {
			return nil
		}
		for value := range f.size {
			atoms = append(atoms, symbolic.Atom{Holds: m.is(m.now(f), value), Group: group})
		}
	}
	return atoms
}

// Valid says that each field's bits stand for one of its values.
func (m *machine) Valid() []circuit.Lit {
	var all []circuit.Lit
	for _, f := range m.fields {
		all = append(all, m.atMost(m.now(f), constant(f.size-1, widthOf(f.size))))
	}
	return all
}
