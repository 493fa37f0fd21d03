package check

import (
	"slices"
	"strings"

	"symsync/internal/read/lang/program"
	"symsync/internal/read/lang/syntax"
	"symsync/ir"
)

// shared is what the copies of an always handler have in common.
type shared struct {
	covers []ir.PartID
	task   int32 // the one before its first
}

// handler adds a handler to a state. The rank is that of an `on` in its place.
func (c *checker) handler(state *program.State, wait program.PC, decl *syntax.Handler, rank program.Rank) {
	h := program.Handler{Pos: decl.Pos, Rank: rank, Defers: decl.Kind == syntax.Defer, Ignores: decl.Kind == syntax.Ignore, Unfair: decl.Unfair, Slot: c.top.End()}
	if h.Ignores || h.Defers {
		h.Rank++
	}
	c.nested(func() {
		c.choices = false
		cases := [][]int32{nil}
		guard := &program.Expr{Op: program.And, Type: program.Bool}
		if decl.Each != nil {
			cases, guard.Args = c.each(decl.Each)
		}
		c.handlerHead(decl, &h, guard)
		c.choices = true
		common := c.share(decl, guard, len(cases))
		h.Start = c.emit(program.Instr{Code: program.Guard, Pos: decl.Pos, Cond: guard, Covers: common.covers})
		for i, values := range cases {
			c.meter.Spend(nodeCost)
			if h.Values = values; decl.Kind == syntax.Anytime && !h.Unfair {
				h.Task = common.task + int32(i) + 1
			}
			state.Handlers = append(state.Handlers, h)
		}
		c.family.Code[wait].Next = append(c.family.Code[wait].Next, h.Start)
		c.block(decl.Body)
		c.misspeltIndex()
		c.jump(decl, wait)
	})
}

func (c *checker) share(decl *syntax.Handler, guard expr, cases int) *shared {
	f := c.family
	if f.shared[decl] == nil {
		f.shared[decl] = &shared{task: f.tasks}
		if decl.Kind == syntax.Anytime && !decl.Unfair {
			f.tasks += int32(cases)
		}
		// An ignore or a defer that is never needed hides no code, so it earns no warning. Nor does
		// a handler that a constant switches off.
		word, _ := decl.When.(*syntax.Name)
		if (decl.Kind == syntax.On || decl.Kind == syntax.Anytime) && (!never(guard) || word != nil && word.Text == "false") {
			f.shared[decl].covers = []ir.PartID{c.part(ir.HandlerPart, c.text(decl)+" in "+c.title, decl.Pos)}
		}
	}
	return f.shared[decl]
}

// never reports whether constants alone keep a condition from holding.
func never(e expr) bool {
	switch e.Op {
	case program.And:
		return slices.ContainsFunc(e.Args, never)
	case program.Or:
		return !slices.ContainsFunc(e.Args, func(arg expr) bool { return !never(arg) })
	}
	return e.Op == program.Const && e.Value == 0
}

// each binds the name of an anytime handler. It lists the values that the types allow, at least
// one, and the test of whether a value is in the range just then.
func (c *checker) each(binding *syntax.Binding) (cases [][]int32, tests []expr) {
	at := binding.Domain
	d := c.domain(at)
	v := c.allocate(binding.Name, d.typ)
	v.Fixed = true
	c.bind(binding.Name, v)
	if v.Type == invalid || !c.few(at, d.typ) {
		return [][]int32{nil}, nil
	}
	values := d.typ.Values()
	switch {
	case d.complete:
	case d.members != nil:
		tests = []expr{c.node(at, program.In, program.Bool, load(v), d.members)}
	case !isConstant(d.low) || !isConstant(d.high):
		// Min is an And that evaluates both bounds.
		tests = []expr{c.node(at, program.Min, program.Bool, c.node(at, program.AtMost, program.Bool, d.low, load(v)), c.node(at, program.AtMost, program.Bool, load(v), d.high))}
	case d.low.Value > d.high.Value:
		tests = []expr{constant(program.Bool, 0)}
	}
	if values == nil {
		values = d.typ.First()
	}
	return slices.Collect(slices.Chunk(values, d.typ.Size())), tests
}

