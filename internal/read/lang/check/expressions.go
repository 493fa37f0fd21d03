package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

// nodeCost is what the meter is charged for keeping one expression or instruction.
const nodeCost = 64

// expr is a checked expression. The type of an integer is a range that it is known to lie in.
type expr = *program.Expr

func constant(t *program.Type, value ...int32) expr {
	if t.Scalar() {
		return &program.Expr{Op: program.Const, Type: t, Value: value[0]}
	}
	return load(known("", t, value...))
}

func number(n int32) expr { return constant(program.Between(int64(n), int64(n)), n) }

func isConstant(e expr) bool {
	return e.Op == program.Const || e.Op == program.Load && e.Var.Table != nil && e.Args == nil && e.Family == nil
}

// broken stands for an expression with an error. It passes every later check.
var broken = constant(invalid, 0)

func isBroken(e expr) bool { return e.Type == invalid }

func (c *checker) expr(e syntax.Expr) expr {
	defer c.descend(e)()
	c.meter.Spend(nodeCost)
	switch e := e.(type) {
	case *syntax.Number:
		return number(e.Value)
	case *syntax.Operation:
		return c.operation(e)
	case *syntax.Quantifier:
		return c.quantifier(e, e.Names)
	case *syntax.Any:
		return c.free(e)
	case *syntax.At:
		if f, member := c.observed(e.Process); f != nil {
			state, _ := f.states.find(c, "state of "+f.Name, e.State)
			return &program.Expr{Op: program.At, Type: program.Bool, Family: f.Family, Member: member, Value: int32(state)}
		}
		return broken
	case *syntax.List:
		return c.literal(e, program.List, e.Elements)
	case *syntax.Set:
		return c.literal(e, program.Set, e.Elements)
	case *syntax.Slice:
		return c.slice(e)
	case *syntax.Call:
		return c.call(e)
	}
	value := c.place(e)
	if value.Op == program.Load && (value.Var.Table == nil || value.Family != nil) {
		return value
	}
	return c.fold(value)
}

func (c *checker) mismatch(e syntax.Node, got *program.Type, wanted string) expr {
	if got != invalid {
		hint := ""
		if got.Kind == program.Enum && got != program.Bool && wanted == describe(program.Integer) {
			hint = "; to count or order values, use a range in place of the enum"
		}
		c.Add(e.Where().Pos, "expected %s, but `%s` is %s%s", wanted, c.text(e), describe(got), hint)
	}
	return broken
}

// expect checks an expression that is used as an integer, whatever its range, or as a member of an enum.
func (c *checker) expect(e syntax.Expr, t *program.Type) expr { return c.as(e, c.expr(e), t) }

func (c *checker) as(e syntax.Expr, value expr, t *program.Type) expr {
	plain := c.unwrap(e, value)
	switch {
	case t == invalid || isBroken(value):
		return broken
	case plain.Type == t || plain.Type.Kind == program.Int && t.Kind == program.Int:
		return plain
	case t == program.Bool && value.Type.Kind == program.Optional:
		c.Add(e.Where().Pos, "expected a bool, but `%s` is an optional value; write `%[1]s != none`", c.text(e))
	case t == program.Bool && value.Type.Collection():
		c.Add(e.Where().Pos, "expected a bool, but `%s` is %s; write `size(%[1]s) > 0`", c.text(e), describe(value.Type))
	}
	return c.mismatch(e, value.Type, describe(t))
}

func (c *checker) condition(e syntax.Expr) expr { return c.expect(e, program.Bool) }

// fold computes an operation on constants now. One that faults is left: it may never be run.
func (c *checker) fold(e expr) expr {
	if slices.ContainsFunc(e.Args, isBroken) {
		return broken
	}
	if e.Op == program.Bound || slices.ContainsFunc(e.Args, func(arg expr) bool { return !isConstant(arg) }) {
		return e
	}
	if e.Op == program.Load && e.Args == nil && !e.Type.Scalar() {
		return e
	}
	c.machine.Fault = nil
	c.meter.Spend(4 * e.Width())
	if value := c.machine.Append(nil, e); c.machine.Fault == nil {
		return constant(e.Type, value...)
	}
	return e
}

func (c *checker) node(at syntax.Node, op program.Op, t *program.Type, args ...expr) expr {
	return c.finish(&program.Expr{Span: at.Where(), Op: op, Type: t, Args: args})
}

func (c *checker) finish(e expr) expr {
	if c.meter.Spend(nodeCost); isBroken(e) {
		return broken
	}
	return c.fold(e)
}

var (
	arithmetic = map[string]program.Op{
		"+": program.Add, "-": program.Sub, "*": program.Mul, "/": program.Div, "%": program.Mod, "min": program.Min, "max": program.Max,
	}
	orderings = map[string]program.Op{"<": program.Less, "<=": program.AtMost, ">": program.Greater, ">=": program.AtLeast}
)

