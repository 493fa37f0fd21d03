package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
)

// function is a declaration, checked on first use. One that acts (it sends, enters a state, makes a
// choice or assigns to the process) is written out at each call. Any other is called in an expression.
type function struct {
	decl         *syntax.Function
	family       *family // nil at the top level
	resolved     *program.Function
	params       []*program.Var
	result       *program.Type // nil if there is none
	acts         bool
	communicates bool // it sends or enters a state
	faulty       bool // errors were known once it was checked, so its code must not run
	depth        int  // of the calls within it, and itself
	busy         bool
}

// inlining is a call that is being written out.
type inlining struct {
	site    *program.Site
	result  expr
	returns []program.PC
}

// signature is what a call or a message must give values for.
type signature struct {
	what, part string // "message" and "field", and so on
	fields     []*program.Var
}

func (c *checker) arity(s signature, at *syntax.Name, given int) bool {
	if given == len(s.fields) {
		return true
	}
	if len(s.fields) == 0 {
		c.Add(at.Pos, "%s has no %ss", at.Text, s.part)
	} else if !c.Full() {
		var fields []string
		for _, field := range s.fields {
			fields = append(fields, fmt.Sprintf("%s: %s", field.Name, field.Type))
		}
		c.Add(at.Pos, "the %s is %s(%s), so it takes %s here, not %d", s.what, at.Text, strings.Join(fields, ", "), english.Plural(len(fields), s.part, ""), given)
	}
	return false
}

var builtIn = []string{"count", "sum", "min", "max"}

func (c *checker) declareFunctions(into namespace[*function], decls []*syntax.Function, owner *family) {
	for _, decl := range decls {
		name := decl.Name
		if slices.Contains(builtIn, name.Text) || name.Text == "not" {
			c.Add(name.Pos, "`%s(...)` has a meaning of its own; choose another name", name.Text)
		} else if old, ok := c.types[name.Text]; ok && old.value.decl.Fields != nil {
			c.clash(name, old.pos)
		} else if old, ok := c.functions[name.Text]; ok {
			c.clash(name, old.pos)
		}
		into.declare(c, name, &function{decl: decl, family: owner})
	}
}

// callee finds the function of a name, and checks it. It is nil if there is none.
func (c *checker) callee(name *syntax.Name) *function {
	f := c.functions[name.Text].value
	if f == nil && c.family != nil {
		f = c.family.functions[name.Text].value
	}
	switch {
	case f == nil || f.resolved != nil:
		return f
	case f.busy:
		c.Add(name.Pos, "`%s` would call itself, and functions cannot; use a loop", name.Text)
	case f.family != nil && f.family.vars == nil:
		c.Add(name.Pos, "`%s` may use any variable of %s, so it cannot give one its first value; move it to the top level", name.Text, f.family.Name)
	default:
		c.resolve(name, &f.busy, func() { c.lowerFunction(f) })
		return f
	}
	return &function{faulty: true, result: invalid}
}

// lowerFunction checks a function by itself. If it turns out to act, the code only serves to list its asserts.
func (c *checker) lowerFunction(f *function) {
	out := &program.Function{Name: f.decl.Name.Text, InProcess: f.family != nil}
	if f.decl.Result != nil {
		f.result = c.valueType(f.decl.Result)
	}
	types := make([]*program.Type, len(f.decl.Params))
	for i, param := range f.decl.Params {
		types[i] = c.valueType(param.Type)
	}
	c.family, c.function, c.choices, c.title = f.family, f, true, out.Name
	c.unit = &unit{code: &out.Code, width: &out.Width, local: true}
	if f.family != nil {
		c.locals, c.title = c.processScope(), f.family.Name+"."+out.Name
	}
	for i, param := range f.decl.Params {
		f.params = append(f.params, c.allocate(param.Name, types[i]))
		c.bind(param.Name, c.top)
	}
	c.body(f)
	if f.result != nil && !returns(f.decl.Body) {
		c.Add(f.decl.Name.Pos, "`%s` can reach its end without a result; end it with `return value`", out.Name)
	}
	if f.depth++; f.depth > limits.CallDepth {
		c.Add(f.decl.Name.Pos, "from `%s`, calls go more than %d deep, which is the limit", out.Name, limits.CallDepth)
		f.depth = 0
	}
	f.resolved, f.faulty = out, c.Any()
	c.out.Functions = append(c.out.Functions, out)
}

