package expand

import (
	"maps"
	"slices"

	"symsync/internal/process"
	"symsync/internal/read/lang/program"
	"symsync/ir"
)

// condition is a process.Condition: that an expression has a value, or that an assertion has failed.
type condition struct {
	fails ir.PropertyID

	claim   *program.Claim
	expr    *program.Expr
	value   int32 // Undefined stands for a fault
	negated bool
	*readings
}

// readings are all that an expression can learn of each process.
type readings struct {
	of        map[ir.ProcessID][]reading
	processes []ir.ProcessID // the keys, in order
}

// reading is an expression that looks at one process alone, or else a whole variable.
type reading struct {
	expr *program.Expr
	v    *program.Var
}

func (c *compiled) condition(test *condition) process.Condition {
	c.conditions = append(c.conditions, test)
	return process.Condition(len(c.conditions) - 1)
}

func (c *compiled) property(meter *program.Meter, claim *program.Claim) process.Property {
	property := process.Property{Kind: claim.Kind, Name: claim.Name, Pos: claim.Pos}
	if claim.Kind == ir.Eventually {
		for _, written := range claim.Promises {
			promise := process.Promise{For: written.For, If: process.AtStart}
			if written.If != nil { // it counts as true where it has no value
				promise.If = c.condition(&condition{claim: claim, expr: written.If, negated: true, readings: readingsOf(meter, written.If)})
			}
			promise.Then = c.condition(&condition{claim: claim, expr: written.Then, value: 1, readings: readingsOf(meter, written.Then)})
			property.Promises = append(property.Promises, promise)
		}
		return property
	}
	read := readingsOf(meter, claim.Cond)
	property.Target = c.condition(&condition{claim: claim, expr: claim.Cond, value: 1, negated: claim.Kind == ir.Invariant, readings: read})
	if claim.Kind == ir.Reachable {
		property.NoValue = c.condition(&condition{claim: claim, expr: claim.Cond, value: program.Undefined, readings: read})
		c.warnOfGoal(meter, claim)
	}
	return property
}

// splitter cuts an expression into its largest pieces that each look at one process. The fewer
// values those can have, the less often a process's view changes.
type splitter struct {
	meter   *program.Meter
	found   map[ir.ProcessID][]reading
	shapes  map[*program.Expr]*shape
	domains map[*program.Var][2]int32 // of the quantifiers over single values
}

// shape says where an expression looks.
type shape struct {
	look *program.Expr  // one of its looks into a process, if it has any
	many bool           // it may look into several
	free []*program.Var // the variables of enclosing quantifiers that it uses
}

func readingsOf(meter *program.Meter, e *program.Expr) *readings {
	s := splitter{meter, map[ir.ProcessID][]reading{}, map[*program.Expr]*shape{}, map[*program.Var][2]int32{}}
	s.split(e)
	return &readings{s.found, slices.Sorted(maps.Keys(s.found))}
}

func quantifies(e *program.Expr) bool {
	return e.Op == program.Forall || e.Op == program.Exists || e.Op == program.Sum
}

func (s *splitter) shape(e *program.Expr) *shape {
	if known := s.shapes[e]; known != nil {
		return known
	}
	s.meter.Spend(entryCost)
	sh := &shape{}
	include := func(part *shape) {
		sh.many = sh.many || part.many || sh.look != nil && part.look != nil && (sh.look.Family != part.look.Family || !same(sh.look.Member, part.look.Member))
		if sh.look == nil {
			sh.look = part.look
		}
		for _, v := range part.free {
			if !slices.Contains(sh.free, v) {
				sh.free = append(sh.free, v)
			}
		}
	}
	if e.Op == program.Bound {
		sh.free = []*program.Var{e.Var}
	}
	if e.Family != nil {
		member := s.shape(e.Member)
		sh.look, sh.many = e, member.look != nil
		include(member)
	}
	for _, arg := range e.Args {
		include(s.shape(arg))
	}
	if quantifies(e) {
		sh.many = sh.many || sh.look != nil && slices.Contains(s.shape(sh.look.Member).free, e.Var)
		sh.free = slices.DeleteFunc(sh.free, func(v *program.Var) bool { return v == e.Var })
	}
	s.shapes[e] = sh
	return sh
}

