package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// join is the least type that holds the values of both, or nil if they are not alike. Types are
// alike if they differ only in ranges, in capacities and in being optional.
func (c *checker) join(at syntax.Node, a, b *program.Type) *program.Type {
	switch {
	case a == invalid || b == invalid:
		return invalid
	case a == b || b == program.Absent:
		return a
	case a == program.Absent:
		return b
	case a.Kind == program.Int && b.Kind == program.Int:
		return program.Between(int64(min(a.Low, b.Low)), int64(max(a.High, b.High)))
	case a.Kind == program.Optional && b.Kind != program.Optional:
		b = program.CollectionOf(program.Optional, b, 1)
	case b.Kind == program.Optional && a.Kind != program.Optional:
		a = program.CollectionOf(program.Optional, a, 1)
	case a.Kind != b.Kind || a.Element == nil || a.Kind == program.Array && !sameIndexes(a.Index, b.Index):
		return nil
	}
	switch element := c.join(at, a.Element, b.Element); {
	case element == nil || element == invalid:
		return element
	case a.Kind == program.Array:
		return c.passing(at, program.ArrayOf(a.Index, element))
	default:
		return c.passing(at, program.CollectionOf(a.Kind, element, max(a.Capacity, b.Capacity)))
	}
}

// passing admits the type of a value that is being computed, which may be larger than a variable.
func (c *checker) passing(at syntax.Node, t *program.Type) *program.Type {
	if t.Size() > 2*limits.Values || t.Depth > limits.Dimensions {
		c.Add(at.Where().Pos, "this value is past the limit of %d single values in %d levels", 2*limits.Values, limits.Dimensions)
		return invalid
	}
	t.Loose = true
	return t
}

func sameIndexes(a, b *program.Type) bool {
	return a == b || a.Kind == program.Int && b.Kind == program.Int && a.Low == b.Low && a.High == b.High
}

// sameLayout reports whether like types write a value in the same slots.
func sameLayout(a, b *program.Type) bool {
	return a.Kind == b.Kind && a.Capacity == b.Capacity && (a.Element == nil || sameLayout(a.Element, b.Element))
}

// within reports whether each value of a type fits a like one.
func within(a, b *program.Type) bool {
	switch {
	case a == b || a == program.Absent:
		return true
	case a.Kind == program.Int && b.Kind == program.Int:
		return b.Low <= a.Low && a.High <= b.High
	case a.Kind != b.Kind:
		return b.Kind == program.Optional && within(a, b.Element)
	}
	return (a.Kind != program.List || a.Capacity <= b.Capacity) && within(a.Element, b.Element)
}

// layOut writes a value as one of a type that holds it.
func (c *checker) layOut(at syntax.Node, value expr, t *program.Type) expr {
	if t != invalid && sameLayout(value.Type, t) {
		return value
	}
	return c.node(at, program.Convert, t, value)
}

// unwrap uses an optional value as what it holds. It leaves any other value, and a plain none, as it is.
func (c *checker) unwrap(at syntax.Node, value expr) expr {
	if t := value.Type; t.Kind == program.Optional && t.Element != program.Absent {
		return c.node(at, program.Unwrap, t.Element, value)
	}
	return value
}

// fit checks a value that is to be stored as a t. The subject names the store, for when the value does not fit.
func (c *checker) fit(e syntax.Expr, t *program.Type, subject string) expr {
	plain := t
	if t.Kind == program.Optional {
		plain = t.Element
	}
	var value expr
	switch list, _ := e.(*syntax.List); {
	case list == nil || list.Elements == nil && plain.Leaf().Kind == program.List:
		value = c.expr(e)
	case plain.Kind == program.Array && len(list.Elements) != plain.Index.Count():
		c.Add(list.Pos, "expected %d elements for an array of type %s, found %d", plain.Index.Count(), plain, len(list.Elements))
		return broken
	case plain.Kind == program.List && len(list.Elements) > plain.Capacity:
		c.Add(list.Pos, "a %s has room for %d values, not %d", plain, plain.Capacity, len(list.Elements))
		return broken
	case plain.Kind == program.Array || plain.Kind == program.List:
		parts := make([]expr, len(list.Elements))
		for i, element := range list.Elements {
			parts[i] = c.fit(element, plain.Element, subject)
		}
		value = c.node(e, program.Build, plain, parts...)
	default:
		value = c.expr(e)
	}
	return c.convert(e, value, t, subject)
}

// convert makes a value one of type t, with a check unless it is known to fit. An array also takes
// one value for all its elements.
func (c *checker) convert(at syntax.Node, value expr, t *program.Type, subject string) expr {
	if t.Kind != program.Optional {
		if t.Kind == program.Array && value.Type.Kind != program.Array && (value.Type.Kind != program.Optional || value.Type.Element.Kind != program.Array) {
			return c.node(at, program.Fill, t, c.convert(at, value, t.Leaf(), subject))
		}
		if c.join(at, value.Type, t) != nil {
			value = c.unwrap(at, value)
		}
		if value.Type.Kind == program.Optional && value.Type.Element == program.Absent && t != invalid {
			c.Add(at.Where().Pos, "expected %s, found none; an optional type ends in ?, as in `Id?`", describe(t))
			return broken
		}
	}
	switch joined := c.join(at, value.Type, t); {
	case joined == nil:
		return c.mismatch(at, value.Type, describe(t))
	case joined == invalid:
		return broken
	case within(tight(value), t):
		return c.layOut(at, value, t)
	case t.Scalar():
		return c.finish(&program.Expr{Span: at.Where(), Op: program.Check, Args: []expr{value}, Type: t, Subject: subject})
	}
	return c.finish(&program.Expr{Span: at.Where(), Op: program.Convert, Args: []expr{value}, Type: t, Subject: subject})
}

// widen is an array type with Integer for its range.
func widen(t *program.Type) *program.Type {
	switch t.Kind {
	case program.Int:
		return program.Integer
	case program.Array:
		return program.ArrayOf(t.Index, widen(t.Element))
	}
	return t
}

// fields checks the arguments of a message, a record or a function. It returns nil if they are too few or too many.
func (c *checker) fields(what signature, at *syntax.Name, args []syntax.Argument) (values []expr) {
	if !c.arity(what, at, len(args)) {
		return nil
	}
	for i, field := range what.fields {
		if name := args[i].Field; name != nil && name.Text != field.Name {
			c.Add(name.Pos, "the %s of %s in this place is `%s`", what.part, at.Text, field.Name)
		}
		values = append(values, c.fit(args[i].Value, field.Type, "the "+what.part+" "+field.Name+" of "+at.Text))
	}
	return slices.Clip(values)
}
