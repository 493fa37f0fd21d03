package check

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/internal/read/limits"
	"symsync/internal/read/source"
	"symsync/ir"
)

// Constants and types are resolved on first use, so that they may come in any order.
type (
	global struct {
		decl     *syntax.Variable // nil for an enum's member
		resolved *program.Var
		busy     bool
	}
	namedType struct {
		decl     *syntax.TypeDecl
		resolved *program.Type
		busy     bool
	}
)

var invalid = &program.Type{Kind: program.Invalid}

func known(name string, t *program.Type, value ...int32) *program.Var {
	return &program.Var{Name: name, Type: t, Table: value, Fixed: true}
}

func (c *checker) declareGlobals(model *syntax.Model) {
	for _, decl := range model.Types {
		named := &namedType{decl: decl}
		c.types.declare(c, decl.Name, named)
		if decl.Members != nil {
			named.resolved = &program.Type{Kind: program.Enum, Name: decl.Name.Text, High: int32(len(decl.Members) - 1)}
			for i, member := range decl.Members {
				named.resolved.Members = append(named.resolved.Members, member.Text)
				c.globals.declare(c, member, &global{resolved: known(member.Text, named.resolved, int32(i))})
			}
		}
	}
	c.declareFunctions(c.functions, model.Functions, nil)
	var constants []string
	for _, decl := range model.Consts {
		c.globals.declare(c, decl.Name, &global{decl: decl})
		constants = append(constants, decl.Name.Text)
	}
	for _, name := range slices.Sorted(maps.Keys(c.defines)) {
		if !slices.Contains(constants, name) {
			c.refuseDefine(name, "the model has no constant of that name"+offer(name, constants))
		}
	}
	for _, decl := range model.Consts {
		c.constant(decl.Name)
	}
	for _, decl := range model.Types {
		c.namedType(decl.Name)
	}
}

func offer(name string, constants []string) string {
	const shown = 10
	if hint := syntax.Suggest(name, constants); hint != "" || len(constants) == 0 {
		return hint
	}
	return "; it has " + strings.Join(constants[:min(len(constants), shown)], ", ")
}

func (c *checker) refuseDefine(name, why string) {
	c.Add(source.Pos{}, "-D %s: %s", source.Quote(name+"="+c.defines[name]), why)
}

// resolve runs the resolution of a top-level declaration, unless that would go round in a circle.
func (c *checker) resolve(use *syntax.Name, busy *bool, work func()) {
	if *busy {
		c.Add(use.Pos, "`%s` is defined in terms of itself", use.Text)
		return
	}
	outer := c.scope
	c.scope, *busy = scope{locals: namespace[*program.Var]{}}, true
	work()
	c.scope, *busy = outer, false
}

// descend counts a level of recursion, and returns the function that leaves it. The parser bounds
// each declaration's own depth, but a name brings in the depth of one that is not yet resolved.
func (c *checker) descend(at syntax.Node) (leave func()) {
	const deepest = 4 * limits.Nesting
	c.last = at.Where().Pos
	if c.depth++; c.depth > deepest {
		program.Exceed("nests more than %d deep through names that are declared later, which is the limit; declare them first", deepest)
	}
	return func() { c.depth-- }
}

// constant resolves a name that is in c.globals.
func (c *checker) constant(name *syntax.Name) *program.Var {
	g := c.globals[name.Text].value
	if g.resolved == nil {
		c.resolve(name, &g.busy, func() {
			t, value := c.initial(g.decl, c.declaredType(g.decl))
			if text, ok := c.defines[name.Text]; ok {
				if defined := c.define(name.Text, text, t); !isBroken(defined) {
					t, value = defined.Type, defined
				}
			}
			g.resolved = c.evaluate(name.Text, t, value)
		})
	}
	if g.resolved == nil {
		return known(name.Text, invalid, 0)
	}
	return g.resolved
}

// define reads the value given with -D for a constant of type t.
func (c *checker) define(name, text string, t *program.Type) expr {
	text = strings.TrimSpace(text)
	switch t.Kind {
	case program.Array:
		c.refuseDefine(name, name+" is an array, which only the model can set")
	case program.Record, program.Set, program.List, program.Optional:
		c.refuseDefine(name, name+" is "+describe(t)+", which only the model can set")
	case program.Enum:
		if i := slices.Index(t.Members, text); i >= 0 {
			return constant(t, int32(i))
		}
		c.refuseDefine(name, name+" must be one of "+strings.Join(t.Members, ", "))
	case program.Int:
		if c.globals[name].value.decl.Type == nil {
			t = program.Integer
		}
		if n, err := strconv.ParseInt(text, 10, 32); err == nil && t.Has(int32(n)) {
			return constant(t, int32(n))
		}
		if _, err := strconv.ParseInt(text, 10, 64); err != nil {
			c.refuseDefine(name, name+" must be an integer")
		} else {
			c.refuseDefine(name, name+" must be in "+t.String())
		}
	}
	return broken
}

// evaluate computes a value that reads no variable.
func (c *checker) evaluate(name string, t *program.Type, value expr) *program.Var {
	if isBroken(value) {
		return known(name, t, t.First()...)
	}
	c.machine.Fault = nil
	v := known(name, t, c.machine.Append(nil, value)...)
	if fault := c.machine.Fault; fault != nil {
		c.Add(fault.Rule(c.File).Pos, "%s", fault.Describe(c.File, "", nil))
		return known(name, invalid, 0)
	}
	return v
}

func (c *checker) declareMessages(decls []*syntax.Message) {
	for _, decl := range decls {
		c.scope = scope{locals: namespace[*program.Var]{}}
		message := &program.Message{Name: decl.Name.Text, Lossy: decl.Lossy, Part: c.part(ir.MessagePart, decl.Name.Text, decl.Name.Pos)}
		c.messages.declare(c, decl.Name, message)
		message.Fields = c.declareFields(decl.Fields)
	}
}

// declareFields lays out those of a message or a record, in a scope that is empty.
func (c *checker) declareFields(decls []*syntax.Typed) (fields []*program.Var) {
	seen := namespace[*program.Var]{}
	for _, field := range decls {
		v := c.allocate(field.Name, c.valueType(field.Type))
		seen.declare(c, field.Name, v)
		fields = append(fields, v)
	}
	return fields
}