// processScope has the names that a process's functions and always handlers see.
func (c *checker) processScope() namespace[*program.Var] {
	c.meter.Spend(8 * len(c.family.vars))
	return maps.Clone(c.family.vars)
}

// body ends with a return of its own, so that every path through the code has one.
func (c *checker) body(f *function) {
	c.block(f.decl.Body)
	c.leave(f.decl.Name, constant(f.gives(), f.gives().First()...))
}

// gives is the type of a call. Without a result it is a Boolean that nothing reads.
func (f *function) gives() *program.Type {
	if f.result == nil {
		return program.Bool
	}
	return f.result
}

// returns reports whether a block never runs to its end.
func returns(body []syntax.Stmt) bool {
	isWord := func(e syntax.Expr, word string) bool {
		name, ok := e.(*syntax.Name)
		return ok && name.Text == word
	}
	return slices.ContainsFunc(body, func(s syntax.Stmt) bool {
		switch s := s.(type) {
		case *syntax.Return, *syntax.Goto:
			return true
		case *syntax.Assert:
			return isWord(s.Cond, "false")
		case *syntax.While:
			return isWord(s.Cond, "true")
		case *syntax.If:
			return s.Arms[len(s.Arms)-1].Cond == nil && !slices.ContainsFunc(s.Arms, func(arm syntax.Arm) bool { return !returns(arm.Body) })
		case *syntax.Choose:
			return !slices.ContainsFunc(s.Blocks, func(block []syntax.Stmt) bool { return !returns(block) })
		}
		return false
	})
}

func (c *checker) result(s *syntax.Return) {
	f, name := c.function, c.function.decl.Name.Text
	switch {
	case f.result == nil && s.Value != nil:
		c.Add(s.Pos, "`%s` has no result; to give it one, write `fun %[1]s(...): Type`", name)
	case f.result != nil && s.Value == nil:
		c.Add(s.Pos, "`%s` must return %s", name, describe(f.result))
	case f.result == nil:
		c.leave(s, constant(program.Bool, 0))
	default:
		c.leave(s, c.fitEntire(s.Value, f.result, "the result of "+name))
	}
}

func (c *checker) leave(at syntax.Node, value expr) {
	if c.inlining == nil {
		c.emit(program.Instr{Code: program.Return, Pos: at.Where().Pos, Values: []expr{value}})
		return
	}
	if c.function.result != nil {
		c.store(at, c.inlining.result, value)
	}
	c.inlining.returns = append(c.inlining.returns, c.jump(at, 0))
}

// act notes that the code does more than compute a value, and reports whether it may.
func (c *checker) act(at syntax.Node, what string) bool {
	if f := c.function; f != nil && f.family == nil {
		c.Add(at.Where().Pos, "a function at the top level only computes a value, so it cannot %s; move it into a process", what)
		return false
	} else if f != nil {
		f.acts = true
	}
	return true
}

// communicate is act for a send or a goto.
func (c *checker) communicate(at syntax.Node, what string) bool {
	ok := c.act(at, what)
	if ok && c.function != nil {
		if c.function.communicates = true; c.function.result != nil {
			c.Add(at.Where().Pos, "a function with a result cannot %s; leave that to its caller", what)
		}
	}
	return ok
}

// call checks a call inside an expression.
func (c *checker) call(e *syntax.Call) expr {
	f := c.callee(e.Name)
	switch {
	case f == nil:
		return c.construct(e)
	case f.result == nil:
		c.Add(e.Pos, "`%s` has no result, so call it as a statement", e.Name.Text)
		return broken
	case f.acts && c.whole != e:
		c.Add(e.Pos, "`%s` changes a variable or makes a choice, so it can only be called in a statement, as all of a value: `const x = %[1]s(...)`", e.Name.Text)
		return broken
	}
	return c.invoke(e, f)
}

// entire and fitEntire check the whole value of a statement, where a function that acts may be called.
func (c *checker) entire(e syntax.Expr) expr {
	c.whole = e
	return c.expr(e)
}

func (c *checker) fitEntire(e syntax.Expr, t *program.Type, subject string) expr {
	c.whole = e
	return c.fit(e, t, subject)
}

