package expand

import (
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// staticWarnings adds the parts that no run can cover, and excuses those that are off on purpose.
func (c *compiled) staticWarnings() {
	on := c.reach(func(in *program.Instr) bool { return in.Code == program.Guard && never(in.Cond) })
	for part, written := range c.reach(func(*program.Instr) bool { return false }).parts {
		if written && !on.parts[part] {
			c.excused = append(c.excused, ir.PartID(part))
		}
	}
	// A process that never waits, or never listens to that queue, would show no fault for such a message.
	type receipt struct {
		to      *program.Family
		message *program.Message
	}
	warned := map[receipt]bool{}
	for _, in := range on.sends {
		if r := (receipt{in.To, in.Message}); !c.families[in.To].known[in.Message] && !warned[r] && len(in.To.Members) > 0 {
			warned[r] = true
			c.model.Parts = append(c.model.Parts, ir.Part{Kind: process.ReceiptPart, Name: in.Message.Name + " in " + in.To.Name, Pos: in.Pos})
		}
	}
}

// never reports whether constants alone make the condition false.
func never(e *program.Expr) bool {
	switch e.Op {
	case program.Const:
		return e.Value == 0
	case program.And:
		return slices.ContainsFunc(e.Args, never)
	case program.Or:
		return !slices.ContainsFunc(e.Args, func(arg *program.Expr) bool { return !never(arg) })
	}
	return false
}

// reached is the code that runs could reach, going by the text alone.
type reached struct {
	parts process.Coverage
	sends []*program.Instr
}

// reach follows the code from each start, but not into an instruction that is shut, or into a
// handler for a message that no code reached so far sends.
func (c *compiled) reach(shut func(*program.Instr) bool) reached {
	type point struct {
		family *program.Family
		pc     program.PC
	}
	r := reached{parts: make(process.Coverage, len(c.Parts))}
	var todo []point
	seen, waitingFor := map[*program.Family][]bool{}, map[*program.Message][]point{}
	for _, f := range c.Families {
		if seen[f] = make([]bool, len(f.Code)); len(f.Members) > 0 {
			todo = append(todo, point{f, 0})
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		f, pc := todo[0].family, todo[0].pc
		in := &f.Code[pc]
		if seen[f][pc] || shut(in) {
			continue
		}
		seen[f][pc] = true
		r.parts.Mark(in.Covers)
		next := successors(in)
		switch in.Code {
		case program.Send:
			r.parts[in.Message.Part], r.sends, todo = true, append(r.sends, in), append(todo, waitingFor[in.Message]...)
			delete(waitingFor, in.Message)
		case program.Wait:
			next = nil
			for _, h := range f.States[in.State].Handlers {
				if h.Message == nil || r.parts[h.Message.Part] {
					next = append(next, h.Start)
				} else {
					waitingFor[h.Message] = append(waitingFor[h.Message], point{f, h.Start})
				}
			}
		}
		for _, pc := range next {
			todo = append(todo, point{f, pc})
		}
	}
	return r
}

// warnOfGoal warns if a goal's condition faults before it looks at any process.
func (c *compiled) warnOfGoal(meter *program.Meter, claim *program.Claim) {
	looked := false
	m := program.Machine{Meter: meter, Remote: func(program.Member) ([]int32, program.StateIndex) {
		looked = true
		return nil, program.Starting
	}}
	if m.Eval(claim.Cond); m.Fault != nil && !looked {
		c.model.Parts = append(c.model.Parts, ir.Part{Kind: process.GoalPart, Name: claim.Name + ": " + m.Explain(c.File, claim.Cond), Pos: claim.Pos})
	}
}
