// Package expand runs a program's code on every value that it can meet, and so lists each
// process's local states and transitions.
//
// A local state is a point where a process waits, is about to send, or has failed, together with
// the values that are live there. A receive is listed only for a message that its sender has been
// seen to send, so the processes are expanded together, up to a fixpoint.
package expand

import (
	"cmp"
	"errors"
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// What the meter is charged for keeping things, beyond their slots.
const (
	entryCost = 40 // one entry of a table
	stateCost = 80
)

type builder struct {
	program   *program.Program
	meter     *program.Meter
	sys       *ir.System
	runner    runner
	processes []*process
	labels    map[string]ir.LabelID
	sent      map[wire]bool
	sites     map[siteKey]site

	unexpanded  []localState
	undelivered []offer
	states      int
	transitions int
	busy        *process // the one being worked on, which is blamed if a limit is met
}

type localState struct {
	process *process
	id      ir.StateID
}

// System expands the program.
func System(meter *program.Meter, checked *program.Program) (*ir.System, error) {
	for _, f := range checked.Families {
		for _, s := range f.States {
			if i := slices.IndexFunc(s.Handlers, func(h program.Handler) bool { return h.Defers }); i >= 0 {
				return nil, checked.File.Errorf(s.Handlers[i].Pos, "`defer` cannot be checked yet")
			}
		}
		if i := slices.IndexFunc(f.Code, func(in program.Instr) bool { return in.Message != nil && in.Message.Lossy }); i >= 0 {
			return nil, checked.File.Errorf(f.Code[i].Pos, "a lossy message cannot be checked yet")
		}
	}
	if i := slices.IndexFunc(checked.Claims, func(c program.Claim) bool { return c.Kind == ir.Eventually }); i >= 0 {
		return nil, checked.File.Errorf(checked.Claims[i].Pos, "`eventually` cannot be checked yet")
	}
	b := &builder{
		program: checked, meter: meter, runner: runner{Machine: program.Machine{Meter: meter}},
		sys:    &ir.System{File: checked.File, Queues: ir.Mailbox, InLanguage: true, Parts: checked.Parts, Processes: make([]ir.Process, len(checked.Processes))},
		labels: map[string]ir.LabelID{}, sent: map[wire]bool{}, sites: map[siteKey]site{},
	}
	err := program.Run(b.automata)
	if excess, ok := errors.AsType[program.Excess](err); ok {
		return nil, b.busy.blame(excess)
	} else if err != nil {
		return nil, err
	}
	claims := newEncoder(b)
	for _, claim := range checked.Claims {
		err := program.Run(func() {
			property := claims.property(claim)
			b.sys.Claims = append(b.sys.Claims, property)
			if flaw := claims.flaw(property); flaw != "" {
				b.sys.Parts = append(b.sys.Parts, ir.Part{Kind: ir.GoalPart, Name: claim.Name + ": " + flaw, Pos: claim.Pos})
			}
		})
		if excess, ok := errors.AsType[program.Excess](err); ok {
			return nil, checked.File.Errorf(claim.Pos, "with %s the model %s; use fewer nested quantifiers or smaller ranges", claim.Name, excess)
		} else if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(b.sys.Claims, func(x, y ir.Property) int {
		return cmp.Or(syntax.ComparePos(x.Pos, y.Pos), cmp.Compare(x.Name, y.Name))
	})
	return b.sys, nil
}

func (b *builder) automata() {
	families := map[*program.Family]*family{}
	for id, member := range b.program.Processes {
		if families[member.Family] == nil {
			families[member.Family] = &family{Family: member.Family}
		}
		b.processes = append(b.processes, newProcess(b, ir.ProcessID(id), families[member.Family]))
	}
	for _, b.busy = range b.processes {
		b.busy.start()
	}
	for len(b.unexpanded)+len(b.undelivered) > 0 {
		for ; len(b.unexpanded) > 0; b.unexpanded = b.unexpanded[1:] {
			b.busy = b.unexpanded[0].process
			b.busy.expand(b.unexpanded[0].id)
		}
		for ; len(b.undelivered) > 0; b.undelivered = b.undelivered[1:] {
			b.busy = b.processes[b.undelivered[0].To]
			b.busy.deliver(b.undelivered[0])
		}
	}
	for _, b.busy = range b.processes {
		b.busy.listen()
		b.busy.settleIdling()
		b.busy.tidy()
	}
	b.assertions()
}
