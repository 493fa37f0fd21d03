package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// handlerHead declares what a handler binds, and emits its guard.
func (c *checker) handlerHead(decl *syntax.Handler, state string) program.Handler {
	h := program.Handler{Pos: decl.Pos, Fallback: decl.Kind == syntax.Ignore, Slot: c.top.End()}
	guard := &program.Expr{Op: program.And}
	c.choices = false
	if decl.Message != nil {
		h.Message, _ = c.messages.find(c, "message", decl.Message)
		c.bindFields(decl, h.Message)
		h.Wants = decl.Message.Text
		if h.Message != nil && len(h.Message.Fields) > 0 {
			h.Wants += "(...)"
		}
	}
	if decl.From != nil {
		guard.Args = c.sender(decl.From, &h)
	}
	if decl.When != nil {
		guard.Args = append(guard.Args, c.condition(decl.When))
		h.Wants += " when " + c.text(decl.When)
	} else if len(guard.Args) > 0 && h.Sender == nil {
		h.Wants += " from " + c.text(decl.From)
	}
	c.choices = true
	in := program.Instr{Code: program.Guard, Pos: decl.Pos, Cond: guard}
	// An ignore that is never needed hides no code, so it earns no warning.
	if !h.Fallback {
		in.Covers = []ir.PartID{c.part(ir.HandlerPart, c.text(decl)+" in "+state, decl.Pos)}
	}
	h.Start = c.emit(in)
	return h
}

func (c *checker) bindFields(decl *syntax.Handler, message *program.Message) {
	if message == nil || len(decl.Fields) > 0 && !c.arity(decl.Message, message, len(decl.Fields)) {
		for _, name := range decl.Fields {
			c.bind(name, c.allocate(name, invalid))
		}
		return
	}
	for i, field := range message.Fields {
		c.meter.Spend(nodeCost)
		name := &syntax.Name{Span: decl.Message.Span, Text: "_"}
		if len(decl.Fields) > 0 {
			name = decl.Fields[i]
		}
		if g, ok := c.globals[name.Text]; ok && g.value.decl == nil {
			c.Add(name.Pos, "a handler gives each field a new name; to take only `%s`, add `when %s == %[1]s`", name.Text, field.Name)
		}
		v := c.allocate(name, field.Type)
		v.Fixed = true
		c.bind(name, v)
	}
}

func (c *checker) arity(at *syntax.Name, message *program.Message, given int) bool {
	if given == len(message.Fields) {
		return true
	}
	if len(message.Fields) == 0 {
		c.Add(at.Pos, "%s has no fields", message.Name)
	} else if !c.Full() {
		var fields []string
		for _, field := range message.Fields {
			fields = append(fields, fmt.Sprintf("%s: %s", field.Name, field.Type))
		}
		c.Add(at.Pos, "the message is %s(%s), so it takes %s here, not %d", message.Name, strings.Join(fields, ", "), english.Plural(len(fields), "field", ""), given)
	}
	return false
}

// sender handles `from`, and returns the test that it adds to the guard, if any.
// A new name as the index is bound to the sender's, and anything else is compared with it.
func (c *checker) sender(from syntax.Expr, h *program.Handler) []*program.Expr {
	f, index := c.familyOf(from)
	t := invalid
	if f != nil {
		h.From = f.Family
		if f.Self != nil {
			t = f.Self.Type
		}
	}
	if name, ok := index.(*syntax.Name); ok && !c.isValue(name.Text) {
		v := c.allocate(name, t)
		v.Fixed, c.unusedIndex = true, name
		c.bind(name, v)
		return nil
	}
	v := c.hidden(from, t)
	if index == nil {
		return nil
	}
	wanted := c.expect(index, t).parts[0]
	if !c.readsFrom(wanted, h.Slot) {
		h.Sender = wanted
	}
	return []*program.Expr{{Op: program.Equal, Args: []*program.Expr{{Op: program.Load, Var: v}, wanted}}}
}

// misspeltIndex catches `from Client[holdr]`, which would take from every client without a word.
func (c *checker) misspeltIndex() {
	const shortest = 4 // shorter names are near each other by chance
	name := c.unusedIndex
	if c.unusedIndex = nil; name == nil || len(name.Text) < shortest || c.Full() {
		return
	}
	c.meter.Spend(nodeCost * len(c.locals))
	others := slices.DeleteFunc(c.locals.list(), func(other string) bool { return other == name.Text })
	if hint := syntax.Suggest(name.Text, others); hint != "" {
		c.Add(name.Pos, "`%s` is a new name that is never used, so any sender would do (write `_` if that is meant)%s", name.Text, hint)
	}
}

// readsFrom reports whether the expression reads a variable whose slot is at least the given one.
func (c *checker) readsFrom(e *program.Expr, slot int) bool {
	c.meter.Spend(1)
	if e.Op == program.Load && e.Var.Table == nil && e.Var.Slot >= slot {
		return true
	}
	for _, arg := range e.Args {
		if c.readsFrom(arg, slot) {
			return true
		}
	}
	return false
}

// familyOf resolves Process or Family[index]. The family is nil after an error.
func (c *checker) familyOf(e syntax.Expr) (f *family, index syntax.Expr) {
	if indexed, ok := e.(*syntax.Index); ok {
		e, index = indexed.Of, indexed.Index
	}
	name, ok := e.(*syntax.Name)
	if !ok {
		c.Add(e.Where().Pos, "expected a process, such as `Server` or `Client[1]`")
		return nil, index
	}
	if f, ok = c.families.find(c, "process", name); ok && f.Self == nil && index != nil {
		c.Add(index.Where().Pos, "%s is a single process, so it takes no index", f.Name)
	}
	return f, index
}

// member resolves one process.
func (c *checker) member(e syntax.Expr) (*family, *program.Expr) {
	f, index := c.familyOf(e)
	switch {
	case f == nil || f.Self == nil:
		return f, number(0)
	case index == nil:
		c.Add(e.Where().Pos, "%s is a family; name one member, as in `%[1]s[%s]`", f.Name, f.Self.Type.Format(f.Self.Type.Low))
		return f, number(0)
	}
	return f, c.fit(index, f.Self.Type, "the index of "+f.Name)[0]
}
