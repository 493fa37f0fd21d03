package check

import (
	"math"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// scope is where in the model the checker stands.
type scope struct {
	*unit
	family      *family
	function    *function // the one whose body this is
	inlining    *inlining
	copying     bool        // this code has been lowered before
	title       string      // of the state or function, for warnings
	whole       syntax.Expr // the last one that was all of a statement's value
	state       program.StateIndex
	locals      namespace[*program.Var]
	top         *program.Var // the last variable in scope that has slots
	unusedIndex *syntax.Name // what the handler's `from` binds, until it is read
	quantified  int          // the slots of the quantifiers that enclose this place
	inClaim     bool
	choices     bool // `any` may stand here
}

// unit is the code that is being written: a family's, or a function's.
type unit struct {
	code      *[]program.Instr
	width     *int
	local     bool           // it is a function's
	constants []*program.Var // the ones in scope that have no slot
}

// allocate gives slots to a variable. They are used again once its block has ended.
func (c *checker) allocate(name *syntax.Name, t *program.Type) *program.Var {
	if c.top.End()+t.Size() > limits.Values {
		c.Add(name.Pos, "with `%s` there are more than %d single values here, which is the limit", name.Text, limits.Values)
		t = invalid
	}
	c.top = &program.Var{Name: name.Text, Type: t, Slot: c.top.End(), Outer: c.top}
	if c.unit != nil {
		c.top.Local, *c.width = c.local, max(*c.width, c.top.End())
	}
	return c.top
}

// bind makes a name stand for a variable. Nothing may be hidden by it: `on Set(N)` would look like a test.
func (c *checker) bind(name *syntax.Name, v *program.Var) {
	if name.Text == "_" {
		return
	}
	if g, ok := c.globals[name.Text]; ok {
		c.Add(name.Pos, "`%s` is the constant declared on line %d; choose another name", name.Text, g.pos.Line)
	}
	c.locals.declare(c, name, v)
}

func (c *checker) unbind(v *program.Var) {
	if c.locals[v.Name].value == v {
		delete(c.locals, v.Name)
	}
}

// nested runs work, and then forgets the variables that it declared.
func (c *checker) nested(work func()) {
	top, constants := c.top, len(c.constants)
	work()
	for ; c.top != top; c.top = c.top.Outer {
		c.unbind(c.top)
	}
	for _, v := range c.constants[constants:] {
		c.unbind(v)
	}
	c.constants = c.constants[:constants]
}

// hidden declares a variable of the compiler's own, named after the text that it holds the value of.
func (c *checker) hidden(at syntax.Node, t *program.Type) *program.Var {
	return c.allocate(&syntax.Name{Span: at.Where(), Text: c.text(at)}, t)
}

// closed reports whether the expressions have the same value everywhere.
func closed(meter *program.Meter, exprs ...*program.Expr) bool {
	var within func(depth int, exprs []*program.Expr) bool
	within = func(depth int, exprs []*program.Expr) bool {
		meter.Spend(len(exprs))
		for _, e := range exprs {
			inner := depth
			switch e.Op {
			case program.Forall, program.Exists, program.Sum:
				inner = min(depth, e.Var.Slot)
			case program.Bound:
				if e.Var.Slot < depth {
					return false
				}
			case program.Call:
				if e.Function.InProcess {
					return false
				}
			case program.Load, program.At:
				if e.Family != nil || e.Var.Table == nil {
					return false
				}
			}
			if !within(inner, e.Args) {
				return false
			}
		}
		return true
	}
	return within(math.MaxInt, exprs)
}
