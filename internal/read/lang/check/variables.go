package check

import (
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

// initial is a declaration's type and first value. The type is t, unless that is nil.
func (c *checker) initial(decl *syntax.Variable, t *program.Type) (*program.Type, expr) {
	switch {
	case t == nil:
		value := c.entire(decl.Value)
		return value.Type, value
	case decl.Value == nil:
		c.meter.Spend(8 * t.Size())
		return t, constant(t, t.First()...)
	}
	return t, c.fitEntire(decl.Value, t, decl.Name.Text)
}

// variable declares a var or const of a process or of a block, and emits its first assignment.
func (c *checker) variable(decl *syntax.Variable) *program.Var {
	var t *program.Type
	var value expr
	// The variable may share slots with the `any` values that it is computed from: an Assign reads before it writes.
	c.nested(func() { t, value = c.initial(decl, c.declaredType(decl)) })
	switch {
	case decl.Type != nil || decl.Const || !t.Loose:
	case t.Leaf().Kind == program.Int:
		c.Add(decl.Name.Pos, "a variable that holds integers needs their range, as in `var %s: 0..9 = ...`", decl.Name.Text)
	default:
		example := map[program.Kind]string{program.Set: "set[Id]", program.List: "list[Id, 3]", program.Optional: "Id?"}[t.Leaf().Kind]
		c.Add(decl.Name.Pos, "this variable needs a type, as in `var %s: %s = ...`", decl.Name.Text, example)
		t = invalid
	}
	if decl.Const && isConstant(value) {
		v := c.evaluate(decl.Name.Text, t, value)
		c.constants = append(c.constants, v)
		c.bind(decl.Name, v)
		return v
	}
	v := c.allocate(decl.Name, t)
	v.Fixed = decl.Const
	c.store(decl, load(v), value)
	c.bind(decl.Name, v)
	return v
}

func (c *checker) assign(s *syntax.Assign) {
	target := c.target(s.Target)
	if s.Op == "" {
		c.store(s, target, c.fitEntire(s.Value, target.Type, c.text(s.Target)))
		return
	}
	// The copy is a read, which the target is not.
	old := *target
	c.store(s, target, c.convert(s, c.update(s, &old), target.Type, c.text(s.Target)))
}

// target checks the left side of an assignment.
func (c *checker) target(e syntax.Expr) expr {
	target, name := c.place(e), root(e)
	switch {
	case isBroken(target):
	case name == nil:
		c.Add(e.Where().Pos, "only a variable, or an element or a field of one, can be assigned")
	case !c.locals.has(name.Text) || c.locals[name.Text].value.Fixed:
		c.Add(e.Where().Pos, "`%s` cannot be changed: only a `var` can", name.Text)
	case !c.locals[name.Text].value.Local:
		c.act(e, "assign")
	}
	return target
}