func (c *checker) operation(e *syntax.Operation) expr {
	switch e.Op {
	case "==", "!=":
		return c.equality(e, e.Op == "==", c.expr(e.Args[0]), e.Args[1])
	case "in":
		return c.membership(e)
	case "?":
		cond := c.condition(e.Args[0])
		a, b := c.alike(c.expr(e.Args[1]), e.Args[2])
		return c.node(e, program.Select, c.join(e, a.Type, b.Type), cond, a, b)
	case "!":
		return c.node(e, program.Not, program.Bool, c.condition(e.Args[0]))
	case "&&":
		return c.node(e, program.And, program.Bool, c.condition(e.Args[0]), c.condition(e.Args[1]))
	case "||":
		return c.node(e, program.Or, program.Bool, c.condition(e.Args[0]), c.condition(e.Args[1]))
	case "=>":
		return c.node(e, program.Or, program.Bool, c.node(e, program.Not, program.Bool, c.condition(e.Args[0])), c.condition(e.Args[1]))
	}
	if op, ok := orderings[e.Op]; ok {
		a := c.expr(e.Args[0])
		if a.Type.Kind == program.Set {
			c.Add(e.Pos, "only integers have an order; to ask whether a is a subset of b, write `a - b == {}`")
			return broken
		}
		return c.node(e, op, program.Bool, c.as(e.Args[0], a, program.Integer), c.expect(e.Args[1], program.Integer))
	}
	if len(e.Args) == 1 {
		return c.calculate(e, program.Sub, number(0), c.expect(e.Args[0], program.Integer))
	}
	return c.binary(e, c.expr(e.Args[0]))
}

// binary checks an arithmetic operator whose left operand is known.
func (c *checker) binary(e *syntax.Operation, left expr) expr {
	if isBroken(left) {
		c.expr(e.Args[1])
		return broken
	}
	if plain := c.unwrap(e.Args[0], left); plain.Type.Collection() {
		return c.combine(e, plain, c.unwrap(e.Args[1], c.expr(e.Args[1])))
	}
	return c.calculate(e, arithmetic[e.Op], c.as(e.Args[0], left, program.Integer), c.expect(e.Args[1], program.Integer))
}

// bounds are the least and the greatest value that an integer can have.
func bounds(e expr) (low, high int64) {
	if e.Op == program.Const {
		return int64(e.Value), int64(e.Value)
	}
	return int64(e.Type.Low), int64(e.Type.High)
}

// tight is the narrowest type that is known to hold the value.
func tight(e expr) *program.Type {
	if e.Op == program.Const && e.Type.Kind == program.Int {
		return number(e.Value).Type
	}
	return e.Type
}

func (c *checker) calculate(at syntax.Node, op program.Op, left, right expr) expr {
	a, b := bounds(left)
	x, y := bounds(right)
	var t *program.Type
	switch op {
	case program.Add:
		t = program.Between(a+x, b+y)
	case program.Sub:
		t = program.Between(a-y, b-x)
	case program.Mul:
		t = program.Between(min(a*x, a*y, b*x, b*y), max(a*x, a*y, b*x, b*y))
	case program.Div:
		if t = program.Between(min(a, -b), max(b, -a)); x >= 0 {
			t = program.Between(min(a, 0), max(b, 0))
		}
	case program.Mod:
		t = program.Between(min(x+1, 0), max(y-1, 0))
	case program.Min:
		t = program.Between(min(a, x), min(b, y))
	default:
		t = program.Between(max(a, x), max(b, y))
	}
	value := c.node(at, op, t, left, right)
	if value.Op == program.Const && !isBroken(value) {
		return number(value.Value)
	}
	return value
}

// alike checks an expression that must be like a value, and gives both one layout.
func (c *checker) alike(a expr, right syntax.Expr) (expr, expr) {
	var b expr
	if _, ok := right.(*syntax.List); ok && a.Type.Kind == program.Array {
		b = c.fit(right, widen(a.Type), "")
	} else {
		b = c.expr(right)
	}
	t := c.join(right, a.Type, b.Type)
	if t == nil {
		return broken, c.mismatch(right, b.Type, describe(a.Type))
	}
	return c.layOut(right, a, t), c.layOut(right, b, t)
}

func (c *checker) equality(at syntax.Node, equal bool, left expr, right syntax.Expr) expr {
	if name, ok := right.(*syntax.Name); ok && c.isNone(name) && !isBroken(left) && left.Type.Kind != program.Optional {
		c.Add(name.Pos, "this compares none with %s, which is never none; an optional type ends in ?, as in `Id?`", describe(left.Type))
	}
	a, b := c.alike(left, right)
	switch {
	case a.Type.Size() == 1 && equal:
		return c.node(at, program.Equal, program.Bool, a, b)
	case a.Type.Size() == 1:
		return c.node(at, program.Unequal, program.Bool, a, b)
	case equal:
		return c.node(at, program.Same, program.Bool, a, b)
	}
	return c.node(at, program.Not, program.Bool, c.node(at, program.Same, program.Bool, a, b))
}
