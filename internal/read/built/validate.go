// Package built admits a system that a Go program has built with package ir. It plays the part
// that a reader plays for text: whatever passes here, no search may stumble over.
package built

import (
	"cmp"
	"errors"
	"fmt"

	"symsync/internal/read/limits"
	"symsync/ir"
)

// Validate checks that every number in a system names something, and that it is within the limits.
// An error starts with the path of the field at fault.
func Validate(sys *ir.System) error {
	switch {
	case sys == nil:
		return errors.New("no system was given")
	case len(sys.Processes) == 0:
		return errors.New("Processes: a system needs at least one")
	case len(sys.Processes) > limits.Processes:
		return tooMany("Processes", limits.Processes)
	case len(sys.Labels) > limits.MessageKinds:
		return tooMany("Labels", limits.MessageKinds)
	case sys.Queues > ir.Channels:
		return fmt.Errorf("Queues: %d is no kind of queue", uint8(sys.Queues))
	case sys.Queues != ir.Channels && sys.Lanes != nil:
		return fmt.Errorf("Lanes: only Channels have lanes, and Queues is %v", sys.Queues)
	case sys.Queues == ir.Channels && len(sys.Lanes) != len(sys.Labels):
		return fmt.Errorf("Lanes: there are %d, but each of the %d labels needs one", len(sys.Lanes), len(sys.Labels))
	}
	for l, lane := range sys.Lanes {
		if lane < 0 || lane >= limits.MessageKinds {
			return fmt.Errorf("Lanes[%d]: %d is not between 0 and %d", l, lane, limits.MessageKinds-1)
		}
	}
	states, transitions := 0, 0
	for i := range sys.Processes {
		p := &sys.Processes[i]
		if err := validateProcess(sys, p); err != nil {
			return fmt.Errorf("Processes[%d].%w", i, err)
		}
		states += len(p.States)
		for s := range p.States {
			transitions += len(p.States[s].Out)
		}
		if states > limits.SystemStates {
			return tooMany("Processes: the states of all", limits.SystemStates)
		} else if transitions > limits.Transitions {
			return tooMany("Processes: the transitions of all", limits.Transitions)
		}
	}
	f := formulas{sys, map[*ir.Formula]bool{}}
	for i, claim := range sys.Claims {
		if err := f.validateClaim(claim); err != nil {
			return fmt.Errorf("Claims[%d].%w", i, err)
		}
	}
	return nil
}

func tooMany(what string, limit int) error {
	return fmt.Errorf("%s: there are more than the limit of %d", what, limit)
}

// indexes checks a field that holds an index into a list of this length.
func indexes[ID ~int32](field string, id ID, list string, length int) error {
	if id < 0 || int(id) >= length {
		return fmt.Errorf("%s: %d is no index into %s, of length %d", field, id, list, length)
	}
	return nil
}

func validateProcess(sys *ir.System, p *ir.Process) error {
	if len(p.States) > limits.LocalStates {
		return tooMany("States", limits.LocalStates)
	}
	if err := indexes("Initial", p.Initial, "the process's States", len(p.States)); err != nil {
		return err
	}
	for i := range p.States {
		if err := validateState(sys, p, &p.States[i]); err != nil {
			return fmt.Errorf("States[%d].%w", i, err)
		}
	}
	return nil
}

func validateState(sys *ir.System, p *ir.Process, s *ir.State) error {
	if len(s.Values) != len(p.Vars) {
		return fmt.Errorf("Values: there are %d, but the process has %d Vars", len(s.Values), len(p.Vars))
	}
	if s.Failure != "" && len(s.Out) > 0 {
		return errors.New("Out: a state with a Failure has stopped, and can have no transitions")
	}
	for i := range s.Out {
		if err := validateTransition(sys, p, &s.Out[i]); err != nil {
			return fmt.Errorf("Out[%d].%w", i, err)
		}
	}
	return validateCovers(sys, s.Covers)
}

func validateTransition(sys *ir.System, p *ir.Process, t *ir.Transition) error {
	switch {
	case t.Op > ir.Silent:
		return fmt.Errorf("Op: %d is no operation", uint8(t.Op))
	case t.Lost && t.Op != ir.Silent:
		return fmt.Errorf("Lost: the loss of a message is a silent transition, not a %v", t.Op)
	case t.Op == ir.Silent && !t.Lost:
		if t.Peer != 0 || t.Label != 0 {
			return errors.New("Action: a silent transition has no Peer or Label, unless it is Lost")
		}
	default:
		if err := cmp.Or(indexes("Peer", t.Peer, "Processes", len(sys.Processes)), indexes("Label", t.Label, "Labels", len(sys.Labels))); err != nil {
			return err
		}
	}
	return cmp.Or(indexes("To", t.To, "the process's States", len(p.States)), validateCovers(sys, t.Covers))
}

func validateCovers(sys *ir.System, covers []ir.PartID) error {
	for _, part := range covers {
		if err := indexes("Covers", part, "Parts", len(sys.Parts)); err != nil {
			return err
		}
	}
	return nil
}

type formulas struct {
	sys  *ir.System
	done map[*ir.Formula]bool // false while its operands are being visited
}

func (fs formulas) validateClaim(claim ir.Property) error {
	if claim.Kind != ir.Assertion && claim.Kind != ir.Invariant && claim.Kind != ir.Reachable {
		return errors.New("Kind: a claim must be an Assertion, an Invariant or Reachable")
	}
	if err := fs.validate(claim.Target, 0); err != nil {
		return fmt.Errorf("Target: %w", err)
	}
	return nil
}

// deepest keeps the recursions over a formula within the stack of a 32-bit machine.
const deepest = 1 << 18

func (fs formulas) validate(f *ir.Formula, depth int) error {
	done, seen := fs.done[f]
	switch {
	case done:
		return nil
	case seen:
		return errors.New("a formula is among its own operands")
	case f == nil:
		return errors.New("a formula is nil")
	case depth > deepest:
		return fmt.Errorf("a formula is nested more than %d deep", deepest)
	case len(fs.done) >= 2*limits.FormulaNodes:
		return tooMany("the nodes of all formulas", 2*limits.FormulaNodes)
	case f.Op > ir.Or:
		return fmt.Errorf("%d is no connective", f.Op)
	case f.Op == ir.Not && len(f.Args) != 1:
		return fmt.Errorf("a Not takes one operand, not %d", len(f.Args))
	case f.Op != ir.In && f.States != nil:
		return errors.New("only an In has States")
	case f.Op == ir.In:
		if len(f.Args) > 0 {
			return errors.New("a formula has operands, but its Op is In")
		}
		if err := indexes("the Process of an In", f.Process, "Processes", len(fs.sys.Processes)); err != nil {
			return err
		}
		if want := len(fs.sys.Processes[f.Process].States); len(f.States) != want {
			return fmt.Errorf("the States of an In have length %d, but process %d has %d states", len(f.States), f.Process, want)
		}
	}
	fs.done[f] = false
	for _, arg := range f.Args {
		if err := fs.validate(arg, depth+1); err != nil {
			return err
		}
	}
	fs.done[f] = true
	return nil
}
