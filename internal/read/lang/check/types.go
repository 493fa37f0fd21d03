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
		index, element := c.single(t.Index, c.valueType(t.Index)), c.valueType(t.Element)
		if index == invalid || element == invalid {
			return invalid
		}
		return c.limited(t, "array", program.ArrayOf(index, element))
	case *syntax.SetType:
		element := c.valueType(t.Element)
		return c.collectionOf(t, program.Set, element, element.Count())
	case *syntax.ListType:
		element, capacity := c.valueType(t.Element), c.bound(t.Capacity)
		if capacity.Type == invalid {
			return invalid
		} else if capacity.Table[0] < 1 {
			c.Add(t.Capacity.Where().Pos, "a list must have room for at least one value, and this is %d", capacity.Table[0])
			return invalid
		}
		return c.collectionOf(t, program.List, element, int(capacity.Table[0]))
	case *syntax.OptionalType:
		element := c.namedType(t.Element)
		if element.Kind == program.Optional {
			c.Add(t.Pos, "%s is optional already", t.Element.Text)
			return invalid
		}
		return c.collectionOf(t, program.Optional, element, 1)
	}
	return c.namedType(t.(*syntax.Name))
}

// collectionOf makes a set, a list or an optional type.
func (c *checker) collectionOf(at syntax.Node, kind program.Kind, element *program.Type, capacity int) *program.Type {
	if element == invalid {
		return invalid
	}
	what := map[program.Kind]string{program.Set: "set", program.List: "list", program.Optional: "type"}[kind]
	return c.limited(at, what, program.CollectionOf(kind, element, capacity))
}

func (c *checker) limited(at syntax.Node, what string, t *program.Type) *program.Type {
	if t.Size() > limits.Values || t.Depth > limits.Dimensions {
		c.Add(at.Where().Pos, "this %s is past the limit of %d values in %d dimensions", what, limits.Values, limits.Dimensions)
		return invalid
	}
	return t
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

// single refuses all but a range, an enum and bool.
func (c *checker) single(at syntax.Type, t *program.Type) *program.Type {
	if !t.Scalar() {
		c.Add(at.Where().Pos, "expected a range, an enum or bool, but a value of `%s` is %s", c.text(at), describe(t))
		return invalid
	}
	return t
}

func (c *checker) bound(e syntax.Expr) *program.Var {
	outer := c.scope
	c.choices = false
	value := c.expect(e, program.Integer)
	c.scope = outer
	if !closed(c.meter, value) {
		c.Add(e.Where().Pos, "a type's bounds must be constants, and `%s` is not", c.text(e))
		value = broken
	}
	return c.evaluate("", value.Type, value)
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
	case !c.types.has(name.Text) && syntax.TypeAdvice(name.Text) != "":
		c.Add(name.Pos, "there is no type named `%s`%s", name.Text, syntax.TypeAdvice(name.Text))
		return invalid
	case !c.types.has(name.Text):
		c.unknown("type", name, append(c.types.list(), "bool"))
		return invalid
	}
	named := c.types[name.Text].value
	if named.resolved == nil {
		c.resolve(name, &named.busy, func() { named.resolved = c.declared(named.decl) })
	}
	if named.resolved == nil {
		return invalid
	}
	return named.resolved
}

// declared resolves the type that a declaration names.
func (c *checker) declared(decl *syntax.TypeDecl) *program.Type {
	if decl.Fields == nil {
		t := c.valueType(decl.Type)
		if t.Kind == program.Int && t.Name == "" {
			t.Name = decl.Name.Text
		}
		return t
	}
	fields := c.declareFields(decl.Fields)
	if slices.ContainsFunc(fields, func(field *program.Var) bool { return field.Type == invalid }) {
		return invalid
	}
	return c.limited(decl.Name, "record", program.RecordOf(decl.Name.Text, fields))
}

// describe names a type within a sentence.
func describe(t *program.Type) string {
	noun := map[program.Kind]string{program.Array: "an array", program.Record: "a record", program.Set: "a set", program.List: "a list", program.Optional: "an optional value"}[t.Kind]
	switch {
	case t.Kind == program.Int:
		return "an integer"
	case t == program.Bool:
		return "a bool"
	case t.Kind == program.Enum:
		return "a member of " + t.Name
	case t == program.Absent || t == none.Type:
		return "none"
	case t.Loose && t.Element == program.Absent:
		return noun
	case t.Loose && t.Kind != program.Array:
		return noun + " that holds " + describe(t.Element)
	}
	return noun + " of type " + t.String()
}