func same(a, b *program.Expr) bool {
	return a == b || a != nil && b != nil && a.Op == b.Op && a.Value == b.Value && a.Var == b.Var && a.Family == b.Family && a.Function == b.Function &&
		same(a.Member, b.Member) && slices.EqualFunc(a.Args, b.Args, same)
}

func (s *splitter) split(e *program.Expr) {
	sh := s.shape(e)
	if sh.look == nil {
		return
	}
	if !sh.many && s.instances(sh.free) {
		s.instantiate(e, sh.look.Family, sh.look.Member, sh.free)
		return
	}
	if quantifies(e) && e.Var.Type.Scalar() {
		s.domains[e.Var] = [2]int32{e.Var.Type.Low, e.Var.Type.High}
	}
	if e.Family != nil {
		s.split(e.Member)
		s.anyMember(e)
	}
	for _, arg := range e.Args {
		s.split(arg)
	}
}

// instances reports whether the variables' values are known, and few enough to go through.
func (s *splitter) instances(free []*program.Var) bool {
	const most = 1 << 16
	n := int64(1)
	for _, v := range free {
		domain, ok := s.domains[v]
		if n *= max(int64(domain[1])-int64(domain[0])+1, 0); !ok || n > most {
			return false
		}
	}
	return true
}

func (s *splitter) instantiate(e *program.Expr, f *program.Family, member *program.Expr, free []*program.Var) {
	if len(free) == 0 {
		m := program.Machine{Meter: s.meter}
		if index := m.Eval(member); m.Fault == nil {
			s.add(f.Process(index), reading{expr: e})
		}
		return
	}
	v := free[0]
	for value := int64(s.domains[v][0]); value <= int64(s.domains[v][1]); value++ {
		s.instantiate(bind(s.meter, e, v, int32(value)), f, bind(s.meter, member, v, int32(value)), free[1:])
	}
}

// anyMember covers a look whose process, or whose element, is not known in advance.
func (s *splitter) anyMember(look *program.Expr) {
	for _, p := range look.Family.Members {
		switch {
		case look.Op == program.At:
			at := *look
			at.Member = constant(0)
			if self := look.Family.Self; self != nil {
				nth, _ := slices.BinarySearch(look.Family.Members, p)
				at.Member.Value = self.Type.Low + int32(nth)
			}
			s.add(p, reading{expr: &at})
		case look.Var.Table == nil && !slices.Contains(s.found[p], reading{v: look.Var}):
			s.add(p, reading{v: look.Var})
		}
	}
}

func (s *splitter) add(p ir.ProcessID, r reading) {
	s.meter.Spend(entryCost)
	s.found[p] = append(s.found[p], r)
}

func constant(value int32) *program.Expr {
	return &program.Expr{Op: program.Const, Value: value, Type: program.Integer}
}

// bind puts a value for a quantifier's variable. The result shares what does not change.
func bind(meter *program.Meter, e *program.Expr, v *program.Var, value int32) *program.Expr {
	if e == nil {
		return nil
	}
	meter.Spend(4)
	if e.Op == program.Bound && e.Var == v {
		return &program.Expr{Op: program.Const, Value: value, Type: e.Type}
	}
	member, args := bind(meter, e.Member, v, value), e.Args
	changed := false
	for i, arg := range e.Args {
		if bound := bind(meter, arg, v, value); bound != arg {
			if !changed {
				args, changed = slices.Clone(args), true
			}
			args[i] = bound
		}
	}
	if !changed && member == e.Member {
		return e
	}
	meter.Spend(entryCost)
	bound := *e
	bound.Member, bound.Args = member, args
	return &bound
}