// contradictions refuses a message that one state, or the always block, both ignores and defers.
func (c *checker) contradictions(handlers []*syntax.Handler) {
	seen := map[string]syntax.HandlerKind{}
	for _, h := range handlers {
		if h.Kind == syntax.Ignore || h.Kind == syntax.Defer {
			if kind, ok := seen[h.Message.Text]; ok && kind != h.Kind {
				c.Add(h.Pos, "%s is both ignored and deferred here; keep one of the two", h.Message.Text)
			}
			seen[h.Message.Text] = h.Kind
		}
	}
}

// handlerHead declares what a handler binds, and adds its tests to the guard.
func (c *checker) handlerHead(decl *syntax.Handler, h *program.Handler, guard expr) {
	if decl.Message != nil {
		h.Message, _ = c.messages.find(c, "message", decl.Message)
		c.bindFields(decl, h.Message)
		h.Wants = decl.Message.Text
		if h.Message != nil && len(h.Message.Fields) > 0 {
			h.Wants += "(...)"
		}
	}
	if decl.From != nil {
		guard.Args = c.sender(decl.From, h)
	}
	if decl.When != nil {
		guard.Args = append(guard.Args, c.condition(decl.When))
		h.Wants += " when " + c.text(decl.When)
	} else if decl.From != nil && len(guard.Args) > 0 && h.Sender == nil {
		h.Wants += " from " + c.text(decl.From)
	}
}

func (c *checker) bindFields(decl *syntax.Handler, message *program.Message) {
	if message == nil || len(decl.Fields) > 0 && !c.arity(signature{"message", "field", message.Fields}, decl.Message, len(decl.Fields)) {
		for _, name := range decl.Fields {
			c.bind(name, c.allocate(name, invalid))
		}
		return
	}
	first := c.top.End()
	for i, field := range message.Fields {
		c.meter.Spend(nodeCost)
		name := &syntax.Name{Span: decl.Message.Span, Text: "_"}
		if len(decl.Fields) > 0 {
			name = decl.Fields[i]
		}
		if g, ok := c.globals[name.Text]; ok && g.value.decl == nil {
			c.Add(name.Pos, "a handler gives each field a new name; to take only `%s`, add `when %s == %[1]s`", name.Text, field.Name)
		} else if old, ok := c.locals[name.Text]; ok && old.value.Slot < first {
			c.Add(name.Pos, "`%s` is already declared on line %d, and a handler gives each field a new name; to compare them, call this one `x` and add `when x == %[1]s`", name.Text, old.pos.Line)
		}
		v := c.allocate(name, field.Type)
		v.Fixed = true
		c.bind(name, v)
	}
}

// sender handles `from`, and returns the test that it adds to the guard, if any.
// A new name as the index is bound to the sender's, and anything else is compared with it.
func (c *checker) sender(from syntax.Expr, h *program.Handler) []*program.Expr {
	if name, ok := from.(*syntax.Name); ok && !c.Full() && c.otherMeaning(name.Text) == "" && name.Text == strings.ToLower(name.Text) &&
		syntax.Suggest(name.Text, c.families.list()) == "" {
		c.Add(name.Pos, "there is no process named `%s`, and a name can stand only for an index, as in `from Client[%[1]s]`; for senders of different kinds, write a handler for each", name.Text)
	}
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
	value := c.expr(index)
	wanted := c.as(index, value, t)
	if !c.readsFrom(wanted, h.Slot) {
		h.Sender = wanted
	}
	if value.Type.Kind == program.Optional && !isBroken(wanted) {
		// No sender is none.
		return []expr{c.node(from, program.Same, program.Bool, c.layOut(from, load(v), c.join(from, t, value.Type)), value)}
	}
	return []expr{c.node(from, program.Equal, program.Bool, load(v), wanted)}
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
		all := ""
		if !c.inClaim {
			all = ", or write `all " + f.Name + "`"
		}
		c.Add(e.Where().Pos, "%s is a family; name one member, as in `%[1]s[%s]`%s", f.Name, f.Self.Type.Format(f.Self.Type.Low), all)
		return f, number(0)
	}
	return f, c.fit(index, f.Self.Type, "the index of "+f.Name)
}
