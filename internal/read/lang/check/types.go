package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

var unboundedTypes = []string{"int", "integer", "byte", "short", "bit", "uint", "nat", "unsigned"}

// typ resolves a type, which may be an empty range.
func (c *checker) typ(t syntax.Type) *program.Type {
	defer c.descend(t)()
	switch t := t.(type) {
	case *syntax.Range:
		low, high := c.bound(t.Low), c.bound(t.High)
		if low.Type.Kind == program.Invalid || high.Type.Kind == program.Invalid {
			return invalid
		}
		return &program.Type{Kind: program.Int, Low: low.Table[0], High: high.Table[0]}
	case *syntax.ArrayType:
		return c.arrayOf(t, c.single(t.Index, c.valueType(t.Index)), c.valueType(t.Element))
	}
	return c.namedType(t.(*syntax.Name))
}

func (c *checker) arrayOf(at syntax.Node, index, element *program.Type) *program.Type {
	if index == invalid || element == invalid {
		return invalid
	}
	depth := 0
	for t := element; t.Kind == program.Array; t = t.Element {
		depth++
	}
	if index.Count() > limits.Values/element.Size() || depth >= limits.Dimensions {
		c.Add(at.Where().Pos, "this array is past the limit of %d values in %d dimensions", limits.Values, limits.Dimensions)
		return invalid
	}
	return &program.Type{Kind: program.Array, Index: index, Element: element}
}

// valueType resolves a type that must have a value.
func (c *checker) valueType(t syntax.Type) *program.Type {
	resolved := c.typ(t)
	if resolved.Kind == program.Int && resolved.Count() == 0 {
		c.Add(t.Where().Pos, "this range is %s, which is empty", resolved)
		return invalid
	}
	return resolved
}

// single refuses an array type.
func (c *checker) single(at syntax.Type, t *program.Type) *program.Type {
	if t.Kind == program.Array {
		c.Add(at.Where().Pos, "expected a range, an enum or bool, but `%s` is an array type", c.text(at))
		return invalid
	}
	return t
}

func (c *checker) bound(e syntax.Expr) *program.Var {
	outer := c.scope
	c.choices = false
	value := c.expect(e, program.Integer)
	c.scope = outer
	if value.typ != invalid && !closed(c.meter, value.parts...) {
		c.Add(e.Where().Pos, "a type's bounds must be constants, and `%s` is not", c.text(e))
		value = broken
	}
	return c.evaluate("", value)
}

func (c *checker) namedType(name *syntax.Name) *program.Type {
	switch {
	case name.Text == "bool":
		return program.Bool
	case c.Full() && !c.types.has(name.Text):
		return invalid
	case !c.types.has(name.Text) && slices.Contains(unboundedTypes, name.Text):
		c.Add(name.Pos, "there is no type `%s`: give the range that is needed, such as 0..9", name.Text)
		return invalid
	case !c.types.has(name.Text):
		c.unknown("type", name, append(c.types.list(), "bool"))
		return invalid
	}
	named := c.types[name.Text].value
	if named.resolved == nil {
		c.resolve(name, &named.busy, func() { named.resolved = c.valueType(named.decl.Type) })
	}
	if named.resolved == nil {
		return invalid
	}
	return named.resolved
}

// domain resolves what a loop or a quantifier ranges over. Here a range's bounds may vary.
func (c *checker) domain(t syntax.Type) (typ *program.Type, low, high *program.Expr) {
	if r, ok := t.(*syntax.Range); ok {
		return program.Integer, c.expect(r.Low, program.Integer).parts[0], c.expect(r.High, program.Integer).parts[0]
	}
	typ = c.single(t, c.typ(t))
	return typ, number(typ.Low), number(typ.High)
}

// compatible reports whether values of the types can be compared, and perhaps assigned.
func compatible(a, b *program.Type) bool {
	switch {
	case a == invalid || b == invalid:
		return true
	case a.Kind == program.Array && b.Kind == program.Array:
		return a.Index.Count() == b.Index.Count() && compatible(a.Index, b.Index) && a.Index.Low == b.Index.Low && compatible(a.Element, b.Element)
	}
	return a == b || a.Kind == program.Int && b.Kind == program.Int
}

// describe names a type within a sentence.
func describe(t *program.Type) string {
	switch {
	case t.Kind == program.Int:
		return "an integer"
	case t == program.Bool:
		return "a bool"
	case t.Kind == program.Array:
		return "an array of type " + t.String()
	}
	return "a member of " + t.Name
}
