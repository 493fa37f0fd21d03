package check

import (
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// domain is what a name ranges over: the values from low to high, or else the members of a set or a list.
type domain struct {
	typ       *program.Type
	low, high expr
	members   expr
	complete  bool // the members are all values of the type
}

// domain resolves what follows `in`. Here a range's bounds may vary.
func (c *checker) domain(d syntax.Domain) domain {
	switch d := d.(type) {
	case *syntax.Range:
		low, high := c.expect(d.Low, program.Integer), c.expect(d.High, program.Integer)
		least, _ := bounds(low)
		_, most := bounds(high)
		if isBroken(low) || isBroken(high) {
			return c.every(d, invalid)
		}
		return domain{typ: program.Between(least, max(least, most)), low: low, high: high}
	case *syntax.SetType, *syntax.ListType, *syntax.OptionalType:
		return c.every(d, c.typ(d))
	case *syntax.Name:
		if c.types.has(d.Text) || !c.isValue(d.Text) {
			return c.every(d, c.typ(d))
		}
	}
	members := c.collection(d)
	if isBroken(members) {
		return c.every(d, invalid)
	}
	return domain{typ: members.Type.Element, members: members}
}

// every is the domain of all a type's values.
func (c *checker) every(at syntax.Node, t *program.Type) domain {
	if t.Scalar() {
		return domain{typ: t, low: constant(t, t.Low), high: constant(t, t.High)}
	}
	if !c.few(at, t) {
		return c.every(at, invalid)
	}
	list := program.CollectionOf(program.List, t, t.Count())
	return domain{typ: t, complete: true, members: constant(list, append([]int32{int32(t.Count())}, t.Values()...)...)}
}

// few reports whether the type's values can be listed one by one.
func (c *checker) few(at syntax.Node, t *program.Type) bool {
	if t.Count() > limits.Cases {
		c.Add(at.Where().Pos, "`%s` can have more than %d different values, which is the limit here; use narrower types", c.text(at), limits.Cases)
		return false
	}
	c.meter.Spend(4 * t.Count() * t.Size())
	return t != invalid
}

var quantifiers = map[string]program.Op{"forall": program.Forall, "exists": program.Exists, "count": program.Sum, "sum": program.Sum}

// quantifier binds the first of the names, with the others inside it.
func (c *checker) quantifier(e *syntax.Quantifier, names []*syntax.Name) expr {
	defer c.descend(e)()
	choices := c.choices
	c.choices = false
	d := c.domain(e.Domain)
	v := &program.Var{Name: names[0].Text, Type: d.typ, Slot: c.quantified, Fixed: true, Bound: true}
	c.bind(names[0], v)
	c.quantified = v.End()
	var body expr
	switch {
	case len(names) > 1:
		body = c.quantifier(e, names[1:])
	case e.Op == "sum":
		body = c.expect(e.Body, program.Integer)
	default:
		body = c.condition(e.Body)
	}
	c.quantified, c.choices = v.Slot, choices
	c.unbind(v)
	if isBroken(body) || d.typ == invalid {
		return broken
	}
	q := &program.Expr{Span: e.Span, Op: quantifiers[e.Op], Type: program.Bool, Var: v, Args: []expr{d.low, d.high, body}}
	rounds := int64(d.typ.High) - int64(d.typ.Low) + 1
	if d.members != nil {
		q.Args, rounds = []expr{d.members, body}, int64(d.members.Type.Capacity)
	}
	if low, high := bounds(body); q.Op == program.Sum {
		q.Type = program.Between(rounds*min(low, 0), rounds*max(high, 0))
	}
	return q
}

// forLoop runs through a copy of a set or a list by its positions.
func (c *checker) forLoop(s *syntax.For) {
	d := c.domain(s.Domain)
	body := func(v *program.Var) {
		v.Fixed = true
		c.bind(s.Name, v)
		c.block(s.Body)
	}
	if d.members == nil {
		v := c.allocate(s.Name, d.typ)
		c.count(s.Domain, v, d.low, d.high, func() { body(v) })
		return
	}
	members := c.keep(s.Domain, d.members)
	last := c.calculate(s, program.Sub, c.node(s, program.Size, program.Between(0, int64(members.Type.Capacity)), members), number(1))
	position := c.hidden(s.Domain, program.Between(0, int64(members.Type.Capacity)))
	c.count(s.Domain, position, number(0), last, func() {
		v := c.allocate(s.Name, d.typ)
		c.store(s, load(v), &program.Expr{Span: s.Domain.Where(), Op: program.Item, Type: d.typ, Args: []expr{members, load(position)}, Subject: c.text(s.Domain)})
		body(v)
	})
}

// keep holds a value in a hidden variable, so that later code cannot change it.
func (c *checker) keep(at syntax.Node, value expr) expr {
	if isConstant(value) {
		return value
	}
	held := load(c.hidden(at, value.Type))
	c.store(at, held, value)
	return held
}

// count emits a loop. It tests before it counts, so that the counter never leaves its type.
func (c *checker) count(at syntax.Node, v *program.Var, low, high expr, body func()) {
	counter := load(v)
	c.store(at, counter, low)
	high = c.keep(at, high)
	empty := c.branch(program.Branch, at, c.node(at, program.AtMost, program.Bool, counter, high))
	start := c.here()
	c.nested(body)
	done := c.branch(program.Branch, at, c.node(at, program.Less, program.Bool, counter, high))
	c.store(at, counter, c.node(at, program.Add, v.Type, counter, number(1)))
	c.jump(at, start)
	c.land(empty, done)
}

// free picks the value of an `any` before the statement that uses it, so that expressions have one value.
func (c *checker) free(e *syntax.Any) expr {
	if !c.act(e, "use `any`") || !c.choices {
		c.Add(e.Pos, "`any` belongs in a process's statements and first values: not in a guard, a quantifier, a type, a top-level constant or a property")
		return broken
	}
	v := c.hidden(e, c.valueType(e.Type))
	c.pick(e, v, 0, v.Type)
	return load(v)
}

// pick chooses the variable's part of a type at an offset.
func (c *checker) pick(e *syntax.Any, v *program.Var, offset int, t *program.Type) {
	part := &program.Expr{Op: program.Load, Var: v, Value: int32(offset), Type: t}
	switch {
	case t.Scalar():
		c.emit(program.Instr{Code: program.Pick, Pos: e.Pos, Targets: []expr{part}})
	case t.Kind == program.Array:
		for i := range t.Index.Count() {
			c.pick(e, v, offset+i*t.Element.Size(), t.Element)
		}
	case t.Kind == program.Record:
		for _, field := range t.Fields {
			c.pick(e, v, offset+field.Slot, field.Type)
		}
	case c.few(e, t):
		c.nested(func() {
			position := c.hidden(e, program.Between(0, int64(t.Count()-1)))
			c.pick(e, position, 0, position.Type)
			all := load(known("", program.ArrayOf(position.Type, t), t.Values()...))
			all.Type, all.Args = t, []expr{load(position)}
			c.store(e, part, all)
		})
	}
}
