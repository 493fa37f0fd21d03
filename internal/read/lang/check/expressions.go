package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

// nodeCost is what the meter is charged for keeping one expression or instruction.
const nodeCost = 64

// operand is a checked expression: one program.Expr for each slot of its type.
type operand struct {
	typ   *program.Type
	parts []*program.Expr
}

func scalar(t *program.Type, e *program.Expr) operand { return operand{t, []*program.Expr{e}} }

func number(n int32) *program.Expr { return &program.Expr{Op: program.Const, Value: n} }

// broken stands for an expression with an error. It passes every later check.
var broken = scalar(invalid, number(0))

func (c *checker) expr(e syntax.Expr) operand {
	defer c.descend(e)()
	c.meter.Spend(nodeCost)
	switch e := e.(type) {
	case *syntax.Number:
		return scalar(program.Integer, number(e.Value))
	case *syntax.Operation:
		return c.operation(e)
	case *syntax.Quantifier:
		return c.quantifier(e, e.Names)
	case *syntax.Any:
		return c.free(e)
	case *syntax.At:
		if f, member := c.observed(e.Process); f != nil {
			state, _ := f.states.find(c, "state of "+f.Name, e.State)
			return scalar(program.Bool, &program.Expr{Op: program.At, Family: f.Family, Member: member, Value: int32(state)})
		}
		return broken
	case *syntax.List:
		c.Add(e.Pos, "a list can only be stored in an array whose type is declared, as in `var a: [1..2]bool = [true, false]`")
		return broken
	}
	return c.read(c.place(e))
}

func (c *checker) matches(e syntax.Expr, got, wanted *program.Type) bool {
	ok := compatible(got, wanted)
	if !ok {
		c.Add(e.Where().Pos, "expected %s, but `%s` is %s", describe(wanted), c.text(e), describe(got))
	}
	return ok
}

func (c *checker) expect(e syntax.Expr, t *program.Type) operand {
	value := c.expr(e)
	if !c.matches(e, value.typ, t) {
		return broken
	}
	return value
}

func (c *checker) condition(e syntax.Expr) *program.Expr { return c.expect(e, program.Bool).parts[0] }

// fold computes an operation on constants now. One that faults is left: it may never be run.
func (c *checker) fold(e *program.Expr) *program.Expr {
	if slices.ContainsFunc(e.Args, func(arg *program.Expr) bool { return arg.Op != program.Const }) {
		return e
	}
	m := program.Machine{Meter: c.meter}
	if value := m.Eval(e); m.Fault == nil {
		return number(value)
	}
	return e
}

func (c *checker) node(at syntax.Node, op program.Op, args ...*program.Expr) *program.Expr {
	c.meter.Spend(nodeCost)
	return c.fold(&program.Expr{Span: at.Where(), Op: op, Args: args})
}

var (
	arithmetic = map[string]program.Op{
		"+": program.Add, "-": program.Sub, "*": program.Mul, "/": program.Div, "%": program.Mod, "min": program.Min, "max": program.Max,
	}
	orderings = map[string]program.Op{"<": program.Less, "<=": program.AtMost, ">": program.Greater, ">=": program.AtLeast}
)

func (c *checker) operation(e *syntax.Operation) operand {
	switch e.Op {
	case "==", "!=":
		return c.equality(e)
	case "?":
		return c.selection(e)
	case "!":
		return c.typed(e, program.Bool, program.Bool, func(args []*program.Expr) *program.Expr { return c.node(e, program.Not, args...) })
	case "&&", "||", "=>":
		return c.typed(e, program.Bool, program.Bool, func(args []*program.Expr) *program.Expr {
			if e.Op == "&&" {
				return c.node(e, program.And, args...)
			}
			if e.Op == "=>" {
				args[0] = c.node(e, program.Not, args[0])
			}
			return c.node(e, program.Or, args...)
		})
	}
	if op, ok := orderings[e.Op]; ok {
		return c.typed(e, program.Integer, program.Bool, func(args []*program.Expr) *program.Expr { return c.node(e, op, args...) })
	}
	return c.typed(e, program.Integer, program.Integer, func(args []*program.Expr) *program.Expr {
		if len(args) == 1 {
			args = []*program.Expr{number(0), args[0]}
		}
		return c.node(e, arithmetic[e.Op], args...)
	})
}

