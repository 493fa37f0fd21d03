package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

// declaredType is the type written in a declaration, or nil.
func (c *checker) declaredType(decl *syntax.Variable) *program.Type {
	if decl.Type == nil {
		return nil
	}
	return c.valueType(decl.Type)
}

// initial is a declaration's first value. Its type is t, unless that is nil.
func (c *checker) initial(decl *syntax.Variable, t *program.Type) operand {
	switch {
	case t == nil:
		return c.expr(decl.Value)
	case decl.Value == nil:
		c.meter.Spend(8 * t.Size())
		return operand{t, slices.Repeat([]*program.Expr{number(t.Scalar().Low)}, t.Size())}
	}
	return operand{t, c.fit(decl.Value, t, decl.Name.Text)}
}

// variable declares a var or const of a process or of a block, and emits its first assignment.
func (c *checker) variable(decl *syntax.Variable) *program.Var {
	var value operand
	// The variable may share slots with the `any` values that it is computed from: an Assign reads before it writes.
	c.nested(func() { value = c.initial(decl, c.declaredType(decl)) })
	if decl.Type == nil && !decl.Const && value.typ.Scalar() == program.Integer {
		c.Add(decl.Name.Pos, "a variable that holds integers needs their range, as in `var %s: 0..9 = ...`", decl.Name.Text)
	}
	if decl.Const && !slices.ContainsFunc(value.parts, func(e *program.Expr) bool { return e.Op != program.Const }) {
		v := c.evaluate(decl.Name.Text, value)
		c.family.constants = append(c.family.constants, v)
		c.bind(decl.Name, v)
		return v
	}
	v := c.allocate(decl.Name, value.typ)
	v.Fixed = decl.Const
	c.store(decl, c.read(whole(v)).parts, value.parts)
	c.bind(decl.Name, v)
	return v
}

// fit checks a value that is to be stored as a t, and wraps each integer in a range check.
// An array takes another like it, a list of its elements, or one value for all of them.
func (c *checker) fit(e syntax.Expr, t *program.Type, subject string) (parts []*program.Expr) {
	if list, ok := e.(*syntax.List); ok && t.Kind == program.Array {
		if len(list.Elements) != t.Index.Count() {
			c.Add(list.Pos, "expected %d elements for an array of type %s, found %d", t.Index.Count(), t, len(list.Elements))
			return slices.Repeat(broken.parts, t.Size())
		}
		for _, element := range list.Elements {
			parts = append(parts, c.fit(element, t.Element, subject)...)
		}
		return parts
	}
	value := c.expr(e)
	wanted, scalar := t, t.Scalar()
	if value.typ.Kind != program.Array {
		wanted = scalar
	}
	if !c.matches(e, value.typ, wanted) || t == invalid {
		value = broken
	}
	c.meter.Spend(nodeCost * t.Size())
	for _, part := range value.parts {
		if scalar.Kind == program.Int && (part.Op != program.Const || !scalar.Has(part.Value)) {
			part = &program.Expr{Span: e.Where(), Op: program.Check, Args: []*program.Expr{part}, Type: scalar, Subject: subject}
		}
		parts = append(parts, part)
	}
	if value.typ == invalid {
		parts = []*program.Expr{number(scalar.Low)}
	}
	return slices.Repeat(parts, t.Size()/len(parts))
}