func (c *checker) callStatement(e *syntax.Call) {
	f := c.callee(e.Name)
	if f == nil || f.result != nil && !f.acts {
		if !isBroken(c.call(e)) {
			c.Add(e.Pos, "`%s` changes nothing, and its result is not used; assign it, as in `x = %[1]s(...)`", e.Name.Text)
		}
	} else if value := c.invoke(e, f); !f.acts {
		c.land(c.branch(program.Branch, e, value))
	}
}

func (c *checker) invoke(e *syntax.Call, f *function) expr {
	if f.resolved == nil {
		return broken
	}
	args := c.fields(signature{"function", "parameter", f.params}, e.Name, e.Args)
	if c.function != nil && c.inlining == nil {
		c.function.depth = max(c.function.depth, f.depth)
	}
	if f.communicates {
		c.communicate(e, "call one that sends or enters a state")
	} else if f.acts {
		c.act(e, "call this")
	}
	switch {
	case f.faulty || len(e.Args) != len(f.params) || slices.ContainsFunc(args, isBroken):
		return broken
	case f.acts && !c.local:
		return c.inline(e, f, args)
	}
	call := &program.Expr{Span: e.Span, Op: program.Call, Type: f.gives(), Function: f.resolved, Args: args}
	if f.family != nil {
		return call
	}
	return c.finish(call)
}

// inline writes a function's body out in place of a call.
func (c *checker) inline(e *syntax.Call, f *function, args []expr) expr {
	call := &inlining{site: &program.Site{Name: e.Name.Text, Pos: e.Pos, Outer: c.site()}, result: broken}
	if f.result != nil {
		call.result = load(c.hidden(e, f.result))
	}
	outer := c.scope
	c.locals, c.unusedIndex, c.copying = c.processScope(), nil, true
	c.nested(func() {
		for i, param := range f.decl.Params {
			c.bind(param.Name, c.allocate(param.Name, f.params[i].Type))
			c.store(e, load(c.top), args[i])
		}
		c.function, c.inlining = f, call
		c.body(f)
	})
	c.scope = outer
	c.land(call.returns...)
	if f.result == nil {
		return broken
	}
	// The copy is a read, which the target of the returns is not.
	return new(*call.result)
}

func (c *checker) site() *program.Site {
	if c.inlining == nil {
		return nil
	}
	return c.inlining.site
}

// construct checks a call of what is no function of the model's.
func (c *checker) construct(e *syntax.Call) expr {
	name := e.Name.Text
	if named, ok := c.types[name]; ok && named.value.decl.Members == nil && c.namedType(e.Name).Kind == program.Record {
		t := c.namedType(e.Name)
		if parts := c.fields(signature{"record", "field", t.Fields}, e.Name, e.Args); parts != nil {
			return c.node(e, program.Build, t, parts...)
		}
		return broken
	} else if ok && named.value.decl.Fields != nil {
		return broken
	}
	if name == "size" {
		return c.size(e)
	}
	c.noFunction(e)
	return broken
}

func (c *checker) noFunction(e *syntax.Call) {
	name, first := e.Name.Text, "values"
	if len(e.Args) > 0 {
		first = c.text(e.Args[0].Value)
	}
	advice := ""
	switch {
	case c.Full():
		return
	case c.messages.has(name):
		advice = "it is a message, so write `send " + name + "(...) to Process`"
	case slices.Contains(sizeWords, name):
		advice = "write `size(" + first + ")`"
	case c.isValue(name):
		advice = "it is a value, and an index goes in [ ]"
	case name == "append" || name == "delete" || name == "contains":
		advice = syntax.MethodAdvice(first, name)
	case name == "range":
		advice = "write `first..last`, which includes both ends"
	case name == "set" || name == "list" || name == "make" || name == "default":
		advice = "an empty set is {}, and an empty list is []"
	case name == "Some":
		advice = "a plain value serves as an optional one"
	}
	for _, decl := range c.model.Processes {
		c.meter.Spend(len(decl.Functions))
		if slices.ContainsFunc(decl.Functions, func(f *syntax.Function) bool { return f.Name.Text == name }) {
			advice = "only " + decl.Name.Text + " can call its own; move it to the top level"
		}
	}
	if advice != "" {
		c.Add(e.Pos, "there is no function named `%s` here: %s", name, advice)
		return
	}
	candidates := slices.Concat(c.functions.list(), builtIn, []string{"size"}, c.types.list())
	if c.family != nil {
		candidates = append(c.family.functions.list(), candidates...)
	}
	c.unknown("function or record", e.Name, candidates)
}
