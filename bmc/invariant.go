package bmc

import (
	"context"

	"symsync/bmc/internal/sat"
	"symsync/internal/search/exchanges/circuit"
	"symsync/internal/search/exchanges/symbolic"
	"symsync/internal/work"
)

// Unaided, a solver proves the same simple facts again at every depth. So a search finds the pairs of
// atoms that never hold together, and states those at each depth.
const maxAtoms = 400 // the work, and the clauses at each depth, grow with the square

// pairs records which atoms may hold together. It grows from the initial configurations, until no
// step leads from a configuration whose pairs are all possible to one with a new pair. That the
// other pairs never hold is then true at the start and kept by every step.
type pairs struct {
	machine  *symbolic.Machine
	atoms    []symbolic.Atom
	possible [][]bool
	closed   bool // every reachable configuration meets the exclusions
}

func newPairs(m *symbolic.Machine) *pairs {
	p := &pairs{machine: m, atoms: m.Atoms(maxAtoms)}
	for range p.atoms {
		p.possible = append(p.possible, make([]bool, len(p.atoms)))
	}
	return p
}

// close adds pairs until none is missing. If the meter halts it, another call goes on from there.
func (p *pairs) close(ctx context.Context, meter *work.Meter) error {
	if p.closed {
		return nil
	}
	solver := &sat.Embedded{Meter: meter}
	_, err := p.absorb(ctx, solver, newUnrolling(p.machine, meter, solver.Add))
	for grown := true; grown && err == nil; {
		solver = &sat.Embedded{Meter: meter}
		u := unrollFromAnywhere(p.machine, meter, solver.Add)
		u.assert(u.last().all(append(p.exclusions(), p.machine.Valid()...))...)
		u.extend(p.machine.Moves)
		grown, err = p.absorb(ctx, solver, u)
	}
	p.closed = err == nil
	return err
}

// partners lists the atoms, up to a itself, that are not yet known to hold with it.
func (p *pairs) partners(a int) []int {
	var found []int
	for b := range a + 1 {
		if !p.possible[a][b] && (a == b || p.atoms[a].Group != p.atoms[b].Group) {
			found = append(found, b)
		}
	}
	return found
}

func (p *pairs) exclusions() []circuit.Lit {
	var all []circuit.Lit
	for a, atom := range p.atoms {
		for _, b := range p.partners(a) {
			if a == b || p.possible[a][a] && p.possible[b][b] {
				all = append(all, p.machine.Circuit.And(atom.Holds, p.atoms[b].Holds).Not())
			}
		}
	}
	return all
}

// absorb adds all pairs that the unrolling's last frame allows, and reports whether one was new.
func (p *pairs) absorb(ctx context.Context, solver sat.Solver, u *unrolling) (grown bool, err error) {
	holds, novel := make([]sat.Lit, len(p.atoms)), make([]sat.Lit, len(p.atoms))
	for a, atom := range p.atoms {
		holds[a], novel[a] = u.literal(u.last()(atom.Holds)), u.fresh()
		solver.Add(-novel[a], holds[a])
	}
	solver.Add(novel...)
	narrow := func(a int) {
		clause := []sat.Lit{-novel[a]}
		for _, b := range p.partners(a) {
			clause = append(clause, holds[b])
		}
		solver.Add(clause...)
	}
	for a := range p.atoms {
		narrow(a)
	}
	for ; ; grown = true {
		model, err := solver.Solve(ctx)
		if model == nil {
			return grown, err
		}
		for a := range p.atoms {
			changed := false
			for b := 0; b <= a && model.Holds(holds[a]); b++ {
				if model.Holds(holds[b]) && !p.possible[a][b] {
					p.possible[a][b], changed = true, true
				}
			}
			if changed {
				narrow(a)
			}
		}
	}
}