// typed checks an operation whose operands all have one type.
func (c *checker) typed(e *syntax.Operation, takes, gives *program.Type, build func([]*program.Expr) *program.Expr) operand {
	var args []*program.Expr
	for _, arg := range e.Args {
		value := c.expect(arg, takes)
		if args = append(args, value.parts[0]); value.typ == invalid {
			gives = invalid
		}
	}
	if gives == invalid {
		return broken
	}
	return scalar(gives, build(args))
}

// alike checks two expressions that must be of one type.
func (c *checker) alike(left, right syntax.Expr) (a, b operand, ok bool) {
	a = c.expr(left)
	b = c.expect(right, a.typ)
	return a, b, a.typ != invalid && b.typ != invalid
}

func (c *checker) equality(e *syntax.Operation) operand {
	a, b, ok := c.alike(e.Args[0], e.Args[1])
	if !ok {
		return broken
	}
	op, join := program.Equal, program.And
	if e.Op == "!=" {
		op, join = program.Unequal, program.Or
	}
	tests := make([]*program.Expr, len(a.parts))
	for i := range tests {
		tests[i] = c.node(e, op, a.parts[i], b.parts[i])
	}
	if len(tests) == 1 {
		return scalar(program.Bool, tests[0])
	}
	return scalar(program.Bool, c.node(e, join, tests...))
}

func (c *checker) selection(e *syntax.Operation) operand {
	cond := c.condition(e.Args[0])
	a, b, ok := c.alike(e.Args[1], e.Args[2])
	if !ok {
		return broken
	}
	value := operand{typ: widen(a.typ)}
	for i := range a.parts {
		value.parts = append(value.parts, c.node(e, program.Select, cond, a.parts[i], b.parts[i]))
	}
	return value
}

// widen is the type with Integer for its range.
func widen(t *program.Type) *program.Type {
	switch t.Kind {
	case program.Int:
		return program.Integer
	case program.Array:
		return &program.Type{Kind: program.Array, Index: t.Index, Element: widen(t.Element)}
	}
	return t
}

var quantifiers = map[string]program.Op{"forall": program.Forall, "exists": program.Exists, "count": program.Sum, "sum": program.Sum}

// quantifier binds the first of the names, with the others inside it.
func (c *checker) quantifier(e *syntax.Quantifier, names []*syntax.Name) operand {
	defer c.descend(e)()
	choices := c.choices
	c.choices = false
	t, low, high := c.domain(e.Domain)
	v := &program.Var{Name: names[0].Text, Type: t, Slot: c.quantifiers, Fixed: true, Bound: true}
	c.bind(names[0], v)
	c.quantifiers++
	var body operand
	switch {
	case len(names) > 1:
		body = c.quantifier(e, names[1:])
	case e.Op == "sum":
		body = c.expect(e.Body, program.Integer)
	default:
		body = c.expect(e.Body, program.Bool)
	}
	c.quantifiers--
	c.unbind(v)
	c.choices = choices
	if body.typ == invalid {
		return broken
	}
	op, result := quantifiers[e.Op], program.Bool
	if op == program.Sum {
		result = program.Integer
	}
	return scalar(result, &program.Expr{Span: e.Span, Op: op, Var: v, Args: []*program.Expr{low, high, body.parts[0]}})
}

// free picks the value of an `any` before the statement that uses it, so that expressions have one value.
func (c *checker) free(e *syntax.Any) operand {
	if !c.choices {
		c.Add(e.Pos, "`any` belongs in a process's statements and first values: not in a guard, a quantifier, a type, a top-level constant or a property")
		return broken
	}
	value := c.read(whole(c.hidden(e, c.valueType(e.Type))))
	for i := range value.parts {
		c.emit(program.Instr{Code: program.Pick, Pos: e.Pos, Targets: value.parts[i : i+1]})
	}
	return value
}
