package expand

import (
	"fmt"
	"slices"
	"strings"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// assertions makes a property of each way in which the code could fail.
func (c *compiled) assertions(meter *program.Meter) (properties []process.Property) {
	for _, a := range c.Rules(meter) {
		properties = append(properties, process.Property{
			Kind: ir.Assertion, Name: a.Text, Pos: a.Pos, Implicit: a.Implicit, Target: c.condition(&condition{}),
		})
	}
	return properties
}

// reader is a runner at a snapshot, which charges nothing and disturbs no other.
func (a *automaton) reader(at snapshot) *runner {
	r := &runner{}
	r.use(a.family)
	r.load(at)
	return r
}

// broken says which rule a failed state breaks.
func (a *automaton) broken(l *local) program.Rule {
	r := &a.runner
	in := r.load(l.at[0])
	if l.kind == looping {
		return program.LoopRule(in.Pos)
	}
	a.meter.Spend(4 * entryCost)
	if r.Evaluate(in); r.Fault == nil {
		return (&program.Fault{Instr: in}).Rule(a.File)
	}
	return r.Fault.Rule(a.File)
}

func (x *explorer) Describe(p ir.ProcessID, s ir.StateID) process.Description {
	a := x.automaton(p)
	l := a.locals[s]
	d := process.Description{Name: a.family.StateName(program.Starting), Values: a.values(l), Pos: a.family.Pos}
	for _, want := range x.Wants(p, s) {
		if !want.Defers && !want.Overruled {
			d.Wants = append(d.Wants, want)
		}
	}
	if l.kind != starting {
		in := a.family.instr(l.at[0])
		d.Name, d.Pos = a.family.StateName(in.State), in.Pos
	}
	if l.Fails != process.NoFailure {
		d.Fault, d.Pos = a.failure(l, d), x.model.Properties[l.Fails].Pos
		d.Failure = d.Fault.String()
	}
	return d
}

// values shows the variables, as far as they are live and the sends to choose from agree on them.
func (a *automaton) values(l *local) []string {
	shown := make([]string, len(a.family.shown))
	if len(shown) == 0 || l.kind == starting || a.family.instr(l.at[0]).State == program.Starting {
		return shown
	}
	slots := make([]int32, a.family.Width)
	a.family.unpack(l.at[0], slots)
	if l.kind == sending && len(l.at) > 1 {
		other := slices.Clone(slots)
		for _, at := range l.at[1:] {
			a.family.unpack(at, other)
			for i, value := range other {
				if value != slots[i] {
					slots[i] = program.Undefined
				}
			}
		}
	}
	for i, v := range a.family.shown {
		if slices.Max(v.Of(slots)) != program.Undefined {
			shown[i] = v.Type.Format(v.Of(slots)...)
		}
	}
	return shown
}

// failure says why the process has stopped.
func (a *automaton) failure(l *local, d process.Description) process.Fault {
	in := a.family.instr(l.at[0])
	if l.kind == looping {
		var values []string
		for i, value := range d.Values {
			if value != "" {
				values = append(values, a.family.names[i]+" = "+value)
			}
		}
		what := program.When(fmt.Sprintf("the loop in %s can never communicate again", d.Name), strings.Join(values, ", "))
		return process.Fault{What: what, Calls: in.Calls.List()}
	}
	r := a.reader(l.at[0])
	r.Evaluate(in)
	return r.Failure(a.File, in)
}
