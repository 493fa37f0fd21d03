package check

import (
	"slices"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
)

func load(v *program.Var) expr { return &program.Expr{Op: program.Load, Var: v, Type: v.Type} }

var none = constant(program.CollectionOf(program.Optional, program.Absent, 0), 0)

func (c *checker) isValue(name string) bool {
	return name == "true" || name == "false" || c.locals.has(name) || c.globals.has(name)
}

// isNone reports whether a name is the word `none`, which a model may also declare as its own.
func (c *checker) isNone(name *syntax.Name) bool { return name.Text == "none" && !c.isValue(name.Text) }

// root is the name that an element or a field is taken from, or nil.
func root(e syntax.Expr) *syntax.Name {
	switch e := e.(type) {
	case *syntax.Name:
		return e
	case *syntax.Index:
		return root(e.Of)
	case *syntax.Select:
		return root(e.Of)
	}
	return nil
}

// place checks a name, an element or a field.
func (c *checker) place(e syntax.Expr) expr {
	defer c.descend(e)()
	switch e := e.(type) {
	case *syntax.Name:
		return c.lookup(e)
	case *syntax.Select:
		if name := root(e.Of); c.namesProcess(e.Of) && (c.inClaim || !c.isValue(name.Text)) || name != nil && !c.isValue(name.Text) && !c.hasSelect(e.Of) {
			return c.remote(e)
		}
		return c.field(e, c.unwrap(e.Of, c.place(e.Of)))
	case *syntax.Index:
		return c.element(e, c.unwrap(e.Of, c.place(e.Of)))
	}
	return c.expr(e)
}

func (c *checker) hasSelect(e syntax.Expr) bool {
	if index, ok := e.(*syntax.Index); ok {
		return c.hasSelect(index.Of)
	}
	_, ok := e.(*syntax.Select)
	return ok
}

// namesProcess reports whether the expression reads as Process or Family[index].
func (c *checker) namesProcess(e syntax.Expr) bool {
	if index, ok := e.(*syntax.Index); ok {
		e = index.Of
	}
	name, ok := e.(*syntax.Name)
	return ok && c.families.has(name.Text)
}

func (c *checker) element(e *syntax.Index, of expr) expr {
	item := &program.Expr{Span: e.Index.Where(), Op: program.Item, Type: of.Type.Element, Subject: c.text(e.Of)}
	switch of.Type.Kind {
	case program.Invalid:
		return broken
	case program.List:
		item.Args = []expr{of, c.position(e.Of, e.Index)}
		return c.finish(item)
	case program.Set:
		c.Add(e.Pos, "`%s` is a set, which takes no index; test with `%s in %[1]s`, and change it with += and -=", item.Subject, c.text(e.Index))
		return broken
	case program.Array:
	default:
		c.Add(e.Pos, "`%s` is %s, not an array", item.Subject, describe(of.Type))
		return broken
	}
	index := c.fit(e.Index, of.Type.Index, "the index of "+item.Subject)
	// A Load takes the indexes of a variable's outer arrays itself, which tells the slots that it can mean.
	if of.Op == program.Load && !isBroken(index) && of.Type.Depth == of.Var.Type.Depth-len(of.Args) {
		part := *of
		part.Span, part.Type, part.Args = e.Span, item.Type, append(slices.Clip(of.Args), index)
		return &part
	}
	item.Args = []expr{of, index}
	return c.finish(item)
}

func (c *checker) field(e *syntax.Select, of expr) expr {
	var names []string
	for _, field := range of.Type.Fields {
		if field.Name != e.Name.Text {
			names = append(names, field.Name)
			continue
		}
		c.meter.Spend(len(names))
		if of.Op == program.Load {
			part := *of
			part.Span, part.Type, part.Value = e.Span, field.Type, of.Value+int32(field.Slot)
			return &part
		}
		return c.finish(&program.Expr{Span: e.Span, Op: program.Field, Type: field.Type, Value: int32(field.Slot), Args: []expr{of}})
	}
	switch {
	case isBroken(of) || c.Full():
	case of.Type.Kind == program.Record:
		c.Add(e.Name.Pos, "%s has no field named `%s`%s", of.Type, e.Name.Text, offer(e.Name.Text, names))
	case of.Type.Collection() && slices.Contains(sizeWords, e.Name.Text):
		c.Add(e.Name.Pos, "only a record has fields; write `size(%s)`", c.text(e.Of))
	default:
		c.Add(e.Name.Pos, "only a record has fields, and `%s` is %s", c.text(e.Of), describe(of.Type))
	}
	return broken
}

