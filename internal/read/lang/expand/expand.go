// Package expand runs a program's code, to find each process's local states and their moves as a
// search asks for them.
//
// A local state is a point where a process waits, is about to send, or has failed, together with
// the values that are live there.
package expand

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// What the meter is charged for keeping things, beyond their slots.
const (
	entryCost = 40 // one entry of a table
	stateCost = 120
)

// compiled is what all explorers of a model share.
type compiled struct {
	*program.Program
	model      *process.Model
	families   map[*program.Family]*family
	conditions []*condition
	rules      map[program.Rule]ir.PropertyID
	excused    []ir.PartID // the parts that a constant switches off
	survey     atomic.Pointer[survey]
}

// Model prepares a program for its explorers. It runs none of its code.
func Model(meter *program.Meter, checked *program.Program) (*process.Model, error) {
	c := &compiled{Program: checked, families: map[*program.Family]*family{}, rules: map[program.Rule]ir.PropertyID{}}
	c.model = &process.Model{File: checked.File, Queues: ir.Mailbox, InLanguage: true, Parts: checked.Parts, Open: c.open}
	var own []process.Property
	last := checked.Families[0]
	err := program.Run(func() {
		own = c.assertions(meter)
		for _, last = range checked.Families {
			c.families[last] = newFamily(meter, last)
		}
	})
	if excess, ok := errors.AsType[program.Excess](err); ok {
		return nil, checked.File.Errorf(last.Pos, "%s %s; lower the model's constants", last.Name, excess)
	} else if err != nil {
		return nil, err
	}
	c.staticWarnings()
	for i := range checked.Claims {
		claim := &checked.Claims[i]
		err := program.Run(func() { own = append(own, c.property(meter, claim)) })
		if excess, ok := errors.AsType[program.Excess](err); ok {
			return nil, c.blameClaim(claim, excess)
		} else if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(own, func(x, y process.Property) int {
		return cmp.Or(syntax.ComparePos(x.Pos, y.Pos), cmp.Compare(x.Name, y.Name))
	})
	if slices.ContainsFunc(own, func(p process.Property) bool { return p.Kind == ir.Eventually }) {
		for _, f := range checked.Families {
			c.warnOfSilentLoops(f)
		}
	}
	c.model.Properties = process.Properties(own)
	for id, property := range c.model.Properties {
		if property.Kind == ir.Assertion {
			c.rules[program.Rule{Pos: property.Pos, Text: property.Name}] = ir.PropertyID(id)
			c.conditions[property.Target].fails = ir.PropertyID(id)
		}
	}
	for _, member := range checked.Processes {
		f := c.families[member.Family]
		c.model.Processes = append(c.model.Processes, process.Process{Name: member.String(), Vars: f.names, Defers: f.defers})
	}
	return c.model, nil
}
