package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

// place is a variable, or an element of one.
type place struct {
	v       *program.Var
	typ     *program.Type
	indexes []*program.Expr
	family  *program.Family // set if it is another process's
	member  *program.Expr
}

func whole(v *program.Var) place { return place{v: v, typ: v.Type} }

var nowhere = whole(known("", invalid, 0))

func (c *checker) isValue(name string) bool {
	return name == "true" || name == "false" || c.locals.has(name) || c.globals.has(name)
}

func (c *checker) place(e syntax.Expr) place {
	switch e := e.(type) {
	case *syntax.Name:
		return c.lookup(e)
	case *syntax.Select:
		return c.remote(e)
	case *syntax.Index:
		defer c.descend(e)()
		p := c.place(e.Of)
		if p.typ.Kind != program.Array {
			if p.typ != invalid {
				c.Add(e.Pos, "`%s` is %s, not an array", c.text(e.Of), describe(p.typ))
			}
			return nowhere
		}
		p.indexes = append(slices.Clip(p.indexes), c.fit(e.Index, p.typ.Index, "the index of "+c.text(e.Of))...)
		p.typ = p.typ.Element
		return p
	}
	c.Add(e.Where().Pos, "only a variable or a constant can take an index")
	return nowhere
}

func (c *checker) lookup(name *syntax.Name) place {
	switch {
	case name.Text == "true" || name.Text == "false":
		return whole(known(name.Text, program.Bool, program.Truth(name.Text == "true")))
	case c.locals.has(name.Text):
		if c.unusedIndex != nil && c.unusedIndex.Text == name.Text {
			c.unusedIndex = nil
		}
		return whole(c.locals[name.Text].value)
	case c.globals.has(name.Text):
		return whole(c.constant(name))
	case c.Full():
		return nowhere
	}
	for _, f := range c.out.Families {
		if c.inClaim && c.families[f.Name].value.vars.has(name.Text) {
			member := program.Member{Family: f}
			if f.Self != nil {
				member.Index = f.Self.Type.Low
			}
			c.Add(name.Pos, "say whose `%s` this is, as in `%s.%[1]s`", name.Text, member)
		}
	}
	c.unknown("variable or constant", name, slices.Concat(c.locals.list(), c.globals.list(), program.Bool.Members))
	return nowhere
}

// observed resolves the process that an invariant or a goal looks into.
func (c *checker) observed(process syntax.Expr) (*family, *program.Expr) {
	if !c.inClaim {
		c.Add(process.Where().Pos, "only an invariant or a goal can look into a process; a process names its own variables plainly, and learns of others by messages")
		return nil, nil
	}
	return c.member(process)
}

func (c *checker) remote(e *syntax.Select) place {
	if name, ok := e.Of.(*syntax.Name); ok && c.types.has(name.Text) && c.globals.has(e.Name.Text) && !c.families.has(name.Text) {
		c.Add(e.Pos, "an enum's member stands alone: write `%s`", e.Name.Text)
	}
	f, member := c.observed(e.Of)
	if f == nil {
		return nowhere
	}
	if !f.vars.has(e.Name.Text) && f.states.has(e.Name.Text) {
		c.Add(e.Name.Pos, "%s is a state, so write `%s at %[1]s`", e.Name.Text, c.text(e.Of))
	}
	if !f.vars.has(e.Name.Text) && e.Name.Text == "state" {
		c.Add(e.Name.Pos, "to ask for the state of a process, write `%s at State`", c.text(e.Of))
	}
	v, ok := f.vars.find(c, "variable of "+f.Name, e.Name)
	if !ok {
		return nowhere
	}
	v.Watched = v.Table == nil
	return place{v: v, typ: v.Type, family: f.Family, member: member}
}

// read gives the place's value, slot by slot.
func (c *checker) read(p place) operand {
	if p.typ == invalid {
		return broken
	}
	if p.v.Bound {
		return scalar(p.typ, &program.Expr{Op: program.Bound, Var: p.v})
	}
	value := operand{p.typ, make([]*program.Expr, p.typ.Size())}
	c.meter.Spend(nodeCost * len(value.parts))
	for i := range value.parts {
		load := &program.Expr{Op: program.Load, Var: p.v, Value: int32(i), Args: p.indexes, Family: p.family, Member: p.member}
		if p.v.Table != nil && p.family == nil {
			load = c.fold(load)
		}
		value.parts[i] = load
	}
	return value
}