var (
	sizeWords = []string{"size", "len", "length", "sizeof", "count", "card", "Len", "Cardinality"}
	noneWords = []string{"nil", "null", "None", "NULL", "Nil", "NONE", "nothing", "undefined"}
)

func (c *checker) lookup(name *syntax.Name) expr {
	var v *program.Var
	switch {
	case name.Text == "true" || name.Text == "false":
		v = known(name.Text, program.Bool, program.Truth(name.Text == "true"))
	case c.locals.has(name.Text):
		if c.unusedIndex != nil && c.unusedIndex.Text == name.Text {
			c.unusedIndex = nil
		}
		v = c.locals[name.Text].value
	case c.globals.has(name.Text):
		v = c.constant(name)
	case c.isNone(name):
		return none
	default:
		c.noValue(name)
		return broken
	}
	value := load(v)
	if value.Span = name.Span; v.Bound {
		value.Op = program.Bound
	}
	if isBroken(value) {
		return broken
	}
	return value
}

func (c *checker) noValue(name *syntax.Name) {
	if c.Full() {
		return
	}
	if slices.Contains(noneWords, name.Text) {
		c.Add(name.Pos, "there is no `%s`: write `none`, which is a value of an optional type such as `Id?`", name.Text)
	}
	for _, f := range c.out.Families {
		if c.inClaim && c.families[f.Name].value.vars.has(name.Text) {
			member := program.Member{Family: f}
			if f.Self != nil {
				member.Index = f.Self.Type.Low
			}
			c.Add(name.Pos, "say whose `%s` this is, as in `%s.%[1]s`", name.Text, member)
		}
	}
	for _, decl := range c.model.Processes {
		c.meter.Spend(len(decl.Vars))
		if c.function != nil && c.family == nil && slices.ContainsFunc(decl.Vars, func(v *syntax.Variable) bool { return v.Name.Text == name.Text }) {
			c.Add(name.Pos, "a function at the top level cannot see `%s`; pass it as an argument, or move the function into %s", name.Text, decl.Name.Text)
		}
	}
	c.unknown("variable or constant", name, slices.Concat(c.locals.list(), c.globals.list(), program.Bool.Members))
}

// observed resolves the process that a property looks into.
func (c *checker) observed(process syntax.Expr) (*family, expr) {
	switch {
	case c.inClaim:
		return c.member(process)
	case c.function != nil && c.family == nil:
		c.Add(process.Where().Pos, "a function cannot look into a process; let the property pass it the values that it needs")
	default:
		c.Add(process.Where().Pos, "only an invariant or a goal can look into a process; a process names its own variables plainly, and learns of others by messages")
	}
	return nil, nil
}

// remote checks Process.variable, or what starts with a name that is no value.
func (c *checker) remote(e *syntax.Select) expr {
	if name, ok := e.Of.(*syntax.Name); ok && c.types.has(name.Text) && c.globals.has(e.Name.Text) && !c.families.has(name.Text) {
		c.Add(e.Pos, "an enum's member stands alone: write `%s`", e.Name.Text)
	}
	if !c.inClaim && !c.namesProcess(e.Of) {
		c.noValue(root(e.Of))
	}
	f, member := c.observed(e.Of)
	if f == nil {
		return broken
	}
	if !f.vars.has(e.Name.Text) && f.states.has(e.Name.Text) {
		c.Add(e.Name.Pos, "%s is a state, so write `%s at %[1]s`", e.Name.Text, c.text(e.Of))
	}
	if !f.vars.has(e.Name.Text) && e.Name.Text == "state" {
		c.Add(e.Name.Pos, "to ask for the state of a process, write `%s at State`", c.text(e.Of))
	}
	v, ok := f.vars.find(c, "variable of "+f.Name, e.Name)
	if !ok || v.Type == invalid {
		return broken
	}
	v.Watched = v.Table == nil
	return &program.Expr{Span: e.Span, Op: program.Load, Var: v, Type: v.Type, Family: f.Family, Member: member}
}
