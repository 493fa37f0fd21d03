package built

import (
	"cmp"
	"fmt"
	"slices"

	"symsync/ir"
)

// Admit validates a system, checks that its results can be told in words, and returns a copy that
// later changes do not touch. A state without a name is called by its number.
func Admit(sys *ir.System) (*ir.System, error) {
	if err := Validate(sys); err != nil {
		return nil, err
	}
	for i, part := range sys.Parts {
		if part.Kind > ir.MessagePart {
			return nil, fmt.Errorf("Parts[%d].Kind: %d is no kind of part", i, part.Kind)
		}
	}
	if err := cmp.Or(checkNames(sys), checkAssertions(sys)); err != nil {
		return nil, err
	}
	return clone(sys), nil
}

// checkNames makes sure that a witness, which has only names, means one thing.
func checkNames(sys *ir.System) error {
	first := map[string]int{}
	for i, p := range sys.Processes {
		if other, taken := first[p.Name]; taken {
			return fmt.Errorf("Processes[%d].Name: process %d is called %q too", i, other, p.Name)
		} else if first[p.Name] = i; p.Name == "" {
			return fmt.Errorf("Processes[%d].Name: it is empty", i)
		}
	}
	if l := slices.Index(sys.Labels, ""); l >= 0 {
		return fmt.Errorf("Labels[%d]: it is empty", l)
	}
	return nil
}

// checkAssertions pairs failed states with assertions. A failed process counts as neither waiting nor
// finished, so a failure that no assertion reported would pass as safe.
func checkAssertions(sys *ir.System) error {
	type place struct{ process, state int }
	owner := map[place]int{}
	for i, claim := range sys.Claims {
		if claim.Kind != ir.Assertion {
			continue
		}
		err := ir.Fold(claim.Target, func(f *ir.Formula, args []error) error {
			if f.Op != ir.In && f.Op != ir.Or {
				return fmt.Errorf("an Assertion takes only In and Or; for any other condition use an Invariant")
			}
			for s, marked := range f.States {
				if !marked {
					continue
				}
				at := place{int(f.Process), s}
				if sys.Processes[at.process].States[s].Failure == "" {
					return fmt.Errorf("it marks Processes[%d].States[%d], which has no Failure", at.process, s)
				} else if other, taken := owner[at]; taken && other != i {
					return fmt.Errorf("it marks Processes[%d].States[%d], as Claims[%d] does", at.process, s, other)
				}
				owner[at] = i
			}
			return cmp.Or(args...)
		})
		if err != nil {
			return fmt.Errorf("Claims[%d].Target: %w", i, err)
		}
	}
	for p, process := range sys.Processes {
		for s, state := range process.States {
			if _, owned := owner[place{p, s}]; state.Failure != "" && !owned {
				return fmt.Errorf("Processes[%d].States[%d].Failure: no Assertion among the Claims marks this state", p, s)
			}
		}
	}
	return nil
}

func clone(original *ir.System) *ir.System {
	sys := *original
	own(&sys.Labels)
	own(&sys.Lanes)
	own(&sys.Parts)
	for p := range own(&sys.Processes) {
		process := &sys.Processes[p]
		own(&process.Vars)
		for s := range own(&process.States) {
			state := &process.States[s]
			state.Name = cmp.Or(state.Name, fmt.Sprint(s))
			own(&state.Values)
			own(&state.Covers)
			for t := range own(&state.Out) {
				own(&state.Out[t].Covers)
			}
		}
	}
	copies := map[*ir.Formula]*ir.Formula{nil: nil} // shared by all claims, as the originals may be
	var copyOf func(f *ir.Formula) *ir.Formula
	copyOf = func(f *ir.Formula) *ir.Formula {
		if _, done := copies[f]; !done {
			c := *f
			own(&c.States)
			for i, arg := range own(&c.Args) {
				c.Args[i] = copyOf(arg)
			}
			copies[f] = &c
		}
		return copies[f]
	}
	for i, claim := range own(&sys.Claims) {
		sys.Claims[i].Target = copyOf(claim.Target)
	}
	return &sys
}

// own replaces a list with a copy, and returns that.
func own[T any](list *[]T) []T {
	*list = slices.Clone(*list)
	return *list
}
