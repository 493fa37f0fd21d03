package check

import (
	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

// literal checks a set or a list that is written out.
func (c *checker) literal(at syntax.Node, kind program.Kind, elements []syntax.Expr) expr {
	t, parts := program.Absent, make([]expr, len(elements))
	for i, element := range elements {
		parts[i] = c.expr(element)
		joined := c.join(element, t, tight(parts[i]))
		if joined == nil {
			return c.mismatch(element, parts[i].Type, describe(t)+" like the values before it")
		}
		t = joined
	}
	return c.gather(at, kind, t, parts...)
}

func (c *checker) gather(at syntax.Node, kind program.Kind, element *program.Type, parts ...expr) expr {
	if element == invalid {
		return broken
	}
	for i, part := range parts {
		parts[i] = c.layOut(at, part, element)
	}
	return c.node(at, program.Build, c.passing(at, program.CollectionOf(kind, element, len(parts))), parts...)
}

// collection checks an expression that must be a set or a list.
func (c *checker) collection(e syntax.Expr) expr {
	value := c.unwrap(e, c.expr(e))
	switch {
	case value.Type.Collection():
		return value
	case value.Type.Kind == program.Array:
		c.Add(e.Where().Pos, "expected a set or a list, but `%s` is an array; go through its indexes, as in `i in %s`", c.text(e), value.Type.Index)
	}
	return c.mismatch(e, value.Type, "a set or a list")
}

// holding lays a set or a list out with a wider type of element.
func (c *checker) holding(at syntax.Node, value expr, element *program.Type) expr {
	if element == invalid {
		return broken
	}
	return c.layOut(at, value, c.passing(at, program.CollectionOf(value.Type.Kind, element, value.Type.Capacity)))
}

var setOperators = map[string]program.Op{"+": program.Union, "-": program.Difference, "*": program.Intersection}

// combine applies an operator to a set or a list, and another like it.
func (c *checker) combine(e *syntax.Operation, a, b expr) expr {
	kind := a.Type.Kind
	op, ok := setOperators[e.Op]
	switch {
	case isBroken(b):
		return broken
	case kind == program.List && e.Op != "+":
		c.Add(e.Pos, "lists can only be joined, with +; shorten one with a slice, as in `%s[0..size(%[1]s) - 2]`", c.text(e.Args[0]))
		return broken
	case !ok:
		c.Add(e.Pos, "sets have + for their union, - for their difference and * for their intersection, and no `%s`", e.Op)
		return broken
	}
	var element *program.Type
	if b.Type.Kind == kind {
		element = c.join(e, a.Type.Element, b.Type.Element)
	}
	if element == nil {
		if c.join(e, a.Type.Element, b.Type) != nil {
			alone := map[program.Kind]string{program.Set: "{%s}", program.List: "[%s]"}[kind]
			c.Add(e.Args[1].Where().Pos, "expected %s, but this is a single value; write `"+alone+"`", describe(a.Type), c.text(e.Args[1]))
		}
		return c.mismatch(e.Args[1], b.Type, describe(a.Type))
	}
	if element == invalid {
		return broken
	}
	capacity := a.Type.Capacity + b.Type.Capacity
	switch {
	case kind == program.List:
		op = program.Concat
	case op == program.Union:
		capacity = min(capacity, element.Count())
	default:
		capacity = a.Type.Capacity
	}
	t := c.passing(e, program.CollectionOf(kind, element, capacity))
	return c.node(e, op, t, c.holding(e, a, element), c.holding(e, b, element))
}

// update is the new value in `target += value` or `target -= value`. A set or a list also takes a single value.
func (c *checker) update(s *syntax.Assign, target expr) expr {
	e := &syntax.Operation{Span: s.Span, Op: s.Op, Args: []syntax.Expr{s.Target, s.Value}}
	old := c.unwrap(s.Target, target)
	if !old.Type.Collection() {
		return c.binary(e, target)
	}
	var value expr
	if _, ok := s.Value.(*syntax.List); ok && old.Type.Element.Kind == program.Array {
		value = c.fit(s.Value, widen(old.Type.Element), "")
	} else {
		value = c.expr(s.Value)
	}
	if c.join(s, old.Type.Element, value.Type) != nil {
		value = c.gather(s.Value, old.Type.Kind, tight(value), value)
	} else if value = c.unwrap(s.Value, value); !value.Type.Collection() {
		return c.mismatch(s.Value, value.Type, describe(old.Type.Element))
	}
	return c.combine(e, old, value)
}

func (c *checker) membership(e *syntax.Operation) expr {
	if c.namesProcess(e.Args[0]) && !c.isValue(root(e.Args[0]).Text) {
		c.Add(e.Pos, "to ask for the state of a process, write `%s at %s`", c.text(e.Args[0]), c.text(e.Args[1]))
		return broken
	}
	value, among := c.expr(e.Args[0]), c.collection(e.Args[1])
	if isBroken(among) {
		return broken
	}
	element := c.join(e, value.Type, among.Type.Element)
	if element == nil {
		return c.mismatch(e.Args[0], value.Type, describe(among.Type.Element))
	}
	return c.node(e, program.In, program.Bool, c.layOut(e, value, element), c.holding(e, among, element))
}

func (c *checker) slice(e *syntax.Slice) expr {
	of := c.unwrap(e.Of, c.expr(e.Of))
	if of.Type.Kind != program.List {
		return c.mismatch(e.Of, of.Type, "a list")
	}
	args := []expr{of, c.position(e.Of, e.Low), c.position(e.Of, e.High)}
	return c.finish(&program.Expr{Span: e.Span, Op: program.Slice, Type: of.Type, Args: args, Subject: c.text(e.Of)})
}

// position checks an index of a list.
func (c *checker) position(list, index syntax.Expr) expr {
	if minus, ok := index.(*syntax.Operation); ok && minus.Op == "-" && len(minus.Args) == 1 {
		if n, ok := minus.Args[0].(*syntax.Number); ok && n.Value > 0 {
			c.Add(minus.Pos, "a list's indexes start at 0; to count from its end, write `size(%s) - %d`", c.text(list), n.Value)
		}
	}
	return c.expect(index, program.Integer)
}

func (c *checker) size(e *syntax.Call) expr {
	if len(e.Args) != 1 || e.Args[0].Field != nil {
		c.Add(e.Pos, "`size` takes one set or list")
		return broken
	}
	of := c.collection(e.Args[0].Value)
	return c.node(e, program.Size, program.Between(0, int64(of.Type.Capacity)), of)
}
